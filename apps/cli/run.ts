// The desktop and `xinuwin run`: one machine, on the terminal or headless.

import { randomInt } from "node:crypto";
import type { BootOptions } from "../../boot.ts";
import type { Simulator } from "../../machine.ts";
import type { Size } from "../../windows/surface.ts";
import { DEFAULT_DEMOS, DEMOS } from "../demos/catalog.ts";
import { complain, UsageError } from "../errors.ts";
import { printable, runHeadless } from "../host/headless.ts";
import { Live, type LiveOptions } from "../host/live.ts";
import { realTimeOfDay } from "../host/pacer.ts";
import { parseScript } from "../host/script.ts";
import { startDesktop, startProgram } from "../host/start.ts";
import { watchProgram } from "../host/watch.ts";
import { Loader } from "../loader/loader.ts";

export interface RunFlags {
  headless?: boolean;
  ticks?: number;
  size?: Size;
  keys?: string;
  seed?: number;
  ascii?: boolean;
  watch?: boolean;
}

/** Where to stop a run that nobody has bounded and that may never end by itself. */
const DESKTOP_TICKS = 500;
const PIPED_TICKS = 1000;
const PATIENCE_MS = 5000;
const MAX_FAULTS_SHOWN = 10;

export async function runDesktop(names: string[], flags: RunFlags): Promise<void> {
  const unknown = names.find((name) => !DEMOS.has(name));
  if (unknown !== undefined) {
    const hint = /\.[cm]?[jt]s$/.test(unknown)
      ? `try xinuwin run ${unknown}`
      : `the demos are ${[...DEMOS.keys()].join(", ")}`;
    throw new UsageError(`there is no command or demo ${unknown}; ${hint}`);
  }
  const start = (options: BootOptions): Simulator => startDesktop(names.length > 0 ? names : DEFAULT_DEMOS, options);
  if (isHeadless(flags)) printFinalScreen(start, { ...flags, ticks: flags.ticks ?? DESKTOP_TICKS });
  else process.exitCode = await goLive(start, flags, "quit").ended;
}

export async function runFile(file: string, flags: RunFlags): Promise<void> {
  let loader = new Loader();
  const start = (options: BootOptions): Simulator => {
    loader = new Loader();
    return startProgram(loader, file, options);
  };
  if (isHeadless(flags)) {
    if (flags.watch) throw new UsageError("--watch needs a terminal, and cannot go with --headless");
    printFinalScreen(start, flags);
    return;
  }
  const live = goLive(start, flags, flags.watch ? "stay" : "wait for a key");
  if (flags.watch) watchProgram(live, file, () => loader.files.keys());
  const signalled = await live.ended;
  process.exitCode = signalled || reportFaults(live.machine);
}

function isHeadless({ headless, ticks, size, keys }: RunFlags): boolean {
  return Boolean(headless || ticks !== undefined || size || keys !== undefined || !process.stdout.isTTY);
}

function goLive(start: (options: BootOptions) => Simulator, flags: RunFlags, atEnd: LiveOptions["atEnd"]): Live {
  const seed = flags.seed ?? randomInt(2 ** 32);
  return new Live({
    start: (size) => start({ ...size, seed, timeOfDay: realTimeOfDay() }),
    ascii: Boolean(flags.ascii),
    atEnd,
  });
}

function printFinalScreen(start: (options: BootOptions) => Simulator, flags: RunFlags): void {
  const script = parseScript(flags.keys ?? "");
  const machine = start({ ...flags.size, seed: flags.seed });
  const isCut = flags.ticks === undefined && !flags.headless;
  let patience = flags.ticks === undefined ? performance.now() + PATIENCE_MS : Infinity;
  function onSlice(): void {
    if (performance.now() < patience) return;
    patience = Infinity;
    complain("the program is still running; if it never ends, --ticks N stops it");
  }
  runHeadless(machine, { script, ticks: isCut ? PIPED_TICKS : flags.ticks, onSlice });
  process.stdout.write(printable(machine.screen.lines(), flags.ascii));
  if (isCut && machine.kernel.clock.ticks >= PIPED_TICKS)
    complain(`stopped after ${PIPED_TICKS} ticks; --ticks N or --headless runs longer`);
  process.exitCode = reportFaults(machine);
}

/** Returns the exit status. */
export function reportFaults({ faults, faultCount }: Simulator): number {
  for (const { text } of faults.slice(0, MAX_FAULTS_SHOWN)) complain(text);
  if (faultCount > MAX_FAULTS_SHOWN) complain(`and ${faultCount - MAX_FAULTS_SHOWN} more`);
  return faultCount > 0 ? 1 : 0;
}

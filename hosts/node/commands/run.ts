// The desktop and `xinuwin run`: one machine, on the terminal or headless.

import { randomInt } from "node:crypto";
import { filter, map, take } from "rxjs";
import { DEFAULT_DEMOS, DEMOS } from "../../../apps/demos/catalog.ts";
import { UsageError } from "../../../diagnosis/errors.ts";
import { notesOf } from "../../../diagnosis/notes.ts";
import type { Simulator } from "../../../machine.ts";
import { Inspector } from "../../../tools/inspector/inspector.ts";
import { Live, type LiveOptions } from "../../../tools/live/live.ts";
import { DesktopSubject } from "../../../tools/run/desktop.ts";
import { SPIN_ADVICE } from "../../../tools/run/guard.ts";
import { printable, runHeadless, scriptOf } from "../../../tools/run/headless.ts";
import { Run } from "../../../tools/run/run.ts";
import { ProgramSubject, type Subject } from "../../../tools/run/subject.ts";
import type { Size } from "../../../windows/surface.ts";
import { locateCrashesIn } from "../crashes.ts";
import { complain, warnIfSlow } from "../errors.ts";
import { host, openProgram } from "../host.ts";
import { Outputs } from "../outputs.ts";
import { Watcher } from "../watch.ts";

export interface RunFlags {
  headless?: boolean;
  ticks?: number;
  size?: Size;
  keys?: string;
  seed?: number;
  ascii?: boolean;
  watch?: boolean;
  preempt?: boolean;
  inspect?: boolean;
  record?: string;
  trace?: string;
}

/** Where to stop a run that nobody has bounded and that may never end by itself. */
const DESKTOP_TICKS = 500;
const PIPED_TICKS = 1000;
const MAX_FAULTS_SHOWN = 10;

export async function runDesktop(names: string[], flags: RunFlags): Promise<void> {
  const unknown = names.find((name) => !DEMOS.has(name));
  if (unknown !== undefined) {
    const hint = /\.[cm]?[jt]s$/.test(unknown)
      ? `try xinuwin run ${unknown}`
      : `the demos are ${[...DEMOS.keys()].join(", ")}`;
    throw new UsageError(`there is no command or demo ${unknown}; ${hint}`);
  }
  const subject = locateCrashesIn(new DesktopSubject(host, names.length > 0 ? names : DEFAULT_DEMOS));
  process.exitCode = isHeadless(flags)
    ? printFinalScreen(subject, { ...flags, ticks: flags.ticks ?? DESKTOP_TICKS })
    : await goLive(() => subject, flags, "quit");
}

export async function runFile(file: string, flags: RunFlags): Promise<void> {
  if (flags.watch && (flags.record || flags.trace))
    throw new UsageError("--watch makes many runs, so it cannot go with --record or --trace");
  const watcher = flags.watch ? new Watcher() : undefined;
  const makeSubject = (): Subject =>
    locateCrashesIn(new ProgramSubject(host, openProgram(file, watcher?.willUse), flags.preempt));
  process.exitCode = isHeadless(flags)
    ? printFinalScreen(makeSubject(), flags)
    : await goLive(makeSubject, flags, watcher ? "stay" : "wait for a key", watcher);
}

export function isHeadless({ headless, ticks, size, keys, watch, inspect }: RunFlags): boolean {
  const result = Boolean(headless || ticks !== undefined || size || keys !== undefined || !process.stdout.isTTY);
  if (result && (watch || inspect))
    throw new UsageError(`--${watch ? "watch" : "inspect"} needs a terminal, and this run is headless`);
  return result;
}

async function goLive(
  makeSubject: () => Subject,
  flags: RunFlags,
  atEnd: LiveOptions["atEnd"],
  watcher?: Watcher,
): Promise<number> {
  const seed = flags.seed ?? randomInt(2 ** 32);
  let run!: Run;
  let outputs!: Outputs;
  function start(size: Size): Simulator {
    run = new Run(makeSubject(), { ...size, seed, timeOfDay: host.timeOfDay() });
    outputs = new Outputs(run, flags);
    return run.machine;
  }
  const live = new Live(host, { start, ascii: Boolean(flags.ascii), atEnd });
  const inspector = new Inspector(live, () => run);
  if (flags.inspect) inspector.openAtStart();
  watcher?.restartOnChange(live);
  live.pacer.ran
    .pipe(
      map(() => outputs.failure),
      filter(Boolean),
      take(1),
    )
    .subscribe((text) => live.tell({ text, isBad: true }));

  const signalled = await live.ended;
  // On the desktop, a program that fails is just one job among others.
  const status = outputs.close(() => {
    if (atEnd !== "quit") return reportFaults(run.machine);
    reportNotes(run.machine);
    return 0;
  });
  return signalled || status;
}

function printFinalScreen(subject: Subject, flags: RunFlags): number {
  const script = scriptOf(flags.keys);
  const options = { ...flags.size, seed: flags.seed };
  // Keeping the past costs time, and only these two need it.
  const run = flags.record !== undefined || flags.trace !== undefined ? new Run(subject, options) : undefined;
  const outputs = run && new Outputs(run, flags);
  const machine = run?.machine ?? subject.start(options);
  const isCut = flags.ticks === undefined && !flags.headless;
  const warn = warnIfSlow("the program is still running; if it never ends, --ticks N stops it");
  function onSlice(): void {
    if (outputs?.failure) machine.isHalted = true;
    if (flags.ticks === undefined) warn();
  }
  runHeadless(host, machine, { script, ticks: isCut ? PIPED_TICKS : flags.ticks, onSlice });
  process.stdout.write(printable(machine.screen.lines(), flags.ascii));
  if (isCut && machine.kernel.clock.ticks + machine.kernel.clock.pendingTicks >= PIPED_TICKS)
    complain(`stopped after ${PIPED_TICKS} ticks; --ticks N or --headless runs longer`);
  return outputs ? outputs.close(() => reportFaults(machine)) : reportFaults(machine);
}

function reportNotes(machine: Simulator): void {
  for (const { text } of notesOf(machine)?.conclude() ?? []) complain(`note: ${text}`);
}

/** Returns the exit status. */
export function reportFaults(machine: Simulator): number {
  const { faults, faultCount, memory } = machine;
  reportNotes(machine);
  for (const { text } of faults.slice(0, MAX_FAULTS_SHOWN)) complain(text);
  if (faultCount > MAX_FAULTS_SHOWN) complain(`and ${faultCount - MAX_FAULTS_SHOWN} more`);
  if (!memory && faults.some(({ kind }) => kind === "stuck")) complain(SPIN_ADVICE);
  return faultCount > 0 ? 1 : 0;
}

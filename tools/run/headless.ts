// A machine with no terminal. It runs on virtual time alone, as fast as it can.

import type { ScriptStep } from "../../devices/tty/script.ts";
import { parseScript } from "../../devices/tty/script.ts";
import { UsageError } from "../../diagnosis/errors.ts";
import { notesOf } from "../../diagnosis/notes.ts";
import { TICKS_PER_SECOND } from "../../kernel/constants.ts";
import type { Simulator } from "../../machine.ts";
import { toAscii } from "../../windows/ascii.ts";
import type { Host } from "../host.ts";
import { runTo } from "./guard.ts";

export interface HeadlessOptions {
  script?: ScriptStep[];
  ticks?: number;
  /** Called between slices, for as long as the run goes on. */
  onSlice?: () => void;
}

/** Runs until the program has finished, or can never go on, or `ticks` have passed. */
export function runHeadless(
  host: Host,
  machine: Simulator,
  { script = [], ticks = Infinity, onSlice }: HeadlessOptions,
): void {
  const { clock } = machine.kernel;
  // The work of the last tick is still done.
  const end = (ticks + 1) * clock.cyclesPerTick - 1;

  const run = (limit: number, skips: () => boolean): void => runTo(host, machine, Math.min(limit, end), skips, onSlice);
  const settle = (): void => run(machine.cycle + clock.cyclesPerTick, () => false);

  settle();
  for (const step of script) {
    if (machine.finished || machine.cycle >= end) break;
    if (step.kind === "wait") run((clock.ticks + step.ticks) * clock.cyclesPerTick, () => !machine.finished);
    else machine.input(step);
    settle();
  }
  const hasFuture = (): boolean => !machine.finished && (clock.nextDue < Infinity || machine.awaitsChip);
  run(end, hasFuture);
  if (machine.cycle >= end) notesOf(machine)?.lookForDisabled(1);
  notesOf(machine)?.lookForBreaks(machine.busy || hasFuture() ? TICKS_PER_SECOND / 10 : 0);
}

/** A screen as it is printed: plain text, one line a row. */
export function printable(lines: string[], ascii = false): string {
  const text = lines.map((line) => `${line.trimEnd()}\n`).join("");
  return ascii ? toAscii(text) : text;
}

export function scriptOf(keys = ""): ScriptStep[] {
  const script = parseScript(keys);
  if (typeof script === "string") throw new UsageError(`--keys: ${script}`);
  return script;
}

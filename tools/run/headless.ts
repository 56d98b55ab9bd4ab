// A machine with no terminal. It runs on virtual time alone, as fast as it can.

import type { ScriptStep } from "../../devices/tty/script.ts";
import { complain } from "../../hosts/node/errors.ts";
import type { Simulator } from "../../machine.ts";
import { toAscii } from "../../windows/ascii.ts";
import { runTo } from "./guard.ts";

const PATIENCE_MS = 5000;

export interface HeadlessOptions {
  script?: ScriptStep[];
  ticks?: number;
  /** Called between slices, for as long as the run goes on. */
  onSlice?: () => void;
}

/** Runs until the program has finished, or can never go on, or `ticks` have passed. */
export function runHeadless(machine: Simulator, { script = [], ticks = Infinity, onSlice }: HeadlessOptions): void {
  const { clock } = machine.kernel;
  // The work of the last tick is still done.
  const end = (ticks + 1) * clock.cyclesPerTick - 1;

  const run = (limit: number, skips: () => boolean): void => runTo(machine, Math.min(limit, end), skips, onSlice);
  const settle = (): void => run(machine.cycle + clock.cyclesPerTick, () => false);

  settle();
  for (const step of script) {
    if (machine.finished || machine.cycle >= end) break;
    if (step.kind === "wait") run((clock.ticks + step.ticks) * clock.cyclesPerTick, () => !machine.finished);
    else machine.input(step);
    settle();
  }
  run(end, () => !machine.finished && clock.nextDue < Infinity);
}

/** Returns what to call now and then during a long run. After a few seconds it says `text`, once. */
export function warnIfSlow(text: string): () => void {
  let patience = performance.now() + PATIENCE_MS;
  return () => {
    if (performance.now() < patience) return;
    patience = Infinity;
    complain(text);
  };
}

/** A screen as it is printed: plain text, one line a row. */
export function printable(lines: string[], ascii = false): string {
  const text = lines.map((line) => `${line.trimEnd()}\n`).join("");
  return ascii ? toAscii(text) : text;
}

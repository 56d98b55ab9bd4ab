// Trace events in words.

import * as bbl from "../../devices/bbl/functions.ts";
import * as cpm from "../../devices/cpm/functions.ts";
import * as serial from "../../devices/serial/functions.ts";
import * as tty from "../../devices/tty/functions.ts";
import * as vt100 from "../../devices/vt100/functions.ts";
import type { SwitchCause, TraceEvent } from "../../kernel/trace.ts";
import { show } from "../../kernel/validate.ts";
import type { Simulator } from "../../machine.ts";
import type { Entry } from "../replay/log.ts";

const SEMAPHORE_CALLS = ["wait", "claim", "signal", "signaln", "sreset", "sdelete", "scount"];

/** For each cause of a switch: its mark on the timeline, and what became of the process that was running. */
export const CAUSES: Record<SwitchCause, [mark: string, words: string]> = {
  blocked: ["b", "blocked"],
  "gave way": ["g", "gave way"],
  tick: ["t", "was stopped by a tick"],
  interrupt: ["i", "was interrupted"],
  kill: ["k", "killed it"],
  exit: ["x", "ended"],
};

export function semaphoreName({ kernel }: Simulator, sem: unknown): string {
  return kernel.semaphores.get(sem as number)?.name ?? show(sem);
}

/** The constants of `control` by their numbers, which no two drivers share. */
const FUNCTIONS = new Map(
  Object.entries({ ...tty, ...bbl, ...serial, ...vt100, ...cpm }).map(([name, func]) => [func as unknown, name]),
);

export function functionName(func: unknown): string {
  return FUNCTIONS.get(func) ?? show(func);
}

/** A call as it would be written, with its semaphore or function by name. */
export function callText(machine: Simulator, { name, args }: Extract<TraceEvent, { type: "call" }>): string {
  const shown = args.map((arg, index) => {
    if (index === 0 && SEMAPHORE_CALLS.includes(name)) return semaphoreName(machine, arg);
    return index === 1 && name === "control" ? functionName(arg) : show(arg, 20);
  });
  return `${name}(${shown.join(", ")})`;
}

/** The newest call, and what came of it. */
export function lastCall(machine: Simulator, recent: Iterable<Entry>): string {
  const outcomes: string[] = [];
  for (const { event, name } of recent) {
    if (event.type === "call")
      return [`${name}: ${callText(machine, event)}`, ...outcomes.slice(-3).reverse()].join("; ");
    if (event.type === "enter") outcomes.push(`enters ${event.device}`);
    if (event.type === "block") outcomes.push("blocks");
    if (event.type === "wake") outcomes.push(`${name} is ready`);
    if (event.type === "exit") outcomes.push(`${name} ends`);
    if (event.type === "switch") outcomes.push(event.pid === 0 ? "all idle" : `${name} runs`);
  }
  return "no call yet";
}

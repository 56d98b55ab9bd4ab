// Trace events in words.

import { callText } from "../../explorer/words.ts";
import type { SwitchCause } from "../../kernel/trace.ts";
import type { Simulator } from "../../machine.ts";
import type { Entry } from "../run/log.ts";

/** For each cause of a switch: its mark on the timeline, and what became of the process that was running. */
export const CAUSES: Record<SwitchCause, [mark: string, words: string]> = {
  blocked: ["b", "blocked"],
  "gave way": ["g", "gave way"],
  tick: ["t", "was stopped by a tick"],
  interrupt: ["i", "was interrupted"],
  kill: ["k", "killed it"],
  exit: ["x", "ended"],
};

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

// Trace events in words.

import type { TraceEvent } from "../../diagnosis/trace.ts";
import { callText } from "../../explorer/words.ts";
import { HANDLER_PID } from "../../kernel/process.ts";
import type { SwitchCause } from "../../kernel/scheduler.ts";
import type { Simulator } from "../../machine.ts";
import type { Entry } from "../run/log.ts";
import { portText } from "./accesses.ts";
import { withKeyNames } from "./keys.ts";

/** For each cause of a switch: its mark on the timeline, and what became of the process that was running. */
export const CAUSES: Record<SwitchCause, [mark: string, words: string]> = {
  blocked: ["b", "blocked"],
  "gave way": ["g", "gave way"],
  tick: ["t", "was stopped by a tick"],
  interrupt: ["i", "was interrupted"],
  kill: ["k", "killed this one"],
  exit: ["x", "ended"],
};

/** The newest call, what came of it, and the line that interrupted just before it, if one did. */
export function lastCall(machine: Simulator, recent: Iterable<Entry>): string {
  const outcomes: string[] = [];
  const accesses: string[] = [];
  let call: { cycle: number; who: string; text: string } | undefined;
  let before = "";
  for (const entry of recent) {
    const { event, name, cycle } = entry;
    if (call && cycle < call.cycle) break;
    if (call) before ||= isLineInterrupt(event) ? `${outcomeOf(entry)}; ` : "";
    else if (event.type === "call") call = { cycle, who: name, text: withKeyNames(callText(machine, event)) };
    // The access is what a port call is made for, so it comes first and is never left out.
    else if (event.type === "port") accesses.unshift(portText(machine, event));
    else outcomes.unshift(outcomeOf(entry));
  }
  if (!call) return "no call yet";
  const who = before ? "its handler" : call.who;
  return [`${before}${who}: ${call.text}`, ...accesses, ...outcomes.filter(Boolean).slice(0, 3)].join("; ");
}

const isLineInterrupt = (event: TraceEvent): boolean => event.type === "interrupt" && event.source === "irq";

function outcomeOf({ event, name }: Entry): string {
  if (event.type === "enter") return `enters ${event.device}`;
  if (event.type === "block") return "blocks";
  if (event.type === "wake") return `${name} is ready`;
  if (event.type === "exit") return event.pid === HANDLER_PID ? "returns" : `${name} ends`;
  if (event.type === "switch") return event.pid === 0 ? "all idle" : `${name} runs`;
  if (event.type === "line") return `line ${event.line} ${event.isHigh ? "rises" : "falls"}`;
  return event.type === "interrupt" && event.source === "irq" ? `line ${event.data} interrupts ${name}` : "";
}

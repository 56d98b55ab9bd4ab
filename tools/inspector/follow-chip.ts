// Follows one character through a chip. Nothing is known of the driver, so the character is told by its value:
// it has arrived when that byte passes through the chip's first port, which is where chips have their data.

import type { TraceEvent } from "../../diagnosis/trace.ts";
import { handlerOf } from "../../hardware/chain.ts";
import type { Plugged } from "../../hardware/socket.ts";
import { SYSERR } from "../../kernel/constants.ts";
import type { Process } from "../../kernel/process.ts";
import type { Simulator } from "../../machine.ts";
import { nameOf } from "../run/log.ts";
import { portText } from "./accesses.ts";
import type { Follower, Say, Sentence } from "./follow.ts";

/** How many of the steps that lead up to the character are told. */
const MAX_LEAD = 10;
/** And how many of a call that is told whole. */
const MAX_STEPS = 50;

type Step = Sentence & { times: number };

export interface Journey {
  socket: Plugged;
  /** It was written to the chip's other side, so the driver will read it. */
  isInbound: boolean;
  /** The characters of the call, up to and with the one to follow. */
  codes: number[];
  writer: Process;
  /** Whether this event is the return of the writer's call. */
  isReturn(event: TraceEvent): event is Extract<TraceEvent, { type: "return" }>;
}

/** The chip that a device stands for, or whose line it handles. */
export function chipBehind({ bus }: Simulator, dev: number): Plugged | undefined {
  return bus?.sockets.find(({ device, line }) => device?.dev === dev || handlerOf(bus, line)?.dev === dev);
}

export function chipAt({ bus }: Simulator, port: number): Plugged | undefined {
  return bus?.sockets.find(({ device, ports }) => device && ports.includes(port));
}

export function* followThroughChip(machine: Simulator, journey: Journey, first: TraceEvent, say: Say): Follower {
  const { socket, isInbound, codes, writer } = journey;
  const { bus } = machine;
  const { scheduler } = machine.kernel;
  const code = codes.at(-1);
  // Words hold several characters, so there the whole call is told.
  const isByValue = socket.wordPorts.length === 0;
  const outlastsCall = isByValue && (isInbound || (bus && handlerOf(bus, socket.line)) !== undefined);
  let equalsToPass = codes.filter((each) => each === code).length - 1;
  let hasReturned = false;
  let lead: Step[] = [];
  const tellLead = (most: number): void => {
    for (const { text, cycle, times } of folded(lead).slice(-most))
      say(times > 1 ? `${text.slice(0, -1)}, ${times} times.` : text, cycle);
    lead = [];
  };

  for (let event = first; ; event = yield) {
    const isHandler = scheduler.current.handling !== undefined;
    if (isByValue && isData(journey, event)) {
      if (event.value === code && equalsToPass-- === 0) {
        tellLead(MAX_LEAD);
        say(
          `${sentenceOf(machine, journey, event)} That is the character, ${isInbound ? "out of" : "into"} ${socket.name}.`,
        );
        return yield* followHandler(machine, journey, say);
      }
      // What led up to another character is not this one's story, but one interrupt may serve both.
      if (!isHandler) lead = [];
    } else if (!hasReturned && journey.isReturn(event)) {
      hasReturned = true;
      const isEnd = event.result === SYSERR || !outlastsCall;
      if (isEnd) tellLead(MAX_STEPS);
      say(`${event.name} returns ${event.result === SYSERR ? `SYSERR: ${event.reason}` : "OK"} to ${writer.name}.`);
      if (isEnd) return;
    } else {
      if (isByValue && event.type === "line" && event.line === socket.line && event.isHigh && !isHandler) lead = [];
      const text = sentenceOf(machine, journey, event);
      if (text) lead.push({ cycle: machine.cycle + 1, text, times: 1 });
      if (lead.length > 10 * MAX_STEPS) lead = folded(lead).slice(-MAX_STEPS);
    }
  }
}

/** If a handler has moved the character, tells the rest of its work. */
function* followHandler(machine: Simulator, journey: Journey, say: Say): Follower {
  const handler = machine.kernel.scheduler.current;
  const said = new Set<string | undefined>([undefined]);
  if (handler.handling === undefined) return;
  while (handler.state !== "dead") {
    const event = yield;
    const text = isData(journey, event) ? undefined : sentenceOf(machine, journey, event);
    if (!said.has(text)) say(text as string);
    said.add(text);
  }
  say(`The handler returns, with line ${handler.handling} ${journey.socket.isHigh ? "high" : "low"}.`);
}

function isData({ socket, isInbound }: Journey, event: TraceEvent): event is Extract<TraceEvent, { type: "port" }> {
  return event.type === "port" && event.port === socket.ports[0] && event.isWrite !== isInbound;
}

function sentenceOf(machine: Simulator, { socket, writer }: Journey, event: TraceEvent): string | undefined {
  const { current } = machine.kernel.scheduler;
  const isHandler = socket.line !== undefined && current.handling === socket.line;
  const who = isHandler ? "The handler" : current.name;
  if (event.type === "port" && (isHandler || socket.ports.includes(event.port)))
    return `${who} ${event.isWrite ? "writes" : "reads"} ${event.isWord ? `a word at ${event.register ?? "its port"}` : portText(machine, event)}.`;
  if (event.type === "line" && event.line === socket.line && event.isHigh)
    return `${socket.name} raises line ${event.line}.`;
  if (event.type === "interrupt" && event.source === "irq" && event.data === socket.line)
    return `Line ${socket.line} interrupts ${current.name}, and the irq handler of ${machine.kernel.devtab.get(event.dev ?? -1)?.name} runs.`;
  if (event.type === "wake" && isHandler) return `The handler wakes ${nameOf(machine, event.pid)}.`;
  if (event.type === "block" && event.pid === writer.pid && writer.inDriver)
    return `${writer.name} blocks${writer.semaphore ? ` on ${writer.semaphore.name}` : ""}.`;
  return undefined;
}

/** A polling loop says the same many times. */
function folded(steps: Step[]): Step[] {
  const runs: Step[] = [];
  for (const step of steps) {
    const last = runs.at(-1);
    if (last?.text === step.text) last.times += step.times;
    else runs.push({ ...step });
  }
  return runs;
}

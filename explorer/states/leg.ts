// A leg is the part of a run between one state and the next. This file notes what happens on it: enough to repeat it,
// to tell whether another run has done the same, and to judge a cycle that it is part of.

import type { Obligation } from "../../diagnosis/obligations.ts";
import type { Trap } from "../../kernel/call.ts";
import { has } from "../../kernel/effects.ts";
import type { Process } from "../../kernel/process.ts";
import type { Simulator } from "../../machine.ts";
import { digest } from "../digest.ts";
import { memoryOf, type Site } from "../memory.ts";
import type { Ending, InterruptKind } from "../schedule.ts";
import { awaitsInput } from "../waiting.ts";
import type { Demand, Fairness } from "./fairness.ts";
import { Hash } from "./hash.ts";

/** `go` means no interrupt. A number means as many ticks as it takes to give the turn to the process with that pid. */
export type Move = InterruptKind | "go" | number;

export interface Leg {
  /** The move that it begins with. */
  move: Move;
  /** After how many points it reaches the next state. That is 0 if it reaches none, or has not been run yet. */
  points: number;
  /** How the run ended, if it did so on this leg. */
  ending: Ending | undefined;
  /** Whether anything happened on it that a process which only spins would not do. */
  isEventful: boolean;
  /** The processes that did such a thing, or wrote at a mark. It is a set of the bits that `bitOf` gives. */
  workers: number;
  /** The pids of the processes whose oldest obligation was pending all the way. */
  starving: readonly number[];
  /** If there are any: all that asked for the processor all the way and never got it, and those that could have had it. */
  neglected: readonly Demand[];
  passedOver: readonly Demand[];
  /** Again only if there are any: whether a process was left waiting for input from outside. */
  awaitsInput: boolean;
}

const NONE: readonly never[] = [];

export function legFor(move: Move): Leg {
  return {
    move,
    points: 0,
    ending: undefined,
    isEventful: false,
    workers: 0,
    starving: NONE,
    neglected: NONE,
    passedOver: NONE,
    awaitsInput: false,
  };
}

/** Two processes may share a bit. One that waits for ever may then be overlooked, but none is accused. */
export const bitOf = (pid: number): number => 1 << (pid % 32);

export function keyOf(leg: Leg): number {
  const { move, points, ending, isEventful, workers, starving } = leg;
  const hash = new Hash();
  if (typeof move === "number") hash.int(-1 - move);
  else hash.text(move);
  hash.int(2 * points + Number(isEventful));
  hash.int(workers);
  hash.text(ending ?? "");
  if (starving.length > 0) hash.text([starving, leg.neglected, leg.passedOver, leg.awaitsInput].join(";"));
  return hash.value;
}

/** Whether a loop that only waits for something might make this call. It may still write memory. */
export function isUneventful(machine: Simulator, call: Trap): boolean {
  if (has(call, "mark") || has(call, "only reads") || has(call, "masks interrupts")) return true;
  if (has(call, "sleeps")) return call.args[0] === 0;
  if (call.name === "scount" || call.name === "getprio" || call.name === "recvclr") return true;
  // In the program's own driver, it is the driver's calls that count.
  const isAsking = call.name === "getc" || call.name === "read" || call.name === "control";
  const driver = isAsking && machine.kernel.devtab.get(call.args[0] as number)?.driver;
  return Boolean(driver && memoryOf(machine)?.owns(driver));
}

export class LegRecorder {
  /** Of the program's own calls. It is a sum, because processes that are woken together may start in any order. */
  digest = 0;
  private move: Move = "go";
  private isEventful = false;
  private workers = 0;
  private obligations: readonly Obligation[] = NONE;

  constructor(
    private readonly machine: Simulator,
    private readonly fairness: Fairness,
  ) {}

  begin(move: Move): void {
    const { pending } = this.machine.diagnosis.obligations;
    this.move = move;
    this.digest = 0;
    // A tick is an event only if it can start a timer's handler. A sleeper that it wakes will make calls of its own.
    this.isEventful =
      move === "tick" ? this.machine.kernel.clock.timers.size > 0 : typeof move === "string" && move !== "go";
    this.workers = 0;
    this.obligations =
      pending.length > 0 ? pending.filter(({ owner }, index) => owner.pid !== pending[index - 1]?.owner.pid) : NONE;
    this.fairness.begin(pending.length > 0);
  }

  calling(process: Process, call: Trap): void {
    const site = call.site as Site | undefined;
    const args = site?.printsUnhashed ? NONE : call.args;
    if (site) this.digest = (this.digest + digest(digest(digest(process.pid, site.id), args), 1)) | 0;
    const isEventful = !isUneventful(this.machine, call);
    this.isEventful ||= isEventful;
    if (isEventful || call.name === "writes") this.workers |= bitOf(process.pid);
    this.fairness.serve(process.pid);
  }

  end(points: number, ending?: Ending): Leg {
    const leg = legFor(this.move);
    leg.points = points;
    leg.ending = ending;
    leg.isEventful = this.isEventful;
    leg.workers = this.workers;
    if (this.obligations.length === 0) return leg;
    const { pending } = this.machine.diagnosis.obligations;
    leg.starving = this.obligations.filter((each) => pending.includes(each)).map(({ owner }) => owner.pid);
    return leg.starving.length > 0 ? { ...leg, ...this.fairness.outcome, awaitsInput: awaitsInput(this.machine) } : leg;
  }
}

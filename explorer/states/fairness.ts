// Notes who is kept waiting on one leg of a run. A cycle is unfair if something asks for the processor all the way
// round, could have had it at some point, and never gets it. No real machine goes round such a cycle for ever.

import type { Kernel } from "../../kernel/kernel.ts";
import { NULL_PID, type Process } from "../../kernel/process.ts";
import type { InterruptKind } from "../schedule.ts";
import type { Leg } from "./leg.ts";

/** The pid of a process that is ready, or an interrupt that is still to come. */
export type Demand = number | InterruptKind;

export class Fairness {
  /** For each demand that has not been served on this leg, whether it could have been. */
  private readonly waiting = new Map<Demand, boolean>();
  /** The time at which the leg began. */
  private ticks = 0;

  constructor(
    private readonly kernel: Kernel,
    private readonly pendingKinds: () => readonly InterruptKind[],
  ) {}

  /** Fairness matters only while an obligation is pending. */
  begin(matters: boolean): void {
    if (this.waiting.size > 0) this.waiting.clear();
    if (!matters) return;
    this.ticks = this.kernel.clock.ticks;
    for (const { pid } of this.kernel.processes.values()) this.waiting.set(pid, false);
    for (const kind of this.pendingKinds()) this.waiting.set(kind, false);
    this.look();
  }

  serve(demand: Demand): void {
    if (this.waiting.size > 0) this.waiting.delete(demand);
  }

  /** These interrupts could come now. */
  offer(kinds: readonly InterruptKind[]): void {
    if (this.waiting.size > 0) for (const kind of kinds) if (this.waiting.has(kind)) this.waiting.set(kind, true);
  }

  /** To be called whenever a process has come to a call. */
  look(): void {
    if (this.waiting.size === 0) return;
    // When all are idle, ticks come without being chosen.
    if (this.kernel.clock.ticks > this.ticks) this.serve("tick");
    const kinds = this.pendingKinds();
    for (const demand of this.waiting.keys()) {
      const process = typeof demand === "number" ? this.kernel.processes.get(demand) : undefined;
      const isPending = typeof demand === "number" ? process && isRunnable(process) : kinds.includes(demand);
      if (!isPending) this.waiting.delete(demand);
      else if (process && this.couldRun(process)) this.waiting.set(demand, true);
    }
  }

  get outcome(): Pick<Leg, "neglected" | "passedOver"> {
    const neglected = [...this.waiting.keys()];
    return { neglected, passedOver: neglected.filter((demand) => this.waiting.get(demand)) };
  }

  /** Whether it has the processor, or ticks alone could give it the processor. */
  private couldRun(process: Process): boolean {
    const { current, ready } = this.kernel.scheduler;
    if (process === current) return true;
    const isPreemptible = current.interruptsEnabled && !current.isHandler && current.pid !== NULL_PID;
    return isPreemptible && process.priority >= Math.max(current.priority, ready.top?.key ?? 0);
  }
}

export function isRunnable({ state }: Process): boolean {
  return state === "ready" || state === "current" || state === "displaced";
}

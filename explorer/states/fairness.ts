// Notes who is kept waiting on one leg of a run. A cycle is unfair if something asks for the processor all the way
// round, could have had it at some point, and never gets it. No real machine goes round such a cycle for ever.

import { busOf } from "../../hardware/bus.ts";
import type { Timer } from "../../hardware/timers.ts";
import type { Kernel } from "../../kernel/kernel.ts";
import { NULL_PID, type Process } from "../../kernel/process.ts";
import type { InterruptKind } from "../schedule.ts";
import { kindOf } from "../time/time.ts";
import type { Leg } from "./leg.ts";

/** The pid of a process that is ready, or an interrupt that is still to come. */
export type Demand = number | InterruptKind;

export class Fairness {
  /** For each demand that has not been served on this leg, whether it could have been. */
  private readonly waiting = new Map<Demand, boolean>();
  /** The time at which the leg began, and the chips' timers that were running then. */
  private ticks = 0;
  private timers: Timer[] = [];

  constructor(
    private readonly kernel: Kernel,
    private readonly pendingKinds: () => readonly InterruptKind[],
  ) {}

  /** Fairness matters only while an obligation is pending. */
  begin(matters: boolean): void {
    if (this.waiting.size > 0) this.waiting.clear();
    if (!matters) return;
    this.ticks = this.kernel.clock.ticks;
    this.timers = [...timersOf(this.kernel)];
    for (const { pid } of this.kernel.processes.values()) this.waiting.set(pid, false);
    for (const kind of this.pendingKinds()) this.waiting.set(kind, false);
    this.look();
  }

  serve(pid: number): void {
    if (this.waiting.size > 0) this.waiting.delete(pid);
  }

  /** To be called whenever a process has come to a call. */
  look(): void {
    if (this.waiting.size === 0) return;
    const { kernel, waiting } = this;
    // Ticks and chips' events may come without being chosen.
    if (kernel.clock.ticks > this.ticks) for (const kind of ["tick", "wake"] as const) waiting.delete(kind);
    for (const timer of this.timers) if (!timersOf(kernel).includes(timer)) waiting.delete(kindOf(timer));
    const kinds = this.pendingKinds();
    for (const demand of waiting.keys()) {
      const process = typeof demand === "number" ? kernel.processes.get(demand) : undefined;
      const isPending = typeof demand === "number" ? process && isRunnable(process) : kinds.includes(demand);
      if (!isPending) waiting.delete(demand);
      else if (process ? this.couldRun(process) : this.couldCome(demand as InterruptKind)) waiting.set(demand, true);
    }
  }

  get outcome(): Pick<Leg, "neglected" | "passedOver"> {
    const neglected = [...this.waiting.keys()];
    return { neglected, passedOver: neglected.filter((demand) => this.waiting.get(demand)) };
  }

  /** A chip does its work even while interrupts are disabled. */
  private couldCome(kind: InterruptKind): boolean {
    return this.kernel.scheduler.current.interruptsEnabled || kind.startsWith("chip");
  }

  /** Whether it has the processor, or ticks alone could give it the processor. */
  private couldRun(process: Process): boolean {
    const { current, ready } = this.kernel.scheduler;
    if (process === current) return true;
    const isPreemptible = current.interruptsEnabled && !current.isHandler && current.pid !== NULL_PID;
    return isPreemptible && process.priority >= Math.max(current.priority, ready.top?.key ?? 0);
  }
}

const timersOf = (kernel: Kernel): readonly Timer[] => busOf(kernel)?.timers.all ?? [];

export function isRunnable({ state }: Process): boolean {
  return state === "ready" || state === "current" || state === "displaced";
}

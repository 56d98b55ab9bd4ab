// What the search has learnt of a program. It starts by hoping the best, which lets it leave most schedules
// out. Each hope is checked on every run, and when one fails, whatever relied on it starts again.

import type { Site } from "../languages/typescript/runtime/site.ts";

export type Fact =
  /** It can tell the time, so every tick counts. */
  | "reads the clock"
  /** It can ask a window about itself, so what `kprintf` has printed counts. */
  | "reads the screen"
  | "kills"
  /** It calls `interrupt`. With marks that interrupt is taken sooner than without, so each way has its own schedules. */
  | "raises interrupts"
  /** It can tell just when a process has ended. */
  | "sees exits"
  /** It does more than make processes and use semaphores, so ticks cannot give the turn to just anyone. */
  | "is not simple";

export class Facts extends Set<Fact> {
  /** The sites at which an interrupt before the access can make a difference. */
  readonly racy = new Set<Site>();
  /** The semaphores for which it matters just when a process joins the queue. */
  readonly queued = new Set<unknown>();
  /** For each semaphore, the priority of those that wait on it. */
  readonly waiters = new Map<unknown, number>();

  /** Grows with each new fact. */
  get count(): number {
    return this.size + this.racy.size + this.queued.size;
  }
}

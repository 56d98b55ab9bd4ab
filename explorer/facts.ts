// What the search has learnt of a program. It starts by hoping the best, which lets it leave most schedules
// out. Each hope is checked on every run, and when one fails, whatever relied on it starts again.

export type Fact =
  /** It can tell the time, so every tick counts. */
  | "reads the clock"
  /** It can ask a window about itself, so what `kprintf` has printed counts. */
  | "reads the screen"
  | "kills"
  /** It does more than make processes and use semaphores, so ticks cannot give the turn to just anyone. */
  | "is not simple"
  /** An interrupt before the access at this site can make a difference. */
  | `site ${number}`
  /** It matters just when a process joins this semaphore's queue. */
  | `queue ${number}`;

export class Facts {
  private readonly known = new Set<Fact>();
  /** For each semaphore, the priority of those that wait on it. */
  readonly waiters = new Map<unknown, number>();

  /** Grows with each new fact. */
  get count(): number {
    return this.known.size;
  }

  has(fact: Fact): boolean {
    return this.known.has(fact);
  }

  learn(fact: Fact): void {
    this.known.add(fact);
  }
}

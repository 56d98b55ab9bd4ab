// The search can leave out most schedules if the program is well behaved, so at first it assumes that it is.
// Every run checks each assumption. If a run disproves one, the search starts again without it.

import type { Site } from "./memory.ts";

export type Assumption =
  /** The program never asks for the time, so a tick that wakes nobody changes nothing. */
  | "ignores the clock"
  /** It never asks a window about itself, so what it has printed is not part of the state. */
  | "ignores the screen"
  /** A counter or a time that it only prints goes to the screen and no further, and so is not part of the state. */
  | "only prints"
  /** It keeps no state where the state hash does not look, so two runs that reach the same hash go on alike. */
  | "hides no state"
  /** No tick comes by itself, and no chip works beside ticks that matter. So the time until the next tick is no state. */
  | "ignores the phase"
  /** A chip's times are fractions, whose rounding depends on the cycle. That changes nothing, so the cycle is no state. */
  | "ignores rounding"
  /** No delay of more than `MAX_DELAY` ticks makes it fail, so the length of its delays is not part of the state. */
  | "bears long delays"
  /** It is right in whatever order its sleeps and timers end, so loose time need not know how long they are. */
  | "bears any order"
  /** It is right however many ticks come that end no countdown, so loose time need not count those. */
  | "ignores quiet ticks"
  /** It is right however long it has to poll a chip, so loose time need not count the steps. */
  | "bears slow chips"
  /** It is right in loose time. If not, the search there goes on, but only to find failures. */
  | "needs no exact time"
  /** No chip tells it the time, or does DMA where loose time has no point. Otherwise loose time proves nothing. */
  | "ignores the chips' time"
  /** No interrupt makes a new process, or changes a priority, while others take turns. */
  | "keeps its rounds"
  | "never kills"
  /** It never calls `interrupt`. Such an interrupt is taken sooner with marks than without, so both need a search. */
  | "raises no interrupt"
  /** It cannot tell exactly when a process has ended. */
  | "ignores exits"
  /** It makes only `basic` kernel calls, so ticks can give the turn to any of the ready processes. */
  | "is simple";

const ABOUT_STATES: Assumption[] = [
  ...(["ignores the clock", "ignores the screen", "only prints", "hides no state"] as const),
  ...(["ignores the phase", "ignores rounding", "bears long delays"] as const),
];

const ABOUT_REAL_TIME: Assumption[] = ["ignores the phase", "ignores rounding", "needs no exact time"];

export class Assumptions {
  private readonly disproved = new Set<Assumption>();
  /** An access is assumed not to race with any other. These are the sites where a run has disproved that. */
  readonly racySites = new Set<Site>();
  /** It is assumed not to matter just when a process joins a semaphore's queue, or signals. For these it does. */
  readonly orderedSemaphores = new Set<unknown>();
  /** For each semaphore, the priority of the process that last waited on it. */
  readonly waiterPriorities = new Map<unknown, number>();
  /** For each semaphore, the lowest priority of a process whose signal was not that of a join. See states/signals.ts. */
  readonly signallerPriorities = new Map<unknown, number>();

  holds(assumption: Assumption): boolean {
    return !this.disproved.has(assumption);
  }

  disprove(assumption: Assumption): void {
    this.disproved.add(assumption);
  }

  /** How many have been disproved of those that decide what the state hash leaves out. */
  get disproofsAboutStates(): number {
    return ABOUT_STATES.filter((each) => this.disproved.has(each)).length;
  }

  /** How many have been disproved of those that the reduced graph rests on. */
  get disproofs(): number {
    const count = this.disproved.size - ABOUT_REAL_TIME.filter((each) => this.disproved.has(each)).length;
    return count + this.racySites.size + this.orderedSemaphores.size;
  }
}

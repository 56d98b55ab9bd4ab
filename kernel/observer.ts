// The three that may stand beside the kernel. A machine from `boot` has none.

import type { Trap } from "./call.ts";
import type { Driver } from "./devtab.ts";
import type { Frame, Process } from "./process.ts";

/** What the code of a marked program calls, to reach its shared memory. */
export interface MarkedMemory {
  /** Whether an interrupt may come at each access. */
  readonly preempts: boolean;
  /** Calls a process's body. */
  start(process: Process): unknown;
  /** The frame's own code runs from now until `paused`. */
  resuming(frame: Frame): void;
  paused(): void;
}

/** The explorer. */
export interface Watcher {
  /** The process has come to a call, or is the null process, and no tick is pending. It may raise an interrupt. */
  arrived(process: Process): void;
  resuming(process: Process, frame: Frame): void;
  performing(process: Process, call: Trap): void;
}

/** Tells the user of mistakes that are no faults. It changes nothing. */
export interface Adviser {
  /** The process's call could never be right, and has been refused. */
  misused(process: Process): void;
  /** The process's top frame is about to get `SYSERR`. */
  failed(process: Process): void;
  installing(process: Process, driver: Driver<unknown>): void;
}

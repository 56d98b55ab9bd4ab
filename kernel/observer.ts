// The kernel tells one observer what happens. It keeps no history and explains no failure: that is the work of
// diagnosis/, which also lets several parties share this one place. An event that nobody listens for costs nothing.

import type { Trap } from "./call.ts";
import type { Driver } from "./devtab.ts";
import type { Interrupt } from "./interrupts.ts";
import type { DriverCall, Frame, Process } from "./process.ts";
import type { Refusal } from "./reasons.ts";
import type { SwitchCause } from "./scheduler.ts";
import type { Semaphore } from "./semaphores.ts";

/** The events of one cycle come first, in their order. */
export interface Observer {
  /** The process's own code is about to run, from `frame`. It runs until `paused`. */
  resuming?(process: Process, frame: Frame): void;
  /** The process gets the result of its last call. */
  returning?(process: Process, call: Trap, result: unknown): void;
  paused?(): void;
  /** The process has come to its next call, or is the null process. An interrupt that is raised now is taken first. */
  arrived?(process: Process): void;
  calling?(process: Process, call: Trap): void;
  /** The call fails, and will return `SYSERR`. */
  refused?(process: Process, refusal: Refusal): void;
  called?(process: Process, call: Trap): void;
  /** The cycle is over. It was this process's. */
  stepped?(process: Process): void;

  created?(process: Process): void;
  blocked?(process: Process): void;
  waking?(process: Process): void;
  switching?(next: Process, cause: SwitchCause): void;
  /** The process has done something that ends it. */
  faulted?(process: Process, fault: Fault): void;
  exited?(process: Process): void;

  /** The semaphore is new, or `change` has been added to its count. */
  counted?(semaphore: Semaphore, change: number): void;
  installing?(process: Process, driver: Driver<unknown>): void;
  entering?(process: Process, driverCall: DriverCall): void;
  ticked?(): void;
  interrupting?(interrupt: Interrupt): void;
}

export type Fault =
  /** Nothing caught the error. */
  | { code: "exception"; error: unknown }
  /** The process yielded something other than a kernel call, or wrote `yield` for `yield*`. */
  | { code: "stray yield"; value: unknown }
  /** The process made a call and left out the `yield*`. */
  | { code: "missing yield"; call: Trap }
  /** The frame's function is plain or async. `call` is one that it made in vain. */
  | { code: "not a generator"; frame: Frame; isAsync: boolean; call: Trap | undefined }
  /** The process is in a loop that makes no kernel call. */
  | { code: "stuck" };

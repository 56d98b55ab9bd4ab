// The process table's entry, and the stack of a process.

import type { Trap } from "./call.ts";
import type { Device, Entry } from "./devtab.ts";
import type { Job } from "./jobs.ts";
import type { Queue } from "./queue.ts";
import type { Semaphore } from "./semaphores.ts";

export type ProcessState =
  | "current"
  | "ready"
  /** Has lent the processor to an interrupt handler or to a process that it killed. */
  | "displaced"
  | "waiting"
  | "receiving"
  | "sleeping"
  | "suspended"
  | "dead";

/** Runs when no other process can. */
export const NULL_PID = 0;
/** Each interrupt handler runs as a short process of its own, which is in no table. */
export const HANDLER_PID = -1;

/** One level of a process's stack: its body at the bottom, then one for each driver it is inside. */
export class Frame {
  iterator: Iterator<unknown, unknown, unknown> | undefined = undefined;
  /** The kernel call that this frame has made, until it returns. */
  call: Trap | undefined = undefined;
  /** How the frame goes on: with the call's result, with an exception, or into its `finally` blocks. */
  resume: "next" | "throw" | "return" = "next";

  constructor(
    readonly start: () => unknown,
    readonly driverCall?: DriverCall,
  ) {}
}

/** What the kernel must remember while a process is inside a driver. */
export interface DriverCall {
  device: Device;
  entry: Entry;
  args: readonly unknown[];
  interruptsWereEnabled: boolean;
  earlierReason: string;
  /** Runs if the entry succeeds, and gives the call's result. */
  finish?: (result: unknown) => unknown;
  /** Runs if the entry fails, throws or is cut short. */
  abandon?: () => void;
}

/** An entry in the process table. */
export class Process {
  state: ProcessState = "suspended";
  readonly frames: Frame[];
  /** The call that the process has reached, but that the kernel has not yet carried out. */
  pending: Trap | undefined = undefined;
  /** What the process gets when it next runs. */
  answer: unknown = undefined;
  /** The program counter: the last source position at which the process is known to have been. */
  lastSite: Trap["site"] = undefined;
  /** Why its last failed call failed. */
  reason = "";
  interruptsEnabled = true;
  /** Killed, and running its `finally` blocks. */
  dying = false;
  /** Created by a driver. A program is finished without waiting for its servers. */
  isServer = false;
  /** For the handler of a chip's interrupt, the line. */
  handling: number | undefined = undefined;

  hasMessage = false;
  message: unknown = undefined;
  /** The semaphore on which it is waiting. */
  semaphore: Semaphore | undefined = undefined;
  /** The semaphore that is owed a signal if the process dies before its `claim` returns. */
  claimed: Semaphore | undefined = undefined;

  // Its links in the one queue that it may be in.
  queue: Queue | undefined = undefined;
  previous: Process | undefined = undefined;
  next: Process | undefined = undefined;

  constructor(
    readonly pid: number,
    readonly name: string,
    public priority: number,
    public job: Job | undefined,
    /** The function that the process runs. */
    readonly body: (...args: never[]) => unknown,
    readonly args: readonly unknown[] = [],
  ) {
    this.frames = [new Frame(() => body(...(args as never[])))];
  }

  get isHandler(): boolean {
    return this.pid === HANDLER_PID;
  }

  /** Whether it is running a driver's code, as opposed to a program's. */
  get inDriver(): boolean {
    return this.isServer || this.frames.at(-1)?.driverCall !== undefined;
  }
}

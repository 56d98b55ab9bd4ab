// The kernel's tables, and the loop that moves the machine on by one cycle.

import type { Trap } from "./call.ts";
import { Clock } from "./clock.ts";
import { FIRST_SEMAPHORE } from "./constants.ts";
import { DeviceTable } from "./devtab.ts";
import { runToNextCall } from "./execute.ts";
import { type Hardware, type Interrupt, takeInterrupt } from "./interrupts.ts";
import type { Job } from "./jobs.ts";
import type { Observer } from "./observer.ts";
import type { Process } from "./process.ts";
import { failure, Refusal } from "./reasons.ts";
import { Scheduler } from "./scheduler.ts";
import type { Semaphore } from "./semaphores.ts";

export interface KernelOptions {
  cyclesPerTick: number;
  seed: number;
  /** Milliseconds since midnight at boot. */
  timeOfDay: number;
  /** Shows text at once, past every queue. */
  print(text: string): void;
  /** Calls a process's body, for a language that has its own way to do so. */
  startBody?(process: Process): unknown;
}

export class Kernel {
  readonly scheduler = new Scheduler(this);
  readonly clock: Clock;
  readonly devtab = new DeviceTable();
  readonly processes = new Map<number, Process>();
  readonly semaphores = new Map<number, Semaphore>();
  readonly jobs = new Map<number, Job>();
  /** Interrupts from devices that have been raised and not yet taken. */
  readonly interrupts: Interrupt[] = [];
  /** There is none until a program uses a chip. */
  hardware: Hardware | undefined = undefined;
  observer: Observer = {};
  randomState: number;
  /** The living processes that are not servers. */
  programProcesses = 0;

  // Ids are never reused.
  nextPid = 1;
  nextSem = FIRST_SEMAPHORE;

  constructor(readonly options: KernelOptions) {
    this.clock = new Clock(this, options.cyclesPerTick, options.timeOfDay);
    this.randomState = options.seed;
  }

  /** Whether there is anything to do before the next tick. */
  get busy(): boolean {
    return this.scheduler.current !== this.scheduler.idle || this.interruptPending;
  }

  get interruptPending(): boolean {
    return this.clock.pendingTicks > 0 || this.interrupts.length > 0 || this.hardware?.isRequesting === true;
  }

  /** One cycle: run the current process to its next call, take any interrupt there, do one call. */
  step(): void {
    let process: Process;
    for (;;) {
      process = this.scheduler.current;
      const isIdle = process === this.scheduler.idle;
      if (!isIdle && !process.pending && !runToNextCall(this, process)) break;
      this.observer.arrived?.(process);
      if (this.clock.delay > 0 && process.interruptsEnabled && this.clock.beginDelay()) return;
      this.hardware?.beforeInterrupts();
      if (this.interruptPending && process.interruptsEnabled) {
        takeInterrupt(this);
        continue;
      }
      if (process.pending) this.perform(process, process.pending);
      break;
    }
    this.observer.stepped?.(process);
    this.clock.count();
    this.hardware?.catchUp();
  }

  private perform(caller: Process, call: Trap): void {
    caller.pending = undefined;
    this.observer.calling?.(caller, call);
    try {
      caller.answer = call.action(this, caller);
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      caller.answer = failure(this, caller, error);
    }
    this.observer.called?.(caller, call);
  }
}

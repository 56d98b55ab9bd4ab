import { checkInvariants, type Fault, type Invariant } from "../diagnosis/faults.ts";
import type { TraceListener } from "../diagnosis/trace.ts";
import { Bus } from "../hardware/bus.ts";
import type { Controller } from "../hardware/chip.ts";
import type { Trap } from "./call.ts";
import { Clock } from "./clock.ts";
import { FIRST_SEMAPHORE, SYSERR } from "./constants.ts";
import { DeviceTable } from "./devtab.ts";
import { runToNextCall } from "./execute.ts";
import { type Interrupt, takeInterrupt } from "./interrupts.ts";
import type { Job } from "./jobs.ts";
import type { Adviser, MarkedMemory, Watcher } from "./observer.ts";
import type { Process } from "./process.ts";
import { Scheduler } from "./scheduler.ts";
import type { Semaphore } from "./semaphores.ts";
import { Refusal } from "./validate.ts";

export interface KernelOptions {
  cyclesPerTick: number;
  seed: number;
  /** Milliseconds since midnight at boot. */
  timeOfDay: number;
  /** Shows text at once, past every queue. */
  print(text: string): void;
  report(fault: Fault): void;
  controller: Controller<unknown>;
  memory?: MarkedMemory;
}

/** The kernel's tables, and the loop that moves the machine on by one cycle. */
export class Kernel {
  readonly scheduler = new Scheduler(this);
  readonly clock: Clock;
  readonly devtab = new DeviceTable();
  readonly processes = new Map<number, Process>();
  readonly semaphores = new Map<number, Semaphore>();
  readonly jobs = new Map<number, Job>();
  /** Interrupts from devices that have been raised and not yet taken. */
  readonly interrupts: Interrupt[] = [];
  /** It is made when a program first needs it. */
  bus: Bus | undefined = undefined;
  invariants: Invariant[] = [];
  trace: TraceListener | undefined = undefined;
  watcher: Watcher | undefined = undefined;
  adviser: Adviser | undefined = undefined;
  readonly memory: MarkedMemory | undefined;
  randomState: number;
  /** The living processes that are not servers. */
  programProcesses = 0;

  // Ids are never reused.
  nextPid = 1;
  nextSem = FIRST_SEMAPHORE;

  constructor(readonly options: KernelOptions) {
    this.clock = new Clock(this, options.cyclesPerTick, options.timeOfDay);
    this.randomState = options.seed;
    this.memory = options.memory;
  }

  useBus(): Bus {
    this.bus ??= new Bus(this, this.options.controller);
    return this.bus;
  }

  /** Whether there is anything to do before the next tick. */
  get busy(): boolean {
    return this.scheduler.current !== this.scheduler.idle || this.interruptPending;
  }

  get interruptPending(): boolean {
    return this.clock.pendingTicks > 0 || this.interrupts.length > 0 || this.bus?.isRequesting === true;
  }

  /** One cycle: run the current process to its next call, take any interrupt there, do one call. */
  step(): void {
    let process: Process;
    for (;;) {
      process = this.scheduler.current;
      const isIdle = process === this.scheduler.idle;
      if (!isIdle && !process.pending && !runToNextCall(this, process)) break;
      if (this.watcher && this.clock.pendingTicks === 0) this.watcher.arrived(process);
      if (this.bus?.hurried !== undefined) this.bus.hurry();
      if (this.interruptPending && process.interruptsEnabled) {
        takeInterrupt(this);
        continue;
      }
      if (process.pending) this.perform(process, process.pending);
      break;
    }
    if (this.invariants.length > 0) checkInvariants(this, process);
    this.clock.count();
    this.bus?.catchUp();
  }

  private perform(caller: Process, call: Trap): void {
    caller.pending = undefined;
    this.watcher?.performing(caller, call);
    // A mark is traced with the value that it has read, so it goes first.
    if (call.isMark) call.action(this, caller);
    this.trace?.({ type: "call", cycle: this.clock.cycle, pid: caller.pid, name: call.name, args: call.args });
    if (call.isMark) return;
    try {
      caller.answer = call.action(this, caller);
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      caller.reason = error.reason;
      caller.answer = SYSERR;
      if (error.isMisuse) this.adviser?.misused(caller);
    }
  }
}

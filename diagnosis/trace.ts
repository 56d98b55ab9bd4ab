// The trace: the kernel's events as plain data, which can be kept. `machine.trace` gives them to users.

import type { Access, BusObserver } from "../hardware/observer.ts";
import type { Plugged } from "../hardware/socket.ts";
import type { Trap } from "../kernel/call.ts";
import { SYSERR } from "../kernel/constants.ts";
import type { Entry } from "../kernel/devtab.ts";
import type { Interrupt } from "../kernel/interrupts.ts";
import type { Kernel } from "../kernel/kernel.ts";
import type { DriverCall, Process, ProcessState } from "../kernel/process.ts";
import type { SwitchCause } from "../kernel/scheduler.ts";
import type { Semaphore } from "../kernel/semaphores.ts";

/** `pid` is the process that the event is about. */
export type TraceEvent = { cycle: number; pid: number } & (
  | { type: "create"; name: string }
  | { type: "exit" }
  /** `pid` takes the processor from `from`. */
  | { type: "switch"; from: number; cause: SwitchCause }
  | { type: "call"; name: string; args: readonly unknown[] }
  /** `reason` is there when the result is `SYSERR`. */
  | { type: "return"; name: string; result: unknown; reason?: string }
  /** The device switch has sent a call to this entry of a driver. */
  | { type: "enter"; dev: number; device: string; entry: Entry; args: readonly unknown[] }
  | { type: "block"; state: ProcessState; sem?: number }
  /** `by` is the process that was running; `sem` is the semaphore that `pid` waited on. */
  | { type: "wake"; by: number; was: ProcessState; sem?: number }
  /** A semaphore has a new count. */
  | { type: "count"; sem: number; name: string; count: number }
  | { type: "interrupt"; source: "clock" | "timer" | "input" | "irq"; dev?: number; data?: unknown }
  /** A chip has raised or lowered its line. */
  | { type: "line"; line: number; isHigh: boolean }
  | ({ type: "port" } & Access)
);

export type TraceListener = (event: TraceEvent) => void;

export class Tracer implements BusObserver {
  constructor(
    private readonly kernel: Kernel,
    private readonly tell: TraceListener,
  ) {}

  created({ pid, name }: Process): void {
    this.tell({ type: "create", cycle: this.cycle, pid, name });
  }

  exited({ pid }: Process): void {
    this.tell({ type: "exit", cycle: this.cycle, pid });
  }

  switching({ pid }: Process, cause: SwitchCause): void {
    this.tell({ type: "switch", cycle: this.cycle, pid, from: this.running, cause });
  }

  calling({ pid }: Process, call: Trap): void {
    if (!call.describe) this.tell({ type: "call", cycle: this.cycle, pid, name: call.name, args: call.args });
  }

  /** A mark is traced after its access, with the value that it has read or written. */
  called({ pid }: Process, call: Trap): void {
    if (call.describe) this.tell({ type: "call", cycle: this.cycle, pid, name: call.name, args: call.describe() });
  }

  returning({ pid, reason: why }: Process, call: Trap, result: unknown): void {
    const reason = result === SYSERR ? why : undefined;
    if (!call.describe) this.tell({ type: "return", cycle: this.cycle, pid, name: call.name, result, reason });
  }

  entering({ pid }: Process, { device, entry, args }: DriverCall): void {
    this.tell({ type: "enter", cycle: this.cycle, pid, dev: device.dev, device: device.name, entry, args });
  }

  blocked({ pid, state, semaphore }: Process): void {
    this.tell({ type: "block", cycle: this.cycle, pid, state, sem: semaphore?.id });
  }

  waking({ pid, state, semaphore }: Process): void {
    this.tell({ type: "wake", cycle: this.cycle, pid, by: this.running, was: state, sem: semaphore?.id });
  }

  counted({ id, name, count }: Semaphore): void {
    this.tell({ type: "count", cycle: this.cycle, pid: this.running, sem: id, name, count });
  }

  ticked(): void {
    this.tell({ type: "interrupt", cycle: this.cycle, pid: this.running, source: "clock" });
  }

  interrupting({ device, entry, data }: Interrupt): void {
    this.tell({ type: "interrupt", cycle: this.cycle, pid: this.running, source: entry, dev: device.dev, data });
  }

  lineChanged(line: number, isHigh: boolean): void {
    this.tell({ type: "line", cycle: this.cycle, pid: this.running, line, isHigh });
  }

  accessed(_: Plugged | undefined, { port, register, value, isWrite, isWord }: Access): void {
    this.tell({ type: "port", cycle: this.cycle, pid: this.running, port, register, value, isWrite, isWord });
  }

  private get cycle(): number {
    return this.kernel.clock.cycle;
  }

  private get running(): number {
    return this.kernel.scheduler.current.pid;
  }
}

// What the drivers of chips have been seen to do. The machine never reads this. The reports do, to find the line
// that is to blame and the chip that a process is waiting for.

import { type Bus, busOf } from "../hardware/bus.ts";
import { handlerOf } from "../hardware/chain.ts";
import type { BusObserver } from "../hardware/observer.ts";
import type { Plugged } from "../hardware/socket.ts";
import type { Device } from "../kernel/devtab.ts";
import type { Kernel } from "../kernel/kernel.ts";
import type { DriverCall, Process } from "../kernel/process.ts";
import type { Semaphore } from "../kernel/semaphores.ts";
import { captureStack } from "./stacks.ts";

/** Each source position here is a stack trace. */
export class Clues implements BusObserver {
  /** Where the last access to any port was made. */
  lastAccess: string | undefined = undefined;
  /** For each port, where it was last written. */
  readonly lastWrites = new Map<number, string | undefined>();
  /** For each line, where its vector was set. */
  readonly vectors = new Map<number, () => string>();
  /** For each line, where and when its handler last used a port. */
  readonly lastHandled = new Map<number, { stack: string | undefined; cycle: number }>();
  /** For each process, the port that it wrote last. */
  readonly lastPorts = new WeakMap<Process, number>();
  /** For each semaphore, the line whose handler has signalled it. */
  readonly signallers = new WeakMap<Semaphore, number>();
  /** For each device, the bytes that it was given to send, less those that it has written to its chip's first port. */
  readonly unsent = new WeakMap<Device, number>();

  constructor(private readonly kernel: Kernel) {}

  accessing(socket: Plugged | undefined, port: number, isWrite: boolean): void {
    const { scheduler, clock } = this.kernel;
    const { handling, frames } = scheduler.current;
    const stack = frames.at(-1)?.call?.site?.stack;
    this.lastAccess = stack;
    if (handling !== undefined) this.lastHandled.set(handling, { stack, cycle: clock.cycle });
    if (!isWrite) return;
    this.lastWrites.set(port, stack);
    this.lastPorts.set(scheduler.current, port);
    const sender = port === socket?.ports[0] && handlerOf(busOf(this.kernel) as Bus, socket.line);
    if (sender) this.addUnsent(sender, -1);
  }

  vectorSet(line: number): void {
    this.vectors.set(line, captureStack(this.kernel.scheduler.current));
  }

  counted(semaphore: Semaphore, change: number): void {
    const { handling } = this.kernel.scheduler.current;
    if (handling !== undefined && change > 0) this.signallers.set(semaphore, handling);
  }

  entering(_: Process, { device, entry, args }: DriverCall): void {
    // A stand-in for a missing entry goes on to call the real one, and the bytes are counted there.
    if (!this.kernel.hardware || !device.driver.irq || !device.driver[entry]) return;
    if (entry === "putc") this.addUnsent(device, 1);
    if (entry === "write") this.addUnsent(device, (args[0] as string | Uint8Array).length);
  }

  private addUnsent(device: Device, count: number): void {
    this.unsent.set(device, Math.max(0, (this.unsent.get(device) ?? 0) + count));
  }
}

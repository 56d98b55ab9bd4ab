// What a driver has been seen to do. The machine never looks at this; only the report of a broken link does.

import type { Device, Entry } from "../kernel/devtab.ts";
import type { Process } from "../kernel/process.ts";
import type { Semaphore } from "../kernel/semaphores.ts";

/** A place in a program, as a stack trace. */
export type Place = { stack?: string } | undefined;

export class Clues {
  /** By port. */
  readonly lastWrites = new Map<number, Place>();
  /** Where and when the handler of each line was last seen. */
  readonly lastHandled = new Map<number, { place: Place; cycle: number }>();
  /** The port that each process wrote last. */
  readonly lastPorts = new WeakMap<Process, number>();
  /** The line whose handler has signalled each semaphore. */
  readonly signallers = new WeakMap<Semaphore, number>();
  /** How many bytes a driver has been given to send, beyond those that it has written to its chip's first port. */
  readonly unsent = new WeakMap<Device, number>();

  entered(device: Device, entry: Entry, [data]: readonly unknown[]): void {
    if (!device.driver.irq || !device.driver[entry]) return;
    const count = entry === "putc" ? 1 : entry === "write" ? (data as string).length : 0;
    this.unsent.set(device, (this.unsent.get(device) ?? 0) + count);
  }

  sent(device: Device | undefined): void {
    if (device) this.unsent.set(device, Math.max(0, (this.unsent.get(device) ?? 0) - 1));
  }
}

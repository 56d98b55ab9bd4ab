// What the inspector shows of the past of devices and chips. The machine itself remembers none of it.

import { stackOf } from "../../diagnosis/stacks.ts";
import type { Access, BusObserver } from "../../hardware/observer.ts";
import type { Plugged } from "../../hardware/socket.ts";
import type { Kernel } from "../../kernel/kernel.ts";
import { Ring } from "../../kernel/ring.ts";
import type { Semaphore } from "../../kernel/semaphores.ts";

const KEPT_ACCESSES = 256;

export interface PortAccess extends Access {
  socket: Plugged | undefined;
  /** The name of the process that made it; and if that is a line's handler, the line. */
  process: string;
  handling: number | undefined;
  /** How many times in a row. */
  count: number;
}

/** What the processor was doing when a chip lost data. */
export interface Overrun {
  cycle: number;
  process: string;
  interruptsEnabled: boolean;
  stack: string;
}

export class DeviceLog implements BusObserver {
  readonly accesses = new Ring<PortAccess>(KEPT_ACCESSES);
  /** For each chip, the start of its last burst of overruns. */
  readonly overruns = new WeakMap<Plugged, Overrun>();
  /** For each semaphore, the device whose driver last set its count. */
  readonly users = new WeakMap<Semaphore, number>();

  constructor(private readonly kernel: Kernel) {}

  counted(semaphore: Semaphore): void {
    const driverCall = this.kernel.scheduler.current.frames.at(-1)?.driverCall;
    if (driverCall) this.users.set(semaphore, driverCall.device.dev);
  }

  accessed(socket: Plugged | undefined, { port, register, value, isWrite, isWord }: Access): void {
    const { accesses } = this;
    const { name: process, handling } = this.kernel.scheduler.current;
    const last = accesses.length > 0 ? accesses.peek(accesses.length - 1) : undefined;
    const isAgain = last?.port === port && last.isWrite === isWrite && last.process === process;
    // The words of a sector would push all else out, so they count as one access whatever their values.
    if (isAgain && last.register === register && (last.value === value || isWord)) {
      last.count++;
      last.value = value;
      return;
    }
    if (accesses.room === 0) accesses.shift();
    accesses.push({ port, register, value, isWrite, isWord, socket, process, handling, count: 1 });
  }

  overran(socket: Plugged): void {
    const { scheduler, clock } = this.kernel;
    const { name: process, interruptsEnabled } = scheduler.current;
    const last = this.overruns.get(socket);
    // To take a stack trace is slow, so only the first overrun of a burst gets one.
    if (last?.process === process && clock.cycle - last.cycle < clock.cyclesPerTick) return;
    this.overruns.set(socket, { cycle: clock.cycle, process, interruptsEnabled, stack: stackOf(scheduler.current) });
  }
}

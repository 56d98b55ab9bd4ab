// Where the chips are: which answers at each port, which handler each line leads to, and what memory they can reach.

import { BREAK_OFF } from "../kernel/call.ts";
import type { Device } from "../kernel/devtab.ts";
import type { Hardware, Interrupt } from "../kernel/interrupts.ts";
import type { Kernel } from "../kernel/kernel.ts";
import { handlerOf } from "./chain.ts";
import type { Controller, Wiring } from "./chip.ts";
import { hex } from "./hex.ts";
import type { BusObserver } from "./observer.ts";
import { PIC } from "./pic.ts";
import { Plugged } from "./socket.ts";
import { type Timer, Timers } from "./timers.ts";

/** A machine has no bus until its program first uses a chip. */
export function busOf({ hardware }: Kernel): Bus | undefined {
  return hardware as Bus | undefined;
}

export function useBus(kernel: Kernel): Bus {
  kernel.hardware ??= new Bus(kernel);
  return kernel.hardware as Bus;
}

export class Bus implements Hardware {
  readonly timers: Timers;
  /** The interrupt controller is the first. */
  readonly sockets: Plugged[] = [];
  readonly controller: Plugged;
  readonly pic = PIC as Controller<unknown>;
  readonly ports = new Map<number, Plugged>();
  /** For each line, the device whose `irq` entry it runs. */
  readonly vectors = new Map<number, Device>();
  /** The memory that chips can reach by DMA. */
  readonly mapped: { start: number; bytes: Uint8Array }[] = [];
  isRequesting = false;
  /** A recording of format 2 may set this to an index in `timers`. That timer then fires at the next call. */
  early: number | undefined = undefined;

  constructor(readonly kernel: Kernel) {
    this.timers = new Timers(kernel.clock);
    this.controller = this.add(new Plugged(this, this.pic, this.pic.make() as Wiring<unknown>));
  }

  get now(): number {
    return this.timers.now;
  }

  get observer(): BusObserver {
    return this.kernel.observer;
  }

  add(socket: Plugged): Plugged {
    this.sockets.push(socket);
    for (const port of socket.ports) this.ports.set(port, socket);
    return socket;
  }

  unplug(device: Device): void {
    const socket = this.sockets.find((each) => each.device === device);
    if (!socket) return;
    this.sockets.splice(this.sockets.indexOf(socket), 1);
    for (const port of socket.ports) this.ports.delete(port);
    this.timers.cancel(socket);
    this.setLine(socket, false);
    if (socket.line !== undefined) this.pic.release(this.controller.state, socket.line);
    this.listen();
  }

  /** Reads or writes a byte or a word. It is a write if there is a value. */
  access(port: number, isWord: boolean, value: number | undefined): number {
    const socket = this.ports.get(port);
    const isWide = socket?.wordPorts.includes(port) ?? false;
    if (isWord && !isWide && socket) {
      const low = this.access(port, false, value && value & 0xff);
      return low | (this.access(port + 1, false, value && value >> 8) << 8);
    }
    const isWrite = value !== undefined;
    this.observer.accessing?.(socket, port, isWrite);
    if (!socket) this.observer.busFaulted?.({ code: "no chip", port });
    else if (isWide && !isWord)
      socket.mistake(`port ${hex(port)} moves 16 bits at once, so a byte is lost: use inw and outw`);

    const index = socket?.ports.indexOf(port) ?? 0;
    const register = socket?.chip.registerAt?.(socket, index, isWrite);
    if (isWrite) this.observer.accessed?.(socket, { port, register, value, isWrite, isWord });
    if (isWrite) socket?.chip.write(socket, index, value);
    // Where no chip drives the bus, all its bits are high.
    const result = value ?? (socket ? socket.chip.read(socket, index) : 0xffff) & (isWord ? 0xffff : 0xff);
    if (socket === this.controller) this.listen();
    if (!isWrite) this.observer.accessed?.(socket, { port, register, value: result, isWrite, isWord });
    return result;
  }

  setLine(socket: Plugged, isHigh: boolean): void {
    const { line } = socket;
    const isChange = socket.isHigh !== isHigh;
    socket.isHigh = isHigh;
    // A line that stays low is no news to the controller, and a polling loop would bring it at every access.
    if (line === undefined || !(isHigh || isChange)) return;
    if (isChange) this.observer.lineChanged?.(line, isHigh);
    this.pic.setLine(this.controller.state, line, isHigh);
    this.listen();
  }

  acknowledge(): Interrupt | undefined {
    const line = this.pic.take(this.controller.state);
    this.listen();
    if (line === undefined) return undefined;
    const device = handlerOf(this, line);
    if (!device) this.observer.busFaulted?.({ code: "no vector", line });
    return device && { device, entry: "irq", data: line };
  }

  beforeInterrupts(): void {
    if (this.early === undefined) return;
    const timer = this.timers.all[this.early];
    this.early = undefined;
    if (timer) this.fire(timer);
  }

  /** Fires every timer that is due by now. */
  catchUp(): void {
    const { timers, kernel } = this;
    while (timers.nextDue <= kernel.clock.cycle) this.fire(timers.soonest as Timer);
  }

  /** A chip that throws must not take the kernel with it. */
  chipThrew(error: unknown): void {
    if (error === BREAK_OFF) throw error;
    this.observer.busFaulted?.({ code: "chip threw", error });
  }

  fire(timer: Timer): void {
    try {
      this.timers.fire(timer);
    } catch (error) {
      this.chipThrew(error);
    }
  }

  private listen(): void {
    this.isRequesting = this.pic.isRequesting(this.controller.state);
  }
}

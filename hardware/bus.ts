// Where the chips are: which answers at each port, which handler each line leads to, and what memory they can reach.

import { Clues, type Place } from "../diagnosis/clues.ts";
import { describeError, reportFault, stackOf } from "../diagnosis/faults.ts";
import type { Access } from "../diagnosis/trace.ts";
import type { Device } from "../kernel/devtab.ts";
import type { Kernel } from "../kernel/kernel.ts";
import { Ring } from "../kernel/ring.ts";
import { handlerOf } from "./chain.ts";
import type { Controller, Wiring } from "./chip.ts";
import { hex, Plugged } from "./socket.ts";
import { type Timer, Timers } from "./timers.ts";

const KEPT_ACCESSES = 256;

export interface PortAccess extends Access {
  socket: Plugged | undefined;
  /** Who made it; and if that is a line's handler, the line. */
  process: string;
  handling: number | undefined;
  /** How many times in a row. */
  count: number;
}

export class Bus {
  readonly timers: Timers;
  /** The controller is the first. */
  readonly sockets: Plugged[] = [];
  readonly controller: Plugged;
  readonly ports = new Map<number, Plugged>();
  readonly vectors = new Map<number, { device: Device; place: Place }>();
  readonly mapped: { start: number; bytes: Uint8Array }[] = [];
  /** Whether the controller has a line for the processor. */
  isRequesting = false;
  /** The place in `timers` of one that is to come at the next call, however far off it is. */
  hurried: number | undefined = undefined;

  // For the inspector and for reports.
  readonly accesses = new Ring<PortAccess>(KEPT_ACCESSES);
  readonly clues = new Clues();
  private place: Place;
  private readonly told = new Set<string>();

  constructor(
    readonly kernel: Kernel,
    readonly wiring: Controller<unknown>,
  ) {
    this.timers = new Timers(kernel.clock);
    this.controller = this.add(new Plugged(this, wiring, wiring.make() as Wiring<unknown>));
  }

  get now(): number {
    return this.timers.now;
  }

  add(socket: Plugged): Plugged {
    this.sockets.push(socket);
    for (const port of socket.ports) this.ports.set(port, socket);
    return socket;
  }

  remove(socket: Plugged): void {
    if (!this.sockets.includes(socket)) return;
    this.sockets.splice(this.sockets.indexOf(socket), 1);
    for (const port of socket.ports) this.ports.delete(port);
    this.timers.cancel(socket);
    this.setLine(socket, false);
    if (socket.line !== undefined) this.wiring.release(this.controller.state, socket.line);
    this.listen();
  }

  /** One access, of a byte or a word, that a program has made at `place`. It is a write if there is a value. */
  access(port: number, isWord: boolean, value: number | undefined, place: Place): number {
    const socket = this.ports.get(port);
    const isWide = socket?.wordPorts.includes(port) ?? false;
    if (isWord && !isWide && socket) {
      const low = this.access(port, false, value && value & 0xff, place);
      return low | (this.access(port + 1, false, value && value >> 8, place) << 8);
    }
    this.place = place;
    this.leaveClues(socket, port, value !== undefined);
    if (!socket) this.mistake(`there is no chip at port ${hex(port)}${this.hintFor(port)}`);
    else if (isWide && !isWord)
      socket.mistake(`port ${hex(port)} moves 16 bits at once, so a byte is lost: use inw and outw`);

    const index = socket?.ports.indexOf(port) ?? 0;
    const register = socket?.chip.registerAt?.(socket, index, value !== undefined);
    const isWrite = value !== undefined;
    // A write is told before what it brings about.
    if (isWrite) this.remember(socket, { port, register, value, isWrite, isWord });
    if (isWrite) socket?.chip.write(socket, index, value);
    // Where nobody drives the bus, all its bits are high.
    const result = value ?? (socket ? socket.chip.read(socket, index) : 0xffff) & (isWord ? 0xffff : 0xff);
    if (socket === this.controller) this.listen();
    if (!isWrite) this.remember(socket, { port, register, value: result, isWrite, isWord });
    return result;
  }

  setLine(socket: Plugged, isHigh: boolean): void {
    const { line } = socket;
    const { kernel } = this;
    const isChange = socket.isHigh !== isHigh;
    socket.isHigh = isHigh;
    // A line that stays low is no news to the controller, and a polling loop would bring it at every access.
    if (line === undefined || !(isHigh || isChange)) return;
    if (isChange)
      kernel.trace?.({ type: "line", cycle: kernel.clock.cycle, pid: kernel.scheduler.current.pid, line, isHigh });
    this.wiring.setLine(this.controller.state, line, isHigh);
    this.listen();
  }

  /** The processor takes the controller's request, and learns its line. */
  take(): number | undefined {
    const line = this.wiring.take(this.controller.state);
    this.listen();
    return line;
  }

  /** Does all that is due by now. */
  catchUp(): void {
    const { timers, kernel } = this;
    while (timers.nextDue <= kernel.clock.cycle) this.fire(timers.soonest as Timer);
  }

  hurry(): void {
    const timer = this.timers.all[this.hurried ?? -1];
    this.hurried = undefined;
    if (timer) this.fire(timer);
  }

  /** Tells of each mistake once, for a loop may make it a million times. */
  mistake(message: string, socket?: Plugged, stack?: string): void {
    const { kernel } = this;
    const process = kernel.scheduler.current;
    const isInTimer = this.timers.firing !== undefined;
    const key = `${isInTimer ? "" : this.place?.stack} ${message}`;
    if (this.told.has(key)) return;
    this.told.add(key);
    const blamed = socket?.ports.map((port) => this.clues.lastWrites.get(port)?.stack).findLast(Boolean);
    reportFault(kernel, process, { kind: "mistake", message, stack: stack ?? (isInTimer ? blamed : stackOf(process)) });
  }

  private fire(timer: Timer): void {
    const { current } = this.kernel.scheduler;
    try {
      this.timers.fire(timer);
    } catch (error) {
      reportFault(this.kernel, current, describeError(error, current));
    }
  }

  private leaveClues(socket: Plugged | undefined, port: number, isWrite: boolean): void {
    const { clues, place } = this;
    const { scheduler, clock } = this.kernel;
    const { handling } = scheduler.current;
    if (handling !== undefined) clues.lastHandled.set(handling, { place, cycle: clock.cycle });
    if (!isWrite) return;
    clues.lastWrites.set(port, place);
    clues.lastPorts.set(scheduler.current, port);
    if (port === socket?.ports[0]) clues.sent(handlerOf(this, socket.line));
  }

  private listen(): void {
    this.isRequesting = this.wiring.isRequesting(this.controller.state);
  }

  private hintFor(port: number): string {
    const meant = Number.parseInt(String(port), 16);
    if (port > 9 && this.ports.has(meant)) return `; ${port} is decimal, and 0x${port} may be meant`;
    return this.sockets.length > 1 ? "" : "; plug one in first";
  }

  private remember(socket: Plugged | undefined, access: Access): void {
    const { accesses, kernel } = this;
    const { pid, name: process, handling } = kernel.scheduler.current;
    const { port, register, value, isWrite, isWord } = access;
    // To spread `access` here would cost a polling driver a tenth of its speed.
    kernel.trace?.({ type: "port", cycle: kernel.clock.cycle, pid, port, register, value, isWrite, isWord });
    const last = accesses.length > 0 ? accesses.peek(accesses.length - 1) : undefined;
    const isAgain = last?.port === port && last.isWrite === isWrite && last.process === process;
    // The words of a sector would push all else out, so they are one run whatever their values.
    if (isAgain && last.register === register && (last.value === value || isWord)) {
      last.count++;
      last.value = value;
      return;
    }
    if (accesses.room === 0) accesses.shift();
    accesses.push({ port, register, value, isWrite, isWord, socket, process, handling, count: 1 });
  }
}

// The moments at which chips have something to do. They come whether or not interrupts are enabled.

import type { Clock } from "../kernel/clock.ts";
import type { Plugged } from "./socket.ts";

export interface Timer {
  socket: Plugged;
  name: string;
  /** A cycle, which need not be whole: a byte at 115,200 baud takes 86.8. */
  due: number;
  /** How long it was set for. */
  cycles: number;
}

export class Timers {
  readonly all: Timer[] = [];
  /** The first cycle at which one is due. */
  nextDue = Infinity;
  firing: Timer | undefined = undefined;
  private isStopped = false;

  constructor(private readonly clock: Clock) {}

  /** While a timer fires it is that timer's moment, so a row of them keeps its rate exactly. */
  get now(): number {
    return this.firing?.due ?? this.clock.cycle;
  }

  /** From now on no timer comes due. The explorer does this when it fires them itself. */
  stop(): void {
    this.isStopped = true;
    this.nextDue = Infinity;
  }

  set(socket: Plugged, name: string, cycles: number): void {
    this.cancel(socket, name);
    this.all.push({ socket, name, due: this.now + cycles, cycles });
    if (!this.isStopped) this.nextDue = Math.min(this.nextDue, Math.ceil(this.now + cycles));
  }

  /** With no name, all of the socket's. */
  cancel(socket: Plugged, name?: string): void {
    for (let index = this.all.length - 1; index >= 0; index--) {
      const timer = this.all[index] as Timer;
      if (timer.socket === socket && (name ?? timer.name) === timer.name) this.all.splice(index, 1);
    }
    if (!this.isStopped) this.nextDue = Math.ceil(this.soonest?.due ?? Infinity);
  }

  get soonest(): Timer | undefined {
    let soonest: Timer | undefined;
    for (const timer of this.all) if (timer.due < (soonest?.due ?? Infinity)) soonest = timer;
    return soonest;
  }

  fire(timer: Timer): void {
    const { socket, name } = timer;
    this.cancel(socket, name);
    this.firing = timer;
    try {
      socket.chip.timer?.(socket, name);
    } finally {
      this.firing = undefined;
    }
  }
}

// Virtual time. Each kernel call is one cycle, and every `cyclesPerTick` cycles the clock interrupts.

import { type Call, trap } from "./call.ts";
import { OK, type Status, TICKS_PER_SECOND } from "./constants.ts";
import type { Device } from "./devtab.ts";
import type { Kernel } from "./kernel.ts";
import type { Process } from "./process.ts";
import { requireMayBlock } from "./processes.ts";
import { KeyedQueue } from "./queue.ts";
import { refuse, requireWhole } from "./reasons.ts";
import { show } from "./validate.ts";

export const MS_PER_TICK = 1000 / TICKS_PER_SECOND;
export const MS_PER_DAY = 86_400_000;

export class Clock {
  cycle = 0;
  /** How many cycles were skipped, because every process was idle or held up. */
  skipped = 0;
  ticks = 0;
  /** Ticks that have come and not been taken, because interrupts are disabled. None is lost. */
  pendingTicks = 0;
  /** Keyed by minus the tick at which they are due, so that the soonest are on top. */
  readonly sleepers = new KeyedQueue();
  readonly timers = new Map<Device, { period: number; due: number }>();
  /** The next process that has interrupts enabled is to be held up for so many cycles, as if other work had the processor. */
  delay = 0;
  /** The cycle at which such a delay ends. */
  resumesAt = 0;
  private nextTickCycle: number;

  constructor(
    private readonly kernel: Kernel,
    readonly cyclesPerTick: number,
    /** The time of day at tick 0, in milliseconds since midnight. */
    public timeAtBoot: number,
  ) {
    this.nextTickCycle = cyclesPerTick;
  }

  /** The next tick at which something happens, or `Infinity`. */
  get nextDue(): number {
    let due = -(this.sleepers.top?.key ?? -Infinity);
    if (this.timers.size > 0) for (const timer of this.timers.values()) due = Math.min(due, timer.due);
    return due;
  }

  /** The cycles in which something was done. */
  get steps(): number {
    return this.cycle - this.skipped;
  }

  /** Counts one cycle. */
  count(): void {
    if (++this.cycle < this.nextTickCycle) return;
    this.nextTickCycle += this.cyclesPerTick;
    this.pendingTicks++;
  }

  /** With everyone idle or held up, jumps to the next tick at which something is due, or to the cycle `limit`. */
  skip(limit: number): void {
    const dueCycle = this.nextDue * this.cyclesPerTick;
    this.skipped += Math.min(dueCycle, limit) - this.cycle;
    this.cycle = Math.min(dueCycle, limit);
    if (this.cyclesPerTick === Infinity) return;
    const reached = Math.floor(this.cycle / this.cyclesPerTick);
    const endsDelay = this.cycle === this.resumesAt && this.cycle === reached * this.cyclesPerTick;
    this.pendingTicks = this.cycle === dueCycle || endsDelay ? 1 : 0;
    this.ticks = reached - this.pendingTicks;
    this.nextTickCycle = (reached + 1) * this.cyclesPerTick;
  }

  /** Begins the delay that has been asked for, unless a tick is waiting. It ends early if a sleep or a timer does. */
  beginDelay(): boolean {
    if (this.pendingTicks > 0) return false;
    this.resumesAt = Math.min(this.cycle + this.delay, this.nextDue * this.cyclesPerTick);
    this.delay = 0;
    return true;
  }

  /** Raises `count` ticks from outside. With everyone idle, those on which nothing is due just pass. */
  raise(count: number): void {
    const quiet = this.kernel.busy ? 0 : Math.min(count, this.nextDue - this.ticks) - 1;
    this.ticks += quiet;
    this.pendingTicks += count - quiet;
  }

  /** The clock interrupt: wakes the sleepers that are due, raises the timers, and reschedules. */
  interrupt(): void {
    const { scheduler, interrupts } = this.kernel;
    this.pendingTicks--;
    this.ticks++;
    this.kernel.observer.ticked?.();
    for (let due = this.sleepers.top; due?.last && -due.key <= this.ticks; due = this.sleepers.top) {
      const sleeper = due.last;
      this.sleepers.remove(sleeper);
      scheduler.wake(sleeper);
    }
    for (const [device, timer] of this.timers) {
      if (timer.due > this.ticks) continue;
      timer.due += timer.period;
      // As in hardware, a line that is already raised cannot be raised again.
      const isRaised = interrupts.some((raised) => raised.device === device && raised.entry === "timer");
      if (!isRaised) interrupts.push({ device, entry: "timer", data: undefined });
    }
    scheduler.recallLoans();
    scheduler.reschedule("tick");
  }
}

function sleepFor(kernel: Kernel, caller: Process, ticks: number): Status {
  requireMayBlock(caller, "sleep");
  kernel.clock.sleepers.add(caller, -(kernel.clock.ticks + ticks));
  kernel.scheduler.block("sleeping");
  return OK;
}

/** Sleeps for `seconds`, to the nearest tick. `sleep(0)` only reschedules. */
export function sleep(seconds: number): Call<Status> {
  return trap("sleep", [seconds], (kernel, caller) => {
    if (!Number.isFinite(seconds) || seconds < 0) refuse("bad argument", `cannot sleep for ${show(seconds)} seconds`);
    if (seconds > 0) return sleepFor(kernel, caller, Math.max(1, Math.round(seconds * TICKS_PER_SECOND)));
    kernel.scheduler.reschedule();
    return OK;
  });
}

/** Sleeps for `ticks` hundredths of a second. `sleept(0)` does nothing. */
export function sleept(ticks: number): Call<Status> {
  return trap("sleept", [ticks], (kernel, caller) => {
    requireWhole("the number of ticks", ticks);
    return ticks === 0 ? OK : sleepFor(kernel, caller, ticks);
  });
}

/** The number of ticks since boot. */
export function uptime(): Call<number> {
  return trap("uptime", [], (kernel) => kernel.clock.ticks);
}

export interface TimeOfDay {
  hour: number;
  minute: number;
  second: number;
  hundredth: number;
}

/** The local time. Unlike `Date`, it is the same when the run is replayed. */
export function timeofday(): Call<TimeOfDay> {
  return trap("timeofday", [], ({ clock }) => {
    const ms = (clock.timeAtBoot + clock.ticks * MS_PER_TICK) % MS_PER_DAY;
    return {
      hour: Math.floor(ms / 3_600_000),
      minute: Math.floor(ms / 60_000) % 60,
      second: Math.floor(ms / 1000) % 60,
      hundredth: Math.floor(ms / 10) % 100,
    };
  });
}

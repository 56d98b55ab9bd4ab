// Keeps a machine's virtual time in step with the wall clock, and sleeps when the machine does.

import { EMPTY, Observable, Subject, switchMap, timer } from "rxjs";
import { MS_PER_DAY, MS_PER_TICK } from "../../kernel/clock.ts";
import type { Input, Simulator } from "../../machine.ts";
import { runSlice } from "./guard.ts";

/** The longest that the machine keeps the keyboard and the screen waiting. */
const SLICE_MS = 3;
/** A machine that has fallen further behind than this does not hurry to catch up. */
const MAX_LAG_MS = 100;
/** `setTimeout` cannot wait for longer than about 24 days. */
const MAX_WAIT_MS = MS_PER_DAY;
/** How wrong the machine's time of day may get before it is told the real one. */
const MAX_DRIFT_MS = 2000;

export function realTimeOfDay(): number {
  const now = new Date();
  return ((now.getHours() * 60 + now.getMinutes()) * 60 + now.getSeconds()) * 1000 + now.getMilliseconds();
}

const immediately = new Observable<void>((subscriber) => {
  const handle = setImmediate(() => subscriber.next());
  return () => clearImmediate(handle);
});

export class Pacer {
  /** The machine has run, and may look different. */
  readonly ran = new Subject<void>();
  private readonly waits = new Subject<number>();
  private readonly alarm = this.waits
    .pipe(switchMap((ms) => (ms === Infinity ? EMPTY : ms <= 0 ? immediately : timer(Math.min(ms, MAX_WAIT_MS)))))
    .subscribe(() => this.wake());
  /** The wall clock's reading at cycle 0, as far as the present pace is concerned. */
  private epoch = 0;
  private queue: Input[] = [];

  constructor(private machine: Simulator) {
    this.follow(machine);
  }

  /** Goes on from wherever `machine` is now. */
  follow(machine: Simulator): void {
    this.machine = machine;
    this.queue = [];
    this.epoch = performance.now() - machine.cycle / this.cyclesPerMs;
    this.waits.next(0);
  }

  /** Inputs go in one at a time, each after the machine has dealt with the last or has had a tick to. */
  send(input: Input): void {
    this.queue.push(input);
    this.waits.next(0);
  }

  stop(): void {
    this.alarm.unsubscribe();
  }

  private get cyclesPerMs(): number {
    return this.machine.kernel.clock.cyclesPerTick / MS_PER_TICK;
  }

  private wake(): void {
    const { machine } = this;
    const { clock } = machine.kernel;
    const now = Math.floor((performance.now() - this.epoch) * this.cyclesPerMs);
    runSlice(machine, now, SLICE_MS, () => true);
    if (machine.cycle < now - MAX_LAG_MS * this.cyclesPerMs) {
      this.epoch = performance.now() - machine.cycle / this.cyclesPerMs;
    }
    this.correctTimeOfDay();

    const input = machine.cycle > 0 ? this.queue.shift() : undefined;
    if (input) machine.input(input);
    // Work that is under way may run a little ahead of the wall clock, so that an echo is never late.
    const ahead = Math.max(now, machine.cycle) + (input ? clock.cyclesPerTick : 0);
    runSlice(machine, Math.max(ahead, now + clock.cyclesPerTick), input ? SLICE_MS / 3 : SLICE_MS, () => false);

    const dueCycle = machine.kernel.busy ? machine.cycle : clock.nextDue * clock.cyclesPerTick;
    this.waits.next(
      this.queue.length > 0 ? 0 : Math.ceil(this.epoch + dueCycle / this.cyclesPerMs - performance.now()),
    );
    this.ran.next();
  }

  private correctTimeOfDay(): void {
    const { clock } = this.machine.kernel;
    const ms = realTimeOfDay();
    const drift = Math.abs(((clock.timeAtBoot + clock.ticks * MS_PER_TICK) % MS_PER_DAY) - ms);
    if (Math.min(drift, MS_PER_DAY - drift) > MAX_DRIFT_MS) this.machine.input({ kind: "time", ms });
  }
}

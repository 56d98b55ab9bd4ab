// Keeps a machine's virtual time in step with the wall clock, and sleeps when the machine does.

import { EMPTY, Subject, switchMap } from "rxjs";
import { CYCLES_PER_TICK } from "../../boot.ts";
import { MS_PER_DAY, MS_PER_TICK } from "../../kernel/clock.ts";
import type { Input, Simulator } from "../../machine.ts";
import type { Host } from "../host.ts";
import { runSlice } from "../run/guard.ts";

/** The longest that the machine keeps the keyboard and the screen waiting. */
const SLICE_MS = 2;
/** Each slice costs a guard against loops, so they are longer when nobody has typed for a while. */
const LONG_SLICE_MS = 12;
const QUIET_MS = 1000;
/** A machine that has fallen further behind than this does not hurry to catch up. */
const MAX_LAG_MS = 100;
/** `setTimeout` cannot wait for longer than about 24 days. */
const MAX_WAIT_MS = MS_PER_DAY;
/** How wrong the machine's time of day may get before it is told the real one. */
const MAX_DRIFT_MS = 2000;

/** By the wall clock, in milliseconds since local midnight. */
export function timeOfDay(): number {
  const now = new Date();
  return ((now.getHours() * 60 + now.getMinutes()) * 60 + now.getSeconds()) * 1000 + now.getMilliseconds();
}

export class Pacer {
  /** The machine has run, and may look different. */
  readonly ran = new Subject<void>();
  private readonly waits = new Subject<number>();
  private readonly alarm = this.waits
    .pipe(switchMap((ms) => (ms === Infinity ? EMPTY : this.host.after(Math.min(Math.max(0, ms), MAX_WAIT_MS)))))
    .subscribe(() => this.wake());
  /** The wall clock's reading at cycle 0, as far as the present pace is concerned. */
  private epoch = 0;
  /** Virtual time over real time. At 0 the machine is paused. */
  private speed = 1;
  private queue: Input[] = [];
  private lastInput = -Infinity;
  /** The terminal's new size, which must wait while the machine is paused or in its past. */
  private size: Input | undefined;

  constructor(
    private readonly host: Host,
    private machine: Simulator,
    /** For a replay: where it ends. Until an input starts a new future, it is not told of this terminal or this day. */
    public end = Infinity,
  ) {
    this.follow(machine);
  }

  /** Goes on from wherever `machine` is now. */
  follow(machine: Simulator, speed = this.speed): void {
    if (machine !== this.machine) this.queue = [];
    this.machine = machine;
    this.speed = speed;
    this.forgetLag();
    this.waits.next(0);
  }

  /** Inputs go in one at a time, each after the machine has dealt with the last or has had a tick to. */
  send(input: Input): void {
    this.lastInput = this.host.now();
    if (input.kind !== "size") this.end = Infinity;
    if (input.kind === "size") this.size = input;
    else if (this.speed === 0) this.machine.input(input);
    else this.queue.push(input);
    this.waits.next(0);
  }

  stop(): void {
    this.alarm.unsubscribe();
  }

  private get cyclesPerTick(): number {
    return Math.min(this.machine.kernel.clock.cyclesPerTick, CYCLES_PER_TICK);
  }

  private get cyclesPerMs(): number {
    return (this.speed * this.cyclesPerTick) / MS_PER_TICK;
  }

  private forgetLag(): void {
    this.epoch = this.host.now() - this.machine.cycle / this.cyclesPerMs;
  }

  private wake(): void {
    this.waits.next(this.speed === 0 ? Infinity : this.run());
    this.ran.next();
  }

  /** Returns how long to wait before running again. */
  private run(): number {
    const { machine, cyclesPerTick, cyclesPerMs, end } = this;
    const now = Math.floor((this.host.now() - this.epoch) * cyclesPerMs);
    const slice = this.host.now() - this.lastInput > QUIET_MS ? LONG_SLICE_MS : SLICE_MS;
    // An idle machine is brought up to the present before it gets an input. A busy one may never get there.
    const isInterrupted = machine.busy && machine.cycle > 0 && this.queue.length > 0;
    if (!isInterrupted) runSlice(this.host, machine, Math.min(now, end), slice, () => true);
    if (machine.cycle < now - MAX_LAG_MS * cyclesPerMs) this.forgetLag();
    if (end === Infinity && machine.inputsToCome === 0) {
      if (this.speed === 1) this.correctTimeOfDay();
      if (this.size) this.queue.push(this.size);
      this.size = undefined;
    }

    const input = machine.cycle > 0 ? this.queue.shift() : undefined;
    if (input) machine.input(input);
    // Work that is under way may run a little ahead of the wall clock, so that an echo is never late.
    const ahead = (input ? Math.max(now, machine.cycle) : now) + cyclesPerTick;
    runSlice(this.host, machine, Math.min(ahead, end), input ? SLICE_MS : slice / 4, () => false);

    if (machine.isHalted || machine.cycle >= end) return Infinity;
    const due = machine.busy ? machine.cycle : Math.min(machine.nextDue, end);
    return this.queue.length > 0 ? 0 : Math.ceil(this.epoch + due / cyclesPerMs - this.host.now());
  }

  private correctTimeOfDay(): void {
    const { clock } = this.machine.kernel;
    const ms = this.host.timeOfDay();
    const drift = Math.abs(((clock.timeAtBoot + clock.ticks * MS_PER_TICK) % MS_PER_DAY) - ms);
    if (Math.min(drift, MS_PER_DAY - drift) > MAX_DRIFT_MS) this.machine.input({ kind: "time", ms });
  }
}

// Loose time. In real time, two runs that differ by one microsecond are in different states, so a driver has millions.
// Loose time forgets how long things take: a tick or a chip's event may come at any point where it could have come in
// some real run. So it has all the runs of real time and more, and a proof in loose time holds in real time too.
// A failure in loose time proves nothing until realize.ts has repeated it on the real clock.
//
// The machine has no clock of its own, and its chips' timers stand still. loose-chips.ts says when those may fire.
//
// A tick that ends no countdown is not even counted, so a long sleep has no more states than a short one. All countdowns
// may then be nearer to their ends than the kernel knows, by the same amount. That amount matters only when another
// countdown begins, and so it is chosen there, with `count`.

import { CYCLES_PER_TICK } from "../../boot.ts";
import type { Plugged } from "../../hardware/socket.ts";
import type { Trap } from "../../kernel/call.ts";
import { has } from "../../kernel/effects.ts";
import type { Process } from "../../kernel/process.ts";
import { LooseChips } from "./loose-chips.ts";
import { kindOf, MAX_DELAY, Time, type TimeKind } from "./time.ts";

export class LooseTime extends Time {
  readonly isLoose = true;
  /** Whether a tick has been left uncounted, or has been counted late. */
  private hasGuessed = false;
  private chips: LooseChips | undefined = undefined;
  /** So many cycles may have passed with no process held up, without the countdowns knowing of it. */
  private slack = 0;
  /** The last step at which all were idle, or no countdown was running. */
  private lastIdle = 0;

  get canDelay(): boolean {
    return this.kernel.scheduler.current.interruptsEnabled && !this.kernel.interruptPending;
  }

  /** Whether the countdowns are exact. They must be if the program can tell the time, or if a key waits for it. */
  private get countsTicks(): boolean {
    const { assumptions } = this;
    return this.run.hasKeyWaits || !assumptions.holds("ignores the clock") || !assumptions.holds("ignores quiet ticks");
  }

  /** To be called at the end of each step, before the chips' timers would fire by themselves. */
  override stepped(): void {
    const { bus } = this.machine;
    if (bus) this.chips ??= new LooseChips(bus, this.assumptions);
    this.chips?.update(this.lastTickBeforeNow);
  }

  override calling(call: Trap): void {
    this.chips?.calling(call);
  }

  kindsAt(process: Process): TimeKind[] {
    const { countdown, chips, kernel } = this;
    const { steps } = kernel.clock;
    const kinds: TimeKind[] = [];
    if (countdown === Infinity) [this.slack, this.lastIdle] = [0, steps];
    else if (steps - this.lastIdle > CYCLES_PER_TICK) this.spins();

    if (process.interruptsEnabled && this.tickMatters) {
      const counts = this.countsTicks;
      if (counts ? this.mayPass(1) : countdown > 1 && this.hasRival) kinds.push("tick");
      if (!counts && countdown < Infinity && this.mayPass(countdown)) kinds.push("wake");
    }
    if (countdown > 1 && countdown < Infinity && !this.countsTicks && beginsCountdown(process) && this.mayPass(1))
      kinds.push("count");
    if (!chips) return kinds;
    for (const timer of chips.offerAt(process, this.canDelay, (socket) => this.spare(socket, process, false)))
      kinds.push(kindOf(timer));
    return kinds;
  }

  pass(kind: TimeKind): boolean {
    if (kind === "tick" || kind === "wake" || kind === "count") {
      const ticks = this.ticksOf(kind);
      if (this.matters) this.delayed += this.costOf(ticks);
      this.slack = Math.max(0, this.slack - ticks * CYCLES_PER_TICK);
    }
    this.make(kind);
    return kind !== "tick" && kind !== "wake";
  }

  kindsWhenIdle(canType: boolean): TimeKind[] {
    const isAwaited = this.countdown < Infinity || this.machine.awaitsChip;
    const kinds = isAwaited ? this.idleKinds() : [];
    if (canType && this.countsTicks && this.matters && !kinds.includes("tick") && this.countdown > 1 && this.mayCome(1))
      kinds.push("tick");
    return canType ? kinds : kinds.slice(1);
  }

  passIdly(kind = this.idleKinds()[0] as TimeKind): void {
    const { machine } = this;
    this.lastIdle = this.kernel.clock.steps;
    this.make(kind);
    if (!machine.busy) machine.onIdle?.();
  }

  override typedIdly(): void {
    if (!this.countsTicks && this.countdown < Infinity) [this.slack, this.hasGuessed] = [Infinity, true];
  }

  /** A process that works for long lets ticks pass without being held up. Loose time cannot tell how many. */
  override spins(): void {
    const isWorking = this.countdown < Infinity && this.timers.length === 0 && this.kernel.busy;
    if (isWorking && this.limitsDelays) this.assumptions.disprove("needs no exact time");
  }

  get demands(): TimeKind[] {
    const kinds = this.timers.map(kindOf);
    if (this.matters) kinds.push(this.countsTicks ? "tick" : "wake");
    return kinds;
  }

  get state(): unknown[] {
    const values = this.limitsDelays ? [this.delayed, this.slack] : [];
    return this.chips ? [...values, ...this.chips.state] : values;
  }

  stateOf(socket: Plugged): unknown[] {
    return this.chips?.stateOf(socket) ?? [socket.state];
  }

  /** A loop that waits for a chip never ends here unless its states can be compared. */
  checkAssumptions(isCut: boolean): void {
    if (isCut && this.timers.length > 0) this.assumptions.disprove("needs no exact time");
  }

  override tighten(isReal: boolean): void {
    const { assumptions } = this;
    if (this.delayed > MAX_DELAY && !this.limitsDelays) assumptions.disprove("bears long delays");
    else if (this.hasGuessed && !this.countsTicks && !this.chips) assumptions.disprove("ignores quiet ticks");
    else if (!isReal || this.limitsDelays) assumptions.disprove("needs no exact time");
  }

  /** The latest tick that may really have come by now. */
  private get lastTickBeforeNow(): number {
    const { ticks, pendingTicks } = this.kernel.clock;
    const { countdown } = this;
    return ticks + pendingTicks + (this.countsTicks || countdown === Infinity ? 0 : Math.max(0, countdown - 1));
  }

  /** What can end the idleness. There is always something, if a chip or a countdown is at work. */
  private idleKinds(): TimeKind[] {
    const { countdown } = this;
    const kinds = this.chips?.offerWhenIdle().map(kindOf) ?? [];
    const isCounting = this.countsTicks && this.matters && kinds.length > 0;
    if (isCounting ? this.mayCome(1) : countdown < Infinity && this.mayCome(countdown))
      kinds.push(isCounting ? "tick" : "wake");
    if (kinds.length < 2) return kinds;
    // A chip that will be done long before the countdown can be later only if a process has been held up before.
    return kinds.filter((kind) => kind !== "wake" || this.mayDelay(this.costOf(countdown)));
  }

  /** Whether so many ticks can come before any of the chips' timers. */
  private mayCome(ticks: number): boolean {
    return this.kernel.clock.ticks + ticks <= (this.chips?.deadline ?? Infinity);
  }

  private mayPass(ticks: number): boolean {
    return !this.matters || (this.mayCome(ticks) && this.mayDelay(this.costOf(ticks)));
  }

  /** How many of these ticks can only have passed while a process was held up. */
  private costOf(ticks: number): number {
    const free = this.slack + (this.chips?.longestWait ?? 0);
    return Math.max(0, ticks - Math.ceil(free / CYCLES_PER_TICK));
  }

  private ticksOf(kind: "tick" | "wake" | "count"): number {
    return kind === "wake" ? this.countdown : Number(kind === "count" || (this.countsTicks && this.matters));
  }

  private make(kind: TimeKind): void {
    const { clock } = this.kernel;
    if (kind !== "tick" && kind !== "wake" && kind !== "count") {
      const cycles = (this.chips as LooseChips).fire(kind, this.lastTickBeforeNow);
      if (this.countdown < Infinity) this.slack += cycles;
      return;
    }
    const ticks = this.ticksOf(kind);
    this.hasGuessed ||= kind === "count" || (ticks === 0 && this.countdown < Infinity);
    if (kind === "wake" && !this.kernel.busy && this.timers.length > 0) this.delayed += this.costOf(ticks);
    if (kind === "wake") this.slack = 0;
    // Each of these but `count` ends in a clock interrupt, which counts one tick itself.
    clock.ticks += kind === "count" ? 1 : ticks - 1;
    if (kind !== "count") clock.pendingTicks++;
  }
}

function beginsCountdown({ pending }: Process): boolean {
  if (!pending) return false;
  return pending.name === "settimer" ? pending.args[1] !== 0 : has(pending, "sleeps") && pending.args[0] !== 0;
}

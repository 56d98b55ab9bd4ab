// Loose time. In real time, two runs that differ by one microsecond are in different states, so a driver has millions.
// Loose time forgets how long things take: a tick or a chip's event may come at any point where it could have come in
// some real run. So it has all the runs of real time and more, and a proof in loose time holds in real time too.
// A failure in loose time proves nothing until realize.ts has repeated it on the real clock.
//
// The machine has no clock of its own, and its chips' timers stand still. loose-chips.ts says when those may fire.
// For countdowns there are three rules. If one lets the program fail in a way that is not real, the next is tried.
//
// 1. They end in any order; see any-order.ts.
// 2. They end in their true order, but a tick that ends none is not counted. So a long sleep has no more states than a
//    short one. All of them may be nearer to their ends than the kernel knows, by the same amount. That amount matters
//    only when another countdown begins, and so it is chosen there, with `count`.
// 3. Every tick is counted.

import { CYCLES_PER_TICK } from "../../boot.ts";
import type { Plugged } from "../../hardware/socket.ts";
import type { Trap } from "../../kernel/call.ts";
import { has } from "../../kernel/effects.ts";
import type { Process } from "../../kernel/process.ts";
import { AnyOrder } from "./any-order.ts";
import { LooseChips } from "./loose-chips.ts";
import { kindOf, MAX_DELAY, Time, type TimeKind } from "./time.ts";

export class LooseTime extends Time {
  readonly isLoose = true;
  private readonly disproofsAtStart = this.assumptions.disproofs;
  /** The countdowns must be exact if the program can tell the time, or if a key waits for it. */
  private readonly countsTicks =
    this.run.hasKeyWaits ||
    !this.assumptions.holds("ignores the clock") ||
    !this.assumptions.holds("ignores quiet ticks");
  private readonly anyOrder =
    !this.countsTicks && this.assumptions.holds("bears any order") ? new AnyOrder(this.kernel.clock) : undefined;
  private chips: LooseChips | undefined = undefined;
  /** Whether the rule for countdowns has let anything happen that the next rule might not. */
  private hasGuessed = false;
  /** So many cycles may have passed with no process held up, without the countdowns knowing of it. */
  private slack = 0;
  /** The last step at which all were idle or no countdown was running, and the last with interrupts enabled. */
  private lastIdle = 0;
  private lastEnabled = 0;

  get canDelay(): boolean {
    return this.kernel.scheduler.current.interruptsEnabled && !this.kernel.interruptPending;
  }

  override get isTickFree(): boolean {
    return !this.matters || !this.countsTicks;
  }

  /** This comes before the chips' timers would fire by themselves. */
  override stepped(): void {
    const { bus } = this.machine;
    if (bus) this.chips ??= new LooseChips(bus, this.assumptions, Boolean(this.machine.memory?.preempts));
    this.chips?.stepped(this.latest);
    if (!this.anyOrder || this.countdown === Infinity) return;
    this.hasGuessed = true;
    // Beside a chip it matters how long a countdown is, and so it does for what starves.
    const needsLengths = this.timers.length > 0 || this.machine.diagnosis.obligations.count > 0;
    if (!this.anyOrder.update() || needsLengths) this.assumptions.disprove("bears any order");
  }

  override calling(process: Process, call: Trap): void {
    this.chips?.calling(process, call);
  }

  kindsAt(process: Process): TimeKind[] {
    const { chips, canDelay } = this;
    this.noteWork(process);
    // What has just been let in is handled at once.
    if (this.isJustInterrupted) return [];
    const kinds = process.interruptsEnabled && this.tickMatters && this.mayTick ? this.tickKinds() : [];
    if (this.mayCountAt(process)) kinds.push("count");
    if (!chips) return kinds;
    return kinds.concat(chips.offerAt(process, canDelay, (socket) => this.spare(socket, process, false)).map(kindOf));
  }

  pass(kind: TimeKind): boolean {
    const ticks = this.ticksOf(kind);
    this.delayed += this.costOf(ticks);
    this.slack = Math.max(0, this.slack - ticks * CYCLES_PER_TICK);
    this.make(kind);
    return this.kernel.clock.pendingTicks === 0;
  }

  kindsWhenIdle(canType: boolean): TimeKind[] {
    const kinds = this.countdown < Infinity || this.machine.awaitsChip ? this.idleKinds() : [];
    if (!canType) return kinds.slice(1);
    const mayTick = this.countsTicks && this.matters && this.countdown > 1 && this.mayCome(1);
    return mayTick && !kinds.includes("tick") ? [...kinds, "tick"] : kinds;
  }

  passIdly(kind = this.idleKinds()[0] as TimeKind): void {
    const { machine } = this;
    this.lastIdle = this.kernel.clock.steps;
    if (kind === "wake" && this.timers.length > 0) this.delayed += this.costOf(this.countdown);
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
    return this.matters ? [...kinds, this.countsTicks ? "tick" : "wake"] : kinds;
  }

  get state(): unknown[] {
    const values: unknown[] = this.limitsDelays ? [this.delayed, this.slack] : [];
    return values.concat(this.isJustInterrupted, this.chips?.state ?? []);
  }

  stateOf(socket: Plugged): unknown[] {
    return this.chips?.stateOf(socket) ?? [socket.state];
  }

  /** A loop that waits for a chip never ends here unless its states can be compared. */
  checkAssumptions(isCut: boolean): void {
    if (isCut && this.timers.length > 0) this.assumptions.disprove("needs no exact time");
  }

  override tighten(): void {
    const { assumptions, hasGuessed } = this;
    // The search is starting again anyway.
    if (assumptions.disproofs > this.disproofsAtStart) return;
    const isLate = this.chips?.hasBeenLate && assumptions.holds("bears slow chips");
    if (hasGuessed && this.anyOrder) assumptions.disprove("bears any order");
    else if (this.delayed > MAX_DELAY && !this.limitsDelays) assumptions.disprove("bears long delays");
    else if (isLate) assumptions.disprove("bears slow chips");
    else if (hasGuessed && !this.chips) assumptions.disprove("ignores quiet ticks");
    else assumptions.disprove("needs no exact time");
  }

  private noteWork({ interruptsEnabled }: Process): void {
    const { steps } = this.kernel.clock;
    const isQuiet = !this.matters;
    if (isQuiet) this.slack = 0;
    if (isQuiet || !this.kernel.busy) this.lastIdle = steps;
    if (isQuiet || interruptsEnabled) this.lastEnabled = steps;
    if (steps - this.lastIdle > CYCLES_PER_TICK) this.spins();
    // Two ticks may then come before a timer's handler has run, which never happens here.
    if (steps - this.lastEnabled > CYCLES_PER_TICK) this.assumptions.disprove("needs no exact time");
  }

  private tickKinds(): TimeKind[] {
    const { countdown, anyOrder } = this;
    if (this.countsTicks) return this.mayPass(1) ? ["tick"] : [];
    const kinds: TimeKind[] = this.hasRival && (countdown > 1 || anyOrder) ? ["tick"] : [];
    if (countdown === Infinity) return kinds;
    return kinds.concat(anyOrder?.kinds ?? (this.mayPass(countdown) ? "wake" : []));
  }

  private mayCountAt({ pending }: Process): boolean {
    if (this.countsTicks || this.anyOrder || !pending || this.countdown === Infinity) return false;
    const begins =
      pending.name === "settimer" ? pending.args[1] !== 0 : has(pending, "sleeps") && pending.args[0] !== 0;
    return begins && this.countdown > 1 && this.mayPass(1);
  }

  /** What can end the idleness. There is always something, if a chip or a countdown is at work. */
  private idleKinds(): TimeKind[] {
    const { countdown, anyOrder } = this;
    const kinds = this.chips?.offerWhenIdle().map(kindOf) ?? [];
    if (anyOrder) return kinds.concat(anyOrder.kinds);
    if (kinds.length === 0) return ["wake"];
    if (this.countsTicks) return this.matters && this.mayCome(1) ? [...kinds, "tick"] : kinds;
    // A chip that takes less time than the countdown can be later only if a process has been held up before.
    return countdown < Infinity && this.mayPass(countdown) ? [...kinds, "wake"] : kinds;
  }

  /** The latest cycle that it may really be by now, by the ticks that have been counted. */
  private get latest(): number {
    const { countdown } = this;
    const uncounted = this.countsTicks || countdown === Infinity ? 0 : Math.max(0, countdown - 1);
    return (this.kernel.clock.ticks + uncounted + 1) * CYCLES_PER_TICK;
  }

  /** Whether so many ticks can come before any of the chips' timers. */
  private mayCome(ticks: number): boolean {
    return this.kernel.clock.ticks + ticks <= (this.chips?.lastTick ?? Infinity);
  }

  private mayPass(ticks: number): boolean {
    return !this.matters || (this.mayCome(ticks) && this.mayDelay(this.costOf(ticks)));
  }

  /** How many of these ticks can only have passed while a process was held up. */
  private costOf(ticks: number): number {
    if (ticks === 0) return 0;
    return Math.max(0, ticks - Math.ceil((this.slack + (this.chips?.longestWait ?? 0)) / CYCLES_PER_TICK));
  }

  /** How many ticks are counted for it. */
  private ticksOf(kind: TimeKind): number {
    if (kind === "tick") return Number(this.countsTicks && this.matters);
    return kind === "wake" ? this.countdown : Number(kind === "count");
  }

  private make(kind: TimeKind): void {
    const { clock } = this.kernel;
    const ticks = this.ticksOf(kind);
    this.lastPassed = clock.steps;
    if (kind.startsWith("chip")) {
      const cycles = (this.chips as LooseChips).fire(kind, this.latest, this.matters);
      if (this.countdown < Infinity) this.slack += cycles;
      return;
    }
    this.hasGuessed ||= kind === "count" || (ticks === 0 && this.countdown < Infinity);
    if (kind === "wake") this.slack = 0;
    if (kind.startsWith("wake ")) this.anyOrder?.bring(kind);
    // The clock interrupt counts one tick itself.
    else clock.ticks += kind === "count" ? 1 : ticks - 1;
    if (kind !== "count") clock.pendingTicks++;
  }
}

// Real time. Ticks, timers and chips keep their true times, as in `xinuwin run`. The explorer has one freedom: where a
// process has interrupts enabled, it can be slow, as if other work had the processor. A search tries the delays that last
// until the next thing is due, and a single run may have shorter ones. So every run is one that a real PC could make.

import type { Plugged } from "../../hardware/socket.ts";
import type { Timer } from "../../hardware/timers.ts";
import type { Process } from "../../kernel/process.ts";
import { Polling } from "./polling.ts";
import { isAtRisk, kindOf, Time, type TimeKind } from "./time.ts";

/** The state hash has the times of chips to so many parts of a cycle. The digits after those are rounding errors. */
const PRECISION = 2 ** 16;
const NEAR = 1000;

const nameOf = ({ socket, name }: Timer): string => (name === "timer" ? socket.name : `${socket.name} (${name})`);

/** A delay, for a report. `cycle` is the one in which it ended. */
export interface Delay {
  cycle: number;
  /** How many ticks it lasted. If none, `text` says what it brought. */
  ticks: number;
  text: string;
}

export class RealTime extends Time {
  readonly isLoose = false;
  readonly delays: Delay[] = [];
  /** Set if it has made a difference how far off the next tick was. */
  private needsPhase = false;
  private polling: Polling | undefined = undefined;
  /** Whether there has been a delay since all were last idle. */
  private isBehind = false;
  /** The cycle at which time last stopped passing. A tick in any other cycle has come by itself. */
  private resumedAt = -1;
  /** The chip's event that was next when the last delay ended. */
  private near: Timer | undefined = undefined;

  get now(): number {
    return this.machine.cycle;
  }

  /** The cycle of the next tick or chip's event. */
  get nextEvent(): number {
    return Math.min(this.cycleOfTick(1), this.machine.bus?.timers.nextDue ?? Infinity);
  }

  get canDelay(): boolean {
    const { scheduler, hardware, interrupts } = this.kernel;
    // A tick may come together with another interrupt. But a chip's handler must not be kept waiting for that tick.
    const isHandlerDue = hardware?.isRequesting || (interrupts.length > 0 && this.timers.length > 0);
    return scheduler.current.interruptsEnabled && !isHandlerDue && this.mayTick && !this.isJustInterrupted;
  }

  kindsAt(process: Process): TimeKind[] {
    if (!this.canDelay || this.polling?.isPolling) return [];
    const { countdown, matters, tickMatters } = this;
    const timer = this.machine.bus?.timers.soonest;
    const due = Math.ceil(timer?.due ?? Infinity);
    this.needsPhase ||= tickMatters && this.machine.bus !== undefined;

    if (timer && !(tickMatters && this.cycleOfTick(1) < due)) {
      if (!isAtRisk(timer)) return [kindOf(timer)];
      this.spare(timer.socket, process, tickMatters || this.timers.some(({ socket }) => socket !== timer.socket));
      return [];
    }
    if (!tickMatters || !this.mayDelay(Number(matters))) return [];
    const mayWake = countdown > 1 && this.cycleOfTick(countdown) < due && this.mayDelay(countdown);
    return mayWake ? ["tick", "wake"] : ["tick"];
  }

  pass(kind: TimeKind): boolean {
    const { machine, now } = this;
    const isShort = kind.startsWith("delay");
    if (isShort) this.resumedAt = Math.min(now + Number(kind.slice("delay ".length)), this.nextEvent);
    else if (kind.startsWith("chip")) this.resumedAt = machine.bus?.timers.nextDue as number;
    else this.resumedAt = this.cycleOfTick(kind === "wake" ? this.countdown : 1);
    const cycles = this.resumedAt - now;
    const ticks = kind === "wake" ? this.countdown : Number(this.resumedAt === this.cycleOfTick(1));
    const timer = machine.bus?.timers.soonest;
    const isEvent = timer !== undefined && timer.due <= this.resumedAt;
    const text = isEvent ? nameOf(timer) : `a delay of ${cycles.toLocaleString("en-US")} µs`;
    this.near = isEvent ? undefined : timer;
    this.delays.push({ cycle: this.resumedAt, ticks, text });
    this.lastPassed = this.kernel.clock.steps;
    if (this.matters) this.delayed += ticks;
    this.hasCutSleepShort ||= ticks > 0 && this.kernel.clock.sleepers.top !== undefined;
    this.isBehind = this.timers.length > 0 || this.isBehind;
    if (this.kernel.busy) machine.input({ kind: "delay", cycles });
    else machine.skip(this.resumedAt);
    return false;
  }

  kindsWhenIdle(canType: boolean): TimeKind[] {
    if (!canType) return [];
    const { countdown } = this;
    const kinds: TimeKind[] = countdown < Infinity || this.machine.awaitsChip ? ["wait"] : [];
    return countdown > 1 && this.matters ? [...kinds, "tick"] : kinds;
  }

  passIdly(kind?: TimeKind): void {
    this.needsPhase ||= this.matters && this.machine.bus !== undefined;
    [this.isBehind, this.lastPassed] = [false, this.kernel.clock.steps];
    this.machine.skip(this.cycleOfTick(kind === "tick" ? 1 : this.countdown));
    this.resumedAt = this.machine.cycle;
  }

  get demands(): TimeKind[] {
    return this.matters ? ["tick"] : [];
  }

  get state(): unknown[] {
    const { cycle, cyclesPerTick, pendingTicks } = this.kernel.clock;
    const phase = !this.assumptions.holds("ignores the phase") && cycle % cyclesPerTick;
    const values: unknown[] = [phase, pendingTicks, this.isJustInterrupted, this.limitsDelays && this.delayed];
    if (this.machine.bus) values.push(this.isBehind, ...(this.polling?.state ?? []));
    if (!this.assumptions.holds("ignores rounding")) values.push(cycle);
    for (const { socket, name, due } of this.timers) values.push(socket, name, Math.round(PRECISION * (due - cycle)));
    return values;
  }

  stateOf({ state, readsTime }: Plugged): unknown[] {
    return [state, readsTime && this.machine.cycle];
  }

  /** Whether this delay can be made now, even if it is not one that the search would try. */
  allows(kind: string): boolean {
    const timer = this.machine.bus?.timers.soonest;
    if (!this.canDelay || !this.kernel.busy) return false;
    // A short delay must not run up to a loss of data either.
    if (kind.startsWith("delay"))
      return !timer || timer.due > this.now + Number(kind.slice("delay ".length)) || !isAtRisk(timer);
    return timer !== undefined && kind === kindOf(timer) && timer.due < this.cycleOfTick(this.countdown);
  }

  checkAssumptions(): void {
    if (this.needsPhase) this.assumptions.disprove("ignores the phase");
  }

  /** From now on, no delay is offered in the later rounds of a polling loop. */
  skipPolls(): Polling {
    this.polling = new Polling();
    this.machine.diagnosis.observers.add(this.polling);
    return this.polling;
  }

  /** The cycle of the nth tick from now. */
  cycleOfTick(nth: number): number {
    const { cycle, cyclesPerTick } = this.kernel.clock;
    return (Math.floor(cycle / cyclesPerTick) + nth) * cyclesPerTick;
  }

  /** A delay must never make a chip lose data. If the loss may be a delay's doing, the run ends here with no verdict. */
  override overran(socket: Plugged): void {
    if (!this.isBehind) return;
    this.spare(socket, this.kernel.scheduler.current, false);
    this.run.stop();
  }

  /** A delay that ends just before a chip's event has brought that event too, so the report shows it. */
  override stepped(): void {
    const { near, now } = this;
    if (!near || near.due > now + 1) return;
    this.near = undefined;
    if (this.timers.includes(near) && now - this.resumedAt < NEAR)
      this.delays.push({ cycle: now + 1, ticks: 0, text: nameOf(near) });
  }

  override ticked(): void {
    const hasComeByItself = this.now !== this.resumedAt;
    this.needsPhase ||= hasComeByItself && (this.matters || this.hasRival);
  }
}

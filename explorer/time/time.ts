// How time passes in one run. There are two kinds of time:
//
// - Real time (real.ts) is that of `xinuwin run`, but a process can be slow. Every run that a user sees has this kind.
// - Loose time (loose.ts) forgets how long things take. It has far fewer states, and serves for proofs.
//
// A countdown is anything that waits for a number of ticks: a sleep, a device's timer, or a wait in the key script.

import type { Plugged } from "../../hardware/socket.ts";
import type { Timer } from "../../hardware/timers.ts";
import type { Trap } from "../../kernel/call.ts";
import type { Kernel } from "../../kernel/kernel.ts";
import type { Process } from "../../kernel/process.ts";
import type { Simulator } from "../../machine.ts";
import type { Assumptions } from "../assumptions.ts";
import type { Site } from "../memory.ts";

/** A failure that needs more ticks of delay than this is only a warning. With no limit, no sleep would be long enough. */
export const MAX_DELAY = 40;

/** A way to let time pass. */
export type TimeKind =
  /** Until the next tick. */
  | "tick"
  /** Until the next countdown ends. */
  | "wake"
  /** Until a chip's timer is due. The name is from `kindOf`. */
  | `chip ${string}`
  /** While all are idle: until the next of those three. It holds a key back. */
  | "wait"
  /** Only in real time: for so many cycles. */
  | `delay ${number}`
  /** Only in loose time: until these countdowns end together. */
  | `wake ${string}`
  /** Only in loose time: one more tick has passed than the countdowns know of. */
  | "count";

/** A place where no delay was tried, because the chip would have lost data. */
export interface Spared {
  chip: string;
  site: Site | undefined;
  /** Whether that kept a tick or another chip's interrupt from the place too. */
  hidesInterrupt: boolean;
}

/** What time needs to know of its run. */
export interface TimedRun {
  readonly machine: Simulator;
  /** How many ticks must pass before the next key. */
  readonly keyWait: number;
  readonly hasKeyWaits: boolean;
  readonly isExhaustive: boolean;
  stop(): void;
}

export const kindOf = ({ socket, name }: Timer): TimeKind => `chip ${socket.name} (${name})`;

/** Whether a delay must not run up to this timer, because its chip would lose data. */
export const isAtRisk = ({ socket, name }: Timer): boolean => !(socket.chip.mayHurry?.(socket, name) ?? !socket.isHigh);

const NO_TIMERS: readonly Timer[] = [];

export abstract class Time {
  /** For how many ticks ready processes have been held up, while that could make a difference. */
  delayed = 0;
  /** Whether any of that was while another process slept. */
  hasCutSleepShort = false;
  /** Whether a delay has been left out because of `MAX_DELAY`. */
  isLimited = false;
  spared: Spared | undefined = undefined;
  /** The step at which time was last made to pass, or a key was typed. */
  lastPassed = -1;
  protected readonly machine: Simulator;
  protected readonly kernel: Kernel;

  constructor(
    protected readonly run: TimedRun,
    protected readonly assumptions: Assumptions,
  ) {
    this.machine = run.machine;
    this.kernel = run.machine.kernel;
  }

  abstract readonly isLoose: boolean;
  /** Whether the running process can be slow just now. */
  abstract get canDelay(): boolean;
  /** The ways in which time may pass before this process's next call. If all are idle, the program has ended. */
  abstract kindsAt(process: Process): TimeKind[];
  /** Says whether the process then stands at the same point, with another choice to make. */
  abstract pass(kind: TimeKind): boolean;
  /** The choices when all are idle, besides what comes by itself: the next key, or else `passIdly()`. */
  abstract kindsWhenIdle(canType: boolean): TimeKind[];
  abstract passIdly(kind?: TimeKind): void;
  /** What must come some time, if the program runs on. */
  abstract get demands(): TimeKind[];
  /** What the state hash needs besides the countdowns: all that is known of when things are due. */
  abstract get state(): unknown[];
  abstract stateOf(socket: Plugged): unknown[];

  /** A run of a graph is over. This disproves those of the graph's assumptions that it has broken. */
  abstract checkAssumptions(isCut: boolean): void;
  /** The run has failed, and the search is to go on. This rules the run out, by the mildest means that will. */
  tighten?(): void;

  // These four are the machine's events.
  calling?(process: Process, call: Trap): void;
  stepped?(): void;
  ticked?(): void;
  overran?(socket: Plugged): void;
  /** A key is typed while all are idle. */
  typedIdly?(): void;
  /** The graph has found that the run comes back to this state if no interrupt comes. */
  spins?(): void;

  /** In how many ticks the next countdown ends. */
  get countdown(): number {
    const { clock } = this.kernel;
    return Math.min(clock.nextDue - clock.ticks, this.run.keyWait || Infinity);
  }

  /** Whether a tick can do more than pass the processor on: something waits for it, or the program reads the clock. */
  get matters(): boolean {
    return this.countdown < Infinity || !this.assumptions.holds("ignores the clock");
  }

  /** Whether a tick would do nothing but reschedule. */
  get isTickFree(): boolean {
    return !this.matters;
  }

  get timers(): readonly Timer[] {
    return this.machine.bus?.timers.all ?? NO_TIMERS;
  }

  /** Whether a tick would give the processor to another process. */
  protected get hasRival(): boolean {
    const { current, ready, displaced } = this.kernel.scheduler;
    return (ready.top?.key ?? -1) >= current.priority || displaced.length > 0;
  }

  /** Whether a tick before the running process's next call, or after the program's end, could make a difference. */
  protected get tickMatters(): boolean {
    return this.kernel.busy ? this.hasRival || this.matters : this.countdown < Infinity;
  }

  /** Whether an interrupt has been brought in this very step, and is still to be taken. */
  protected get isJustInterrupted(): boolean {
    const { clock, scheduler, interruptPending } = this.kernel;
    return this.lastPassed === clock.steps && interruptPending && scheduler.current.interruptsEnabled;
  }

  /** A tick may come in the same moment as an interrupt that the program raises. But a timer has had its tick. */
  protected get mayTick(): boolean {
    return !this.kernel.interrupts.some(({ entry }) => entry === "timer");
  }

  /** Once a long delay has made the program fail, the search is about shorter ones. */
  protected get limitsDelays(): boolean {
    return this.run.isExhaustive && !this.assumptions.holds("bears long delays");
  }

  protected mayDelay(ticks: number): boolean {
    const isAllowed = ticks === 0 || this.delayed + ticks <= MAX_DELAY || !this.limitsDelays;
    this.isLimited ||= !isAllowed;
    return isAllowed;
  }

  protected spare({ name }: Plugged, { lastSite }: Process, hidesInterrupt: boolean): void {
    if (this.spared && (this.spared.hidesInterrupt || !hidesInterrupt) && (this.spared.site || !lastSite)) return;
    hidesInterrupt ||= Boolean(this.spared?.hidesInterrupt);
    this.spared = { chip: name, site: lastSite as Site | undefined, hidesInterrupt };
  }
}

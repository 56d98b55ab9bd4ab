// One run of a program, with interrupts at chosen calls. All else is left to the machine, so priorities
// and disabled interrupts hold, and the run is one that real hardware could have made.

import type { ScriptStep } from "../devices/tty/script.ts";
import type { Trap } from "../kernel/call.ts";
import type { Watcher } from "../kernel/observer.ts";
import { type Frame, NULL_PID, type Process } from "../kernel/process.ts";
import type { Simulator, StampedInput } from "../machine.ts";
import type { Facts } from "./assumptions.ts";
import { Chips, type Early } from "./chips.ts";

/** To `doze` is to let all the ticks pass until something is due, while all are idle and a key could have come. */
export type Kind = "tick" | "key" | "doze" | Early;

/** An interrupt at one process's nth interruptible call. For the null process, at the nth time that all are idle. */
interface Interrupt {
  pid: number;
  nth: number;
  kind: Kind;
}

/** When all are idle, the next key or tick comes by itself. A schedule lists only those that come sooner. */
export type Schedule = Interrupt[];

/** A place where an interrupt would be taken. `kinds` are those that could make a difference there. */
export interface Point {
  process: Process;
  nth: number;
  kinds: Kind[];
}

/** Decides at each point. It may follow the run as the kernel's watcher does. */
export interface Chooser extends Partial<Watcher> {
  choose(point: Point, trial: Trial): Kind | undefined;
}

/** A run that is `stalled` has not finished, and has nothing to wait for; one that is `waiting` needs another key. */
export type Ending = "finished" | "fault" | "cut" | "stopped" | "waiting" | "stalled";

export class Trial implements Watcher {
  readonly inputs: StampedInput[] = [];
  /** What was chosen, and the cycle of each. */
  readonly schedule: Schedule = [];
  readonly cycles: number[] = [];
  ending: Ending = "stopped";
  /** How many ticks were chosen while a process slept and another could run. */
  haste = 0;
  /** At how many points an interrupt could have made a difference. */
  choices = 0;
  /** How much of the script has been typed. */
  typed = 0;
  /** It is there once the program has used a port. */
  chips: Chips | undefined = undefined;
  /** How many times time has passed for them with all idle. */
  private waits = 0;
  private readonly passed = new Map<number, number>();
  /** The tick before which the next key is not typed. */
  private keyTime = 0;
  private lastTick = -1;
  private hasBegun = false;

  constructor(
    readonly machine: Simulator,
    private readonly script: ScriptStep[],
    private readonly facts: Facts,
    private readonly chooser: Chooser,
  ) {}

  /** Runs to the first fault, or to the end, or for so many steps. */
  run(steps: number): this {
    const { machine } = this;
    machine.onInput = (stamped) => this.inputs.push(stamped);
    machine.haltsAtFault = true;
    machine.kernel.watcher = this;
    this.skipWaits();
    do machine.settle(machine.cycle + steps - this.steps);
    while (!machine.isHalted && this.steps < steps && (machine.finished ? this.whenFinished() : this.whenIdle()));

    if (machine.faultCount > 0) this.ending = "fault";
    else if (machine.isHalted) this.ending = "stopped";
    else if (machine.finished) this.ending = "finished";
    else if (this.steps >= steps) this.ending = "cut";
    else this.ending = this.needsKey ? "waiting" : "stalled";
    return this;
  }

  get steps(): number {
    return this.machine.kernel.clock.steps + this.waits;
  }

  stop(): void {
    this.machine.isHalted = true;
  }

  /** How many ticks must pass before the next key. */
  get keyWait(): number {
    return this.typed < this.script.length ? Math.max(0, this.keyTime - this.machine.kernel.clock.ticks) : 0;
  }

  /** Whether a tick does more than pass the processor on. */
  get ticksCount(): boolean {
    return this.machine.kernel.clock.nextDue < Infinity || this.keyWait > 0 || this.facts.has("reads the clock");
  }

  /** Whether the script has run out, and one of the program's processes is waiting in a window. */
  get needsKey(): boolean {
    const { processes, devtab } = this.machine.kernel;
    const isInWindow = ({ driverCall }: Frame): boolean =>
      driverCall !== undefined && driverCall.device.dev < devtab.fixed && driverCall.device.driver.input !== undefined;
    return (
      this.typed >= this.script.length &&
      [...processes.values()].some((each) => !each.isServer && each.frames.some(isInWindow))
    );
  }

  private get canType(): boolean {
    return this.typed < this.script.length && this.keyWait === 0;
  }

  arrived(process: Process): void {
    const { machine } = this;
    const isIdle = process.pid === NULL_PID;
    // An interrupt while the servers are starting up is no different from one at the program's first call.
    this.hasBegun ||= !process.isServer && !isIdle;
    if (!this.hasBegun || machine.isHalted || (isIdle && !machine.kernel.interruptPending)) return;
    this.chooser.arrived?.(process);
    if (machine.kernel.bus) this.chips ??= new Chips(machine, machine.kernel.bus);
    const early = this.chips?.earlyAt(process) ?? [];
    if (this.chips?.takeTick() && this.tickMatters(process)) {
      this.tick();
      return;
    }
    const isPolling = this.chips?.isPolling(process);
    // With interrupts disabled, a key can matter only if it comes before an interrupt that the process raises.
    if (!process.interruptsEnabled && process.pending?.name !== "interrupt" && early.length === 0) return;
    let kind = this.ask(process, isPolling ? [] : this.kindsAt(process).concat(early));
    for (; kind === "key"; kind = this.ask(process, this.kindsAt(process))) this.type();
    if (kind === "tick" && machine.kernel.clock.sleepers.top) this.haste++;
    if (kind === "tick") this.tick();
    else if (kind) this.chips?.hurry(kind as Early);
  }

  private tick(): void {
    this.lastTick = this.machine.cycle;
    this.machine.input({ kind: "tick", count: 1 });
  }

  /** Counts a mark at which the running process has not stopped, just as if it had. */
  pass(): void {
    const { scheduler, clock } = this.machine.kernel;
    const { pid } = scheduler.current;
    this.passed.set(pid, (this.passed.get(pid) ?? 0) + 1);
    clock.count();
  }

  resuming(process: Process, frame: Frame): void {
    this.chips?.answered(frame.call, process.answer);
    if (this.hasBegun && !this.machine.isHalted) this.chooser.resuming?.(process, frame);
  }

  performing(process: Process, call: Trap): void {
    if (!this.hasBegun || this.machine.isHalted) return;
    const { name } = call;
    const seesSleeper = name === "proctab" && this.machine.kernel.clock.sleepers.top;
    if (name === "uptime" || name === "timeofday" || seesSleeper) this.facts.add("reads the clock");
    if (name === "interrupt") this.facts.add("raises interrupts");
    this.chips?.performing(process, call);
    this.chooser.performing?.(process, call);
  }

  /** A tick that nobody waits for, reads, or gets the processor by, changes nothing. */
  private tickMatters({ priority }: Process): boolean {
    const { ready, displaced } = this.machine.kernel.scheduler;
    return (ready.top?.key ?? -1) >= priority || displaced.length > 0 || this.ticksCount;
  }

  private kindsAt(process: Process): Kind[] {
    const { interrupts } = this.machine.kernel;
    const isRaising = process.pending?.name === "interrupt" && this.lastTick !== this.machine.cycle;
    if (!process.interruptsEnabled) return this.canType && isRaising ? ["key"] : [];
    const kinds: Kind[] = this.tickMatters(process) ? ["tick"] : [];
    // A key that comes behind another interrupt may as well come after its handler.
    if (this.canType && interrupts.length === 0) kinds.push("key");
    return kinds;
  }

  /** A key comes before a tick, unless the schedule says otherwise. Returns false if nothing is left to come. */
  private whenIdle(): boolean {
    const { clock, scheduler } = this.machine.kernel;
    const { canType } = this;
    const quiet = Math.min(clock.nextDue - clock.ticks, this.keyWait || Infinity);
    const isAwaited = quiet < Infinity || this.machine.awaitsChip;
    if (!canType && !isAwaited) return false;
    const kinds: Kind[] = canType && isAwaited ? ["doze"] : [];
    if (canType && quiet > 1 && this.ticksCount) kinds.push("tick");
    this.chooser.arrived?.(scheduler.idle);
    const kind = this.ask(scheduler.idle, kinds);
    if (this.machine.isHalted) return false;
    if (canType && !kind) this.type();
    else if (this.chips && kind !== "tick") {
      this.waits++;
      this.chips.passTime(quiet, this.ticksCount);
    } else this.machine.input({ kind: "tick", count: kind === "tick" ? 1 : quiet });
    return true;
  }

  /** An interrupt may have come in the program's last cycle. Returns false if none has. */
  private whenFinished(): boolean {
    const { clock, scheduler } = this.machine.kernel;
    const kinds: Kind[] = clock.nextDue < Infinity ? ["tick"] : [];
    if (this.canType) kinds.push("key");
    this.chooser.arrived?.(scheduler.idle);
    const kind = kinds.length > 0 ? this.ask(scheduler.idle, kinds) : undefined;
    if (kind === "key") this.type();
    if (kind === "tick") this.machine.input({ kind, count: 1 });
    return kind !== undefined;
  }

  private ask(process: Process, kinds: Kind[]): Kind | undefined {
    const { pid } = process;
    const nth = this.passed.get(pid) ?? 0;
    if (kinds.length > 0) this.choices++;
    const kind = this.chooser.choose({ process, nth, kinds }, this);
    if (kind) {
      this.schedule.push({ pid, nth, kind });
      this.cycles.push(this.machine.cycle);
    }
    // An interrupted call is still to be made, and may be interrupted again.
    if (!kind || pid === NULL_PID) this.passed.set(pid, nth + 1);
    return kind;
  }

  private type(): void {
    const step = this.script[this.typed++];
    if (step?.kind === "key") this.machine.input(step);
    this.skipWaits();
  }

  private skipWaits(): void {
    this.keyTime = this.machine.kernel.clock.ticks;
    for (let step = this.script[this.typed]; step?.kind === "wait"; step = this.script[++this.typed])
      this.keyTime += step.ticks;
  }
}

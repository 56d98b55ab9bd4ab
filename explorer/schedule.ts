// One run of a program, with interrupts at chosen calls. All else is left to the machine, so priorities
// and disabled interrupts hold, and the run is one that real hardware could have made.

import type { ScriptStep } from "../devices/tty/script.ts";
import type { Trap } from "../kernel/call.ts";
import type { Watcher } from "../kernel/observers.ts";
import { type Frame, NULL_PID, type Process } from "../kernel/process.ts";
import type { Simulator, StampedInput } from "../machine.ts";
import type { Facts } from "./facts.ts";

/** To `doze` is to let all the ticks pass until something is due, while all are idle and a key could have come. */
export type Kind = "tick" | "key" | "doze";

/** An interrupt at one process's nth interruptible call. For the null process, at the nth time that all are idle. */
export interface Interrupt {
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

  /** Runs to the first fault, or to the end, or for `steps` cycles. */
  run(steps: number): this {
    const { machine } = this;
    machine.onInput = (stamped) => this.inputs.push(stamped);
    machine.haltsAtFault = true;
    machine.kernel.watcher = this;
    this.skipWaits();
    do machine.settle(steps);
    while (!machine.isHalted && machine.cycle < steps && (machine.finished ? this.whenFinished() : this.whenIdle()));

    if (machine.faultCount > 0) this.ending = "fault";
    else if (machine.isHalted) this.ending = "stopped";
    else if (machine.finished) this.ending = "finished";
    else if (machine.cycle >= steps) this.ending = "cut";
    else this.ending = this.needsKey ? "waiting" : "stalled";
    return this;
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
    if (!this.hasBegun || machine.isHalted || (isIdle && machine.kernel.interrupts.length === 0)) return;
    this.chooser.arrived?.(process);
    // With interrupts disabled, all that can matter is whether a key comes before an interrupt that the process raises.
    if (!process.interruptsEnabled && process.pending?.name !== "interrupt") return;
    let kind = this.ask(process, this.kindsAt(process));
    for (; kind === "key"; kind = this.ask(process, this.kindsAt(process))) this.type();
    if (kind !== "tick") return;
    this.lastTick = machine.cycle;
    if (machine.kernel.clock.sleepers.top) this.haste++;
    machine.input({ kind, count: 1 });
  }

  /** Counts a mark at which the running process has not stopped, just as if it had. */
  pass(): void {
    const { scheduler, clock } = this.machine.kernel;
    const { pid } = scheduler.current;
    this.passed.set(pid, (this.passed.get(pid) ?? 0) + 1);
    clock.count();
  }

  resuming(process: Process, frame: Frame): void {
    if (this.hasBegun && !this.machine.isHalted) this.chooser.resuming?.(process, frame);
  }

  performing(process: Process, call: Trap): void {
    if (!this.hasBegun || this.machine.isHalted) return;
    const { name } = call;
    const seesSleeper = name === "proctab" && this.machine.kernel.clock.sleepers.top;
    if (name === "uptime" || name === "timeofday" || seesSleeper) this.facts.add("reads the clock");
    this.chooser.performing?.(process, call);
  }

  private kindsAt({ interruptsEnabled, priority }: Process): Kind[] {
    const { scheduler, interrupts } = this.machine.kernel;
    if (!interruptsEnabled) return this.canType && this.lastTick !== this.machine.cycle ? ["key"] : [];
    // A tick that nobody waits for, reads, or gets the processor by, changes nothing.
    const matters = (scheduler.ready.top?.key ?? -1) >= priority || scheduler.displaced.length > 0 || this.ticksCount;
    const kinds: Kind[] = matters ? ["tick"] : [];
    // A key that comes behind another interrupt may as well come after its handler.
    if (this.canType && interrupts.length === 0) kinds.push("key");
    return kinds;
  }

  /** A key comes before a tick, unless the schedule says otherwise. Returns false if nothing is left to come. */
  private whenIdle(): boolean {
    const { clock, scheduler } = this.machine.kernel;
    const { canType } = this;
    const quiet = Math.min(clock.nextDue - clock.ticks, this.keyWait || Infinity);
    if (!canType && quiet === Infinity) return false;
    const kinds: Kind[] = canType && quiet < Infinity ? ["doze"] : [];
    if (canType && quiet > 1 && this.ticksCount) kinds.push("tick");
    this.chooser.arrived?.(scheduler.idle);
    const kind = this.ask(scheduler.idle, kinds);
    if (this.machine.isHalted) return false;
    if (canType && !kind) this.type();
    else this.machine.input({ kind: "tick", count: kind === "tick" ? 1 : quiet });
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

export function following(schedule: Schedule): Chooser {
  const left = [...schedule];
  return {
    choose({ process: { pid }, nth, kinds }) {
      const index = left.findIndex((each) => each.pid === pid && each.nth === nth && kinds.includes(each.kind));
      return index < 0 ? undefined : left.splice(index, 1)[0]?.kind;
    },
  };
}

/** Adds the ticks that a real clock would give: nobody keeps the processor for more than `slice` points. */
export function fairly(chooser: Chooser, slice: number): Chooser {
  let inARow = 0;
  return {
    choose(point, trial) {
      const isOverdue = ++inARow > slice && point.kinds.includes("tick");
      const kind = chooser.choose(point, trial) ?? (isOverdue ? "tick" : undefined);
      if (kind || point.process.pid === NULL_PID) inARow = 0;
      return kind;
    },
  };
}

// One run of a program, with interrupts at chosen calls. All else is left to the machine, so priorities and disabled
// interrupts hold. A machine with a clock runs in real time, and one without in loose time; see time/time.ts.

import type { ScriptStep } from "../devices/tty/script.ts";
import type { BusObserver } from "../hardware/observer.ts";
import type { Plugged } from "../hardware/socket.ts";
import type { Trap } from "../kernel/call.ts";
import { has } from "../kernel/effects.ts";
import type { Observer } from "../kernel/observer.ts";
import { type DriverCall, type Frame, NULL_PID, type Process } from "../kernel/process.ts";
import type { Simulator, StampedInput } from "../machine.ts";
import type { Assumptions } from "./assumptions.ts";
import { memoryOf } from "./memory.ts";
import { checkWhatItAsks, checkWhereItPrints, isOnlyPrinted } from "./printing.ts";
import { LooseTime } from "./time/loose.ts";
import { RealTime } from "./time/real.ts";
import type { Time, TimeKind } from "./time/time.ts";

export type InterruptKind = TimeKind | "key";

/** An interrupt at one process's nth interruptible call. For the null process, at the nth time that all are idle. */
export interface Interrupt {
  pid: number;
  nth: number;
  kind: InterruptKind;
  /** Only in loose time: it came so many steps after that call, where no process could be slow. */
  lead?: number;
}

/** Ticks and chips' events come by themselves, and so does a key when all are idle. A schedule lists what is forced. */
export type Schedule = Interrupt[];

/** A place where an interrupt would be taken. `kinds` are the interrupts that could make a difference there. */
export interface Point {
  process: Process;
  nth: number;
  kinds: InterruptKind[];
}

/** Decides at each point whether an interrupt comes. It also hears these three of the kernel's events. */
export interface Chooser extends Pick<Observer, "arrived" | "resuming" | "calling"> {
  choose(point: Point, trial: Trial): InterruptKind | undefined;
  /** Set if it is part of a search that makes every choice in turn. Only such a search rests on assumptions about time. */
  readonly isExhaustive?: boolean;
}

export type Ending =
  | "finished"
  | "fault"
  /** It had not ended at the limit of steps. */
  | "cut"
  /** The chooser had seen enough. */
  | "stopped"
  /** It needs a key, and the script has run out. */
  | "waiting"
  /** It has not finished, and nothing is left that could wake it. */
  | "stalled";

export class Trial implements BusObserver {
  readonly inputs: StampedInput[] = [];
  /** The interrupts that were chosen, and the step of the machine's clock at which each was. */
  readonly schedule: Schedule = [];
  readonly chosenAt: number[] = [];
  readonly time: Time;
  ending: Ending = "stopped";
  /** In a run that shows starvation, the step of the machine's clock from which the rest can repeat for ever. */
  repeatsFrom: number | undefined = undefined;
  /** The step at which the run will be cut. */
  maxSteps = 0;
  /** At how many points an interrupt could have made a difference. */
  choices = 0;
  /** How many steps of the key script have been taken. */
  typed = 0;
  /** How many times all were idle and time passed for a chip. Each counts as a step, so that such a run is cut too. */
  private waitsForChips = 0;
  /** For each process, how many points it has passed. */
  private readonly passed = new Map<number, number>();
  /** The last point at which a process could be slow. */
  private readonly open = { pid: NULL_PID, nth: 0, step: 0 };
  /** The tick before which the next key is not typed. */
  private keyTime = 0;
  /** The step at which a tick was last chosen. */
  private lastTick = -1;
  private hasBegun = false;

  constructor(
    readonly machine: Simulator,
    private readonly script: ScriptStep[],
    private readonly assumptions: Assumptions,
    private readonly chooser: Chooser,
  ) {
    const isLoose = machine.kernel.clock.cyclesPerTick === Infinity;
    this.time = isLoose ? new LooseTime(this, assumptions) : new RealTime(this, assumptions);
    machine.onInput = (stamped) => this.inputs.push(stamped);
    machine.haltsAtFault = true;
    const memory = memoryOf(machine);
    if (memory) memory.assumptions = assumptions;
    machine.diagnosis.observers.add(this);
    this.skipWaits();
  }

  /** Runs to the first fault, or to the end, or up to so many steps in all. A run that was cut can be run on. */
  run(steps: number): this {
    const { machine } = this;
    this.maxSteps = steps;
    while (!machine.isHalted && this.steps < steps) {
      if (machine.busy) machine.settle(Infinity, steps - this.waitsForChips);
      else if (!(machine.finished ? this.whenFinished() : this.whenIdle())) break;
    }

    if (machine.faultCount > 0) this.ending = "fault";
    else if (machine.isHalted) this.ending = "stopped";
    // A handler that is still running after the program's end may yet fail.
    else if (machine.finished && !machine.busy) this.ending = "finished";
    else if (this.steps >= steps) this.ending = "cut";
    else this.ending = this.needsKey ? "waiting" : "stalled";
    if (this.isExhaustive) this.time.checkAssumptions(this.ending === "cut" && steps > 0);
    return this;
  }

  get steps(): number {
    return this.machine.kernel.clock.steps + this.waitsForChips;
  }

  stop(): void {
    this.machine.isHalted = true;
  }

  /** How many ticks must pass before the next key. */
  get keyWait(): number {
    return this.typed < this.script.length ? Math.max(0, this.keyTime - this.machine.kernel.clock.ticks) : 0;
  }

  get isExhaustive(): boolean {
    return Boolean(this.chooser.isExhaustive);
  }

  get hasKeyWaits(): boolean {
    return this.script.some(({ kind }) => kind === "wait");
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

  get hasKeysLeft(): boolean {
    return this.typed < this.script.length;
  }

  private get canType(): boolean {
    return this.hasKeysLeft && this.keyWait === 0;
  }

  // The machine's events

  arrived(process: Process): void {
    const { machine } = this;
    const { kernel } = machine;
    // The kernel will take the pending tick, and come here again.
    if (kernel.clock.pendingTicks > 0 && process.interruptsEnabled) return;
    const isIdle = process.pid === NULL_PID;
    // An interrupt while the servers are starting up is no different from one at the program's first call.
    this.hasBegun ||= !process.isServer && !isIdle;
    if (!this.hasBegun || machine.isHalted || (isIdle && !kernel.interruptPending)) return;
    this.chooser.arrived?.(process);
    while (!machine.isHalted) {
      const kinds = this.kindsAt(process);
      if (!process.interruptsEnabled && kinds.length === 0 && !isRaising(process)) return;
      const kind = this.ask(process, kinds);
      if (kind === "tick" || kind?.startsWith("wake")) this.lastTick = kernel.clock.steps;
      if (kind === "key") this.type();
      else if (!kind || !this.time.pass(kind)) return;
    }
  }

  resuming(process: Process, frame: Frame): void {
    if (this.hasBegun && !this.machine.isHalted) this.chooser.resuming?.(process, frame);
  }

  calling(process: Process, call: Trap): void {
    if (!this.hasBegun || this.machine.isHalted) return;
    // The process table says at which tick each sleeper will wake, which gives the time away.
    const seesSleeper = call.name === "proctab" && this.machine.kernel.clock.sleepers.top;
    const readsClock = has(call, "reads the clock") && !isOnlyPrinted(call, this.assumptions);
    if (readsClock || seesSleeper) this.assumptions.disprove("ignores the clock");
    checkWhatItAsks(call, this.machine.kernel.devtab, this.assumptions);
    if (has(call, "raises an interrupt")) this.assumptions.disprove("raises no interrupt");
    this.time.calling?.(process, call);
    this.chooser.calling?.(process, call);
  }

  entering(process: Process, { device }: DriverCall): void {
    checkWhereItPrints(process, device, this.assumptions);
  }

  stepped(): void {
    this.time.stepped?.();
  }

  ticked(): void {
    this.time.ticked?.();
  }

  overran(socket: Plugged): void {
    this.time.overran?.(socket);
  }

  /** Counts a mark that the running process has skipped, just as if it had stopped there. */
  countSkippedMark(): void {
    const { scheduler, clock } = this.machine.kernel;
    const { pid, interruptsEnabled } = scheduler.current;
    if (interruptsEnabled) this.passed.set(pid, (this.passed.get(pid) ?? 0) + 1);
    clock.count();
  }

  // The choices

  private kindsAt(process: Process): InterruptKind[] {
    const kinds: InterruptKind[] = this.time.kindsAt(process);
    if (!this.canType) return kinds;
    const { interrupts, clock } = this.machine.kernel;
    // A key that is queued behind another interrupt may as well come after that one's handler. With interrupts
    // disabled, a key can matter only if it comes before an interrupt that the process raises.
    const matters = process.interruptsEnabled
      ? interrupts.length === 0
      : isRaising(process) && this.lastTick !== clock.steps;
    if (matters) kinds.push("key");
    return kinds;
  }

  /** A key comes first, unless the schedule says otherwise. Returns false if nothing is left to come. */
  private whenIdle(): boolean {
    const { machine, canType, time } = this;
    const { idle } = machine.kernel.scheduler;
    if (!canType && time.countdown === Infinity && !machine.awaitsChip) return false;
    this.chooser.arrived?.(idle);
    const kind = this.ask(idle, time.kindsWhenIdle(canType)) as TimeKind | undefined;
    if (machine.isHalted) return false;
    if (canType && !kind) {
      time.typedIdly?.();
      this.type();
    } else {
      if (time.timers.length > 0) this.waitsForChips++;
      time.passIdly(kind);
    }
    return true;
  }

  /** An interrupt may have come in the program's last cycle, and its handler may fail. Returns false if none has come. */
  private whenFinished(): boolean {
    const { idle } = this.machine.kernel.scheduler;
    this.chooser.arrived?.(idle);
    const kinds = this.kindsAt(idle);
    const kind = kinds.length > 0 ? this.ask(idle, kinds) : undefined;
    if (kind === "key") this.type();
    else if (kind) this.time.pass(kind);
    return kind !== undefined;
  }

  private ask(process: Process, kinds: InterruptKind[]): InterruptKind | undefined {
    const { pid, interruptsEnabled } = process;
    const { open, machine } = this;
    const step = machine.kernel.clock.steps;
    const nth = this.passed.get(pid) ?? 0;
    if (interruptsEnabled && !machine.kernel.interruptPending) [open.pid, open.nth, open.step] = [pid, nth, step];
    if (kinds.length > 0) this.choices++;
    const kind = this.chooser.choose({ process, nth, kinds }, this);
    if (kind) {
      const isLate = kind === "count" || (kind.startsWith("chip") && open.step < step);
      this.schedule.push(isLate ? { pid: open.pid, nth: open.nth, kind, lead: step - open.step } : { pid, nth, kind });
      this.chosenAt.push(step);
    }
    // An interrupted call is still to be made, and may be interrupted again.
    if (pid === NULL_PID || (!kind && (interruptsEnabled || isRaising(process)))) this.passed.set(pid, nth + 1);
    return kind;
  }

  private type(): void {
    const step = this.script[this.typed++];
    this.time.lastPassed = this.machine.kernel.clock.steps;
    if (step?.kind === "key") this.machine.input(step);
    this.skipWaits();
  }

  /** Takes the script's waits up to its next key, and sets that key's time from them. */
  private skipWaits(): void {
    this.keyTime = this.machine.kernel.clock.ticks;
    for (let step = this.script[this.typed]; step?.kind === "wait"; step = this.script[++this.typed])
      this.keyTime += step.ticks;
  }
}

function isRaising({ pending }: Process): boolean {
  return pending !== undefined && has(pending, "raises an interrupt");
}

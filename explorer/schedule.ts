// One run of a program, with interrupts at chosen calls. All else is left to the machine, so priorities
// and disabled interrupts hold, and the run is one that real hardware could have made.

import type { ScriptStep } from "../devices/tty/script.ts";
import type { Trap } from "../kernel/call.ts";
import { has } from "../kernel/effects.ts";
import type { Observer } from "../kernel/observer.ts";
import { type DriverCall, type Frame, NULL_PID, type Process } from "../kernel/process.ts";
import type { Simulator, StampedInput } from "../machine.ts";
import type { Assumptions } from "./assumptions.ts";
import { Chips, type Early } from "./chips.ts";
import { memoryOf } from "./memory.ts";
import { checkWhatItAsks, checkWhereItPrints, isOnlyPrinted } from "./printing.ts";

/** `wait` is for when all are idle and a key could come. It holds the key back until a sleeper or a chip has acted. */
export type InterruptKind = "tick" | "key" | "wait" | Early;

/** An interrupt at one process's nth interruptible call. For the null process, at the nth time that all are idle. */
interface Interrupt {
  pid: number;
  nth: number;
  kind: InterruptKind;
}

/** When all are idle, the next key or tick comes by itself. A schedule lists only the interrupts that come sooner. */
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

export class Trial implements Observer {
  readonly inputs: StampedInput[] = [];
  /** The interrupts that were chosen, and the cycle of each. */
  readonly schedule: Schedule = [];
  readonly cycles: number[] = [];
  ending: Ending = "stopped";
  /** How many ticks were chosen while one process slept and another could run. Each makes the sleep shorter. */
  earlyTicks = 0;
  /** At how many points an interrupt could have made a difference. */
  choices = 0;
  /** How many steps of the key script have been taken. */
  typed = 0;
  /** There is none until the program uses a port. */
  chips: Chips | undefined = undefined;
  /** How many times all were idle and time passed for a chip. Each counts as a step, so that such a run is cut too. */
  private waitsForChips = 0;
  /** For each process, how many points it has passed. */
  private readonly passed = new Map<number, number>();
  /** The tick before which the next key is not typed. */
  private keyTime = 0;
  /** The cycle in which a tick was last raised. */
  private lastTick = -1;
  private hasBegun = false;

  constructor(
    readonly machine: Simulator,
    private readonly script: ScriptStep[],
    private readonly assumptions: Assumptions,
    private readonly chooser: Chooser,
  ) {}

  /** Runs to the first fault, or to the end, or for so many steps. */
  run(steps: number): this {
    const { machine } = this;
    machine.onInput = (stamped) => this.inputs.push(stamped);
    machine.haltsAtFault = true;
    const memory = memoryOf(machine);
    if (memory) memory.assumptions = this.assumptions;
    machine.diagnosis.observers.add(this);
    this.skipWaits();
    do machine.settle(machine.cycle + steps - this.steps);
    while (!machine.isHalted && this.steps < steps && (machine.finished ? this.whenFinished() : this.whenIdle()));

    if (machine.faultCount > 0) this.ending = "fault";
    else if (machine.isHalted) this.ending = "stopped";
    // A handler that is still running after the program's end may yet fail.
    else if (machine.finished && !machine.busy) this.ending = "finished";
    else if (this.steps >= steps) this.ending = "cut";
    else this.ending = this.needsKey ? "waiting" : "stalled";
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

  /** Whether a tick can do more than pass the processor on: something waits for it, or the program reads the clock. */
  get timeMatters(): boolean {
    const { nextDue } = this.machine.kernel.clock;
    return nextDue < Infinity || this.keyWait > 0 || !this.assumptions.holds("ignores the clock");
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

  arrived(process: Process): void {
    const { machine } = this;
    // The kernel will take the pending tick, and come here again.
    if (machine.kernel.clock.pendingTicks > 0) return;
    const isIdle = process.pid === NULL_PID;
    // An interrupt while the servers are starting up is no different from one at the program's first call.
    this.hasBegun ||= !process.isServer && !isIdle;
    if (!this.hasBegun || machine.isHalted || (isIdle && !machine.kernel.interruptPending)) return;
    this.chooser.arrived?.(process);
    if (machine.bus) this.chips ??= new Chips(machine, machine.bus);
    const early = this.chips?.earlyAt(process) ?? [];
    if (this.chips?.takeTick() && this.tickMatters(process)) {
      this.tick();
      return;
    }
    const isPolling = this.chips?.isPolling(process);
    // With interrupts disabled, a key can matter only if it comes before an interrupt that the process raises.
    if (!process.interruptsEnabled && !isRaising(process) && early.length === 0) return;
    let kind = this.ask(process, isPolling ? [] : this.kindsAt(process).concat(early));
    for (; kind === "key"; kind = this.ask(process, this.kindsAt(process))) this.type();
    if (kind === "tick" && machine.kernel.clock.sleepers.top) this.earlyTicks++;
    if (kind === "tick") this.tick();
    else if (kind) this.chips?.fireEarly(kind as Early);
  }

  private tick(): void {
    this.lastTick = this.machine.cycle;
    this.machine.input({ kind: "tick", count: 1 });
  }

  /** Counts a mark that the running process has skipped, just as if it had stopped there. */
  countSkippedMark(): void {
    const { scheduler, clock } = this.machine.kernel;
    const { pid } = scheduler.current;
    this.passed.set(pid, (this.passed.get(pid) ?? 0) + 1);
    clock.count();
  }

  resuming(process: Process, frame: Frame): void {
    this.chips?.answered(frame.call, process.answer);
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
    this.chips?.calling(process, call);
    this.chooser.calling?.(process, call);
  }

  entering(process: Process, { device }: DriverCall): void {
    checkWhereItPrints(process, device, this.assumptions);
  }

  /** A tick changes nothing unless time matters, or it gives the processor to another process. */
  private tickMatters({ priority }: Process): boolean {
    const { ready, displaced } = this.machine.kernel.scheduler;
    return (ready.top?.key ?? -1) >= priority || displaced.length > 0 || this.timeMatters;
  }

  private kindsAt(process: Process): InterruptKind[] {
    const { interrupts } = this.machine.kernel;
    if (!process.interruptsEnabled)
      return this.canType && isRaising(process) && this.lastTick !== this.machine.cycle ? ["key"] : [];
    const kinds: InterruptKind[] = this.tickMatters(process) ? ["tick"] : [];
    // A key that is queued behind another interrupt may as well come after that one's handler.
    if (this.canType && interrupts.length === 0) kinds.push("key");
    return kinds;
  }

  /** A key comes before a tick, unless the schedule says otherwise. Returns false if nothing is left to come. */
  private whenIdle(): boolean {
    const { clock, scheduler } = this.machine.kernel;
    const { canType } = this;
    const ticksToWait = Math.min(clock.nextDue - clock.ticks, this.keyWait || Infinity);
    const isAwaited = ticksToWait < Infinity || this.machine.awaitsChip;
    if (!canType && !isAwaited) return false;
    const kinds: InterruptKind[] = canType && isAwaited ? ["wait"] : [];
    if (canType && ticksToWait > 1 && this.timeMatters) kinds.push("tick");
    this.chooser.arrived?.(scheduler.idle);
    const kind = this.ask(scheduler.idle, kinds);
    if (this.machine.isHalted) return false;
    if (canType && !kind) this.type();
    else if (this.chips && kind !== "tick") {
      this.waitsForChips++;
      this.chips.passTime(ticksToWait, this.timeMatters);
    } else this.machine.input({ kind: "tick", count: kind === "tick" ? 1 : ticksToWait });
    return true;
  }

  /** An interrupt may have come in the program's last cycle, and its handler may fail. Returns false if none has come. */
  private whenFinished(): boolean {
    const { clock, scheduler } = this.machine.kernel;
    const kinds: InterruptKind[] = clock.nextDue < Infinity ? ["tick"] : [];
    if (this.canType) kinds.push("key");
    this.chooser.arrived?.(scheduler.idle);
    const kind = kinds.length > 0 ? this.ask(scheduler.idle, kinds) : undefined;
    if (kind === "key") this.type();
    if (kind === "tick") this.machine.input({ kind, count: 1 });
    return kind !== undefined;
  }

  private ask(process: Process, kinds: InterruptKind[]): InterruptKind | undefined {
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

// Notes tell of mistakes that would otherwise pass in silence, such as a call that failed for a bad argument.
// A note is not a fault: the run, its screen and its exit status are the same with notes as without.

import { SERINFO } from "../devices/serial/functions.ts";
import { TCINFO } from "../devices/tty/functions.ts";
import { busOf } from "../hardware/bus.ts";
import type { Trap } from "../kernel/call.ts";
import { SYSERR } from "../kernel/constants.ts";
import type { Driver } from "../kernel/devtab.ts";
import { type Param, paramsOf } from "../kernel/effects.ts";
import type { Observer } from "../kernel/observer.ts";
import type { Frame, Process } from "../kernel/process.ts";
import { MISUSES, type ReasonCode, type Refusal } from "../kernel/reasons.ts";
import { findBreak } from "./breaks.ts";
import { cureOf } from "./cures.ts";
import type { Diagnosis } from "./diagnosis.ts";
import { nameAndPlace } from "./faults.ts";
import { misspeltEntries } from "./spelling.ts";
import { type Locate, stackOf } from "./stacks.ts";

const MAX_NOTES = 100;
/** How many places are looked up in one run. */
const MAX_STACKS = 10_000;

/** A -1 for one of these parameters is a wrong number. For any other, it is the `SYSERR` of an earlier call. */
const QUANTITIES: (Param | undefined)[] = ["count", "n", "seconds", "ticks", "priority"];

/** Our own code asks a device what it is by trying these functions, so their failure is no mistake. */
const PROBES: unknown[] = [TCINFO, SERINFO];

export interface Note {
  cycle: number;
  /** `file:line`. */
  where: string;
  /** The mistake and its cure. */
  message: string;
  /** The process, the place and the message. */
  text: string;
  /** Why the call failed, if the note is about a failed call. */
  code?: ReasonCode;
}

/** A part of a language that watches for mistakes of its own, and adds notes about them. */
export interface NoteSource {
  /** A note has just been made about a call that was given this value, so the value needs no other. */
  explained(value: unknown): void;
  /** The run is over. These processes have failed. */
  conclude(faultyPids: number[]): void;
}

/** As much of a machine as the notes need. */
interface Diagnosed {
  readonly diagnosis: Diagnosis;
  readonly finished: boolean;
}

export function notesOf(machine: Diagnosed): Notes | undefined {
  return machine.diagnosis.notes;
}

export class Notes implements Observer {
  readonly all: Note[] = [];
  readonly sources: NoteSource[] = [];
  private machine: Diagnosed | undefined;
  /** For each stack that has been seen, whether it has a line of the user's. */
  private readonly stacks = new Map<string, boolean>();
  /** For each process, a misuse whose `SYSERR` has not yet come back to the user's code. */
  private readonly misuses = new WeakMap<Process, Refusal>();
  private hasAnyFailed = false;
  private hasMisspelling = false;
  private hasToldOfDisabled = false;

  constructor(private readonly locate: Locate) {}

  /** The notes are made before the machine, because the top of a file runs first and may need one. */
  watch(machine: Diagnosed): void {
    this.machine = machine;
    machine.diagnosis.notes = this;
    machine.diagnosis.observers.add(this);
  }

  get running(): Process | undefined {
    return this.machine?.diagnosis.kernel.scheduler.current;
  }

  /** A line gets at most one note. Returns false if the stack has no line of the user's. */
  add(message: string, stack: string, process = this.running, code?: ReasonCode): boolean {
    const known = this.stacks.get(stack);
    if (known !== undefined || this.all.length >= MAX_NOTES || this.stacks.size >= MAX_STACKS) return known ?? true;
    const where = this.locate(stack);
    this.stacks.set(stack, where !== undefined);
    if (where !== undefined) this.addAt(where, message, process, code);
    return where !== undefined;
  }

  refused(process: Process, refusal: Refusal): void {
    const { code, text } = refusal;
    // The wait may be deep inside a driver of ours, which will not pass the failure on. So it gets its note at once.
    if (code === "handler would block")
      this.add(`${text}, so it went straight on. Let it signal a process, and that one wait`, stackOf(process));
    else if (MISUSES.some((misuse) => misuse === code)) this.misuses.set(process, refusal);
  }

  /** A `SYSERR` comes back through the drivers one frame at a time. The first frame that is the user's gets the note. */
  resuming(process: Process, { call }: Frame): void {
    if (process.answer !== SYSERR) return;
    const misuse = this.misuses.get(process);
    const isProbe = call?.name === "control" && !call.site && PROBES.includes(call.args[1]);
    // If a driver of ours has dealt with the misuse, the process has another reason by now.
    if (call && !isProbe && misuse && misuse.text === process.reason) {
      if (this.isSequel(call, misuse) || this.tell(process, call, misuse)) this.misuses.delete(process);
    }
    this.hasAnyFailed ||= call?.site !== undefined || process.frames.length === 1;
  }

  installing(process: Process, driver: Driver<unknown>): void {
    const pairs = misspeltEntries(driver);
    if (pairs.length === 0) return;
    this.hasMisspelling = true;
    const [given, meant] = [0, 1].map((side) => pairs.map((pair) => pair[side]).join(" and "));
    const aside = meant === "irq" && given !== "IRQ" ? " for a chip's line, or input for interrupt()" : "";
    this.add(
      `the kernel will never call ${given} in the driver ${driver.name}: write ${meant}${aside}`,
      stackOf(process, 1),
    );
  }

  /** Call this whenever the machine has been stopped from outside. It notes interrupts disabled for `minTicks` or more. */
  lookForDisabled(minTicks: number): void {
    const ticks = this.machine?.diagnosis.kernel.clock.pendingTicks ?? 0;
    const process = this.running;
    if (ticks < minTicks || !process || process.interruptsEnabled || this.hasToldOfDisabled) return;
    const cure = process.inDriver ? "wait on a semaphore, or enable them" : "end what disable began with restore";
    const what = `interrupts have been disabled for ${ticks === 1 ? "a tick" : `${ticks} ticks`}, so the clock and the keyboard stand still`;
    const { length } = this.all;
    this.add(`${what}: ${cure}`, stackOf(process));
    this.hasToldOfDisabled = this.all.length > length;
  }

  /**
   * Notes a chip whose interrupts cannot get through. While other processes run, that makes no deadlock. The handler
   * must have been silent for `minTicks`, because a right driver may mask its line, or put off its EOI, for a while.
   */
  lookForBreaks(minTicks: number): void {
    if (!this.machine || this.machine.finished) return;
    const { diagnosis } = this.machine;
    const bus = busOf(diagnosis.kernel);
    if (!bus || diagnosis.faultCount > 0 || !this.running?.interruptsEnabled) return;
    const { cycle, cyclesPerTick } = diagnosis.kernel.clock;
    for (const socket of bus.sockets.slice(1)) {
      const silence = cycle - (diagnosis.clues.lastHandled.get(socket.line ?? -1)?.cycle ?? 0);
      const found = silence >= minTicks * cyclesPerTick ? findBreak(diagnosis, bus, socket) : undefined;
      if (found?.isSure && found.where) this.addAt(found.where, found.text);
    }
  }

  /** Call this when the run is over. */
  conclude(): Note[] {
    const faultyPids = this.machine?.diagnosis.faults.map(({ pid }) => pid) ?? [];
    if (this.machine?.finished || faultyPids.length > 0) for (const source of this.sources) source.conclude(faultyPids);
    return this.all;
  }

  private addAt(where: string, message: string, process?: Process, code?: ReasonCode): void {
    if (this.all.length >= MAX_NOTES || this.all.some((note) => note.where === where)) return;
    const text = `${process ? nameAndPlace(process, where) : where}: ${message}`;
    this.all.push({ cycle: this.machine?.diagnosis.kernel.clock.cycle ?? 0, where, message, text, code });
  }

  /** Whether the misuse only follows from an earlier failure, which has had its note or needed none. */
  private isSequel(call: Trap, { entry }: Refusal): boolean {
    if (this.hasMisspelling && entry) return true;
    const params = paramsOf(call);
    return this.hasAnyFailed && call.args.some((arg, index) => arg === SYSERR && !QUANTITIES.includes(params[index]));
  }

  private tell(process: Process, call: Trap, misuse: Refusal): boolean {
    for (const arg of call.args) for (const source of this.sources) source.explained(arg);
    const problem = `${call.name === "fail" ? "the call" : call.name} failed: ${misuse.text}`;
    const cure = cureOf(call, misuse);
    const message = cure ? `${problem}. ${cure}` : problem;
    return this.add(message, call.site?.stack ?? stackOf(process, 1), process, misuse.code);
  }
}

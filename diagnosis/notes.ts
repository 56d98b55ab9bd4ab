// Notes tell of mistakes that would otherwise pass in silence. They are no faults: the run, its screen and its
// exit status are the same with them as without.

import { SERINFO } from "../devices/serial/functions.ts";
import { TCINFO } from "../devices/tty/functions.ts";
import type { Trap } from "../kernel/call.ts";
import { SYSERR } from "../kernel/constants.ts";
import type { Driver } from "../kernel/devtab.ts";
import type { Adviser } from "../kernel/observer.ts";
import type { Process } from "../kernel/process.ts";
import type { Simulator } from "../machine.ts";
import { findBreak } from "./breaks.ts";
import { cureOf } from "./cures.ts";
import { nameAndPlace, stackOf } from "./faults.ts";
import { misspeltEntries } from "./spelling.ts";
import type { Locate } from "./stacks.ts";

const MAX_NOTES = 100;
/** How many places are looked up in one run. */
const MAX_STACKS = 10_000;

/** A -1 is a number to these. To all other calls, it is what a failed call has returned. */
const COUNTING = new Set(["screate", "sreset", "signaln", "sleep", "sleept", "settimer", "create", "chprio"]);

const PROBES: unknown[] = [TCINFO, SERINFO];

export interface Note {
  cycle: number;
  /** `file:line`. */
  where: string;
  /** The process, the place, the mistake and its cure. */
  text: string;
}

/** A part of a language that watches for mistakes of its own, and adds notes about them. */
export interface NoteSource {
  /** A note has just been made about a call that was given this value, so the value needs no other. */
  explained(value: unknown): void;
  /** The run is over. These processes have failed. */
  conclude(faultyPids: number[]): void;
}

const ALL = new WeakMap<Simulator, Notes>();

/** A machine that is run in haste, by the explorer, has none. */
export function notesOf(machine: Simulator): Notes | undefined {
  return ALL.get(machine);
}

export class Notes implements Adviser {
  readonly all: Note[] = [];
  readonly sources: NoteSource[] = [];
  private machine: Simulator | undefined;
  /** For each stack that has been seen, whether it has a line of the user's. */
  private readonly stacks = new Map<string, boolean>();
  /** The reason of a misuse that has not yet come back to the user's code. */
  private readonly misuses = new WeakMap<Process, string>();
  private hasAnyFailed = false;
  private hasMisspelling = false;

  constructor(private readonly locate: Locate) {}

  /** The top of a file runs before there is a machine. */
  watch(machine: Simulator): void {
    this.machine = machine;
    machine.kernel.adviser = this;
    ALL.set(machine, this);
  }

  get running(): Process | undefined {
    return this.machine?.kernel.scheduler.current;
  }

  /** One note to a line is enough. Returns false if the stack has no line of the user's. */
  add(message: string, stack: string, process = this.running): boolean {
    const known = this.stacks.get(stack);
    if (known !== undefined || this.all.length >= MAX_NOTES || this.stacks.size >= MAX_STACKS) return known ?? true;
    const where = this.locate(stack);
    this.stacks.set(stack, where !== undefined);
    if (where !== undefined) this.addAt(where, message, process);
    return where !== undefined;
  }

  misused(process: Process): void {
    // The wait may be deep inside a driver of ours, which will not say that it failed.
    if (process.isHandler && process.reason.includes("must not block"))
      this.add(
        `${process.reason}, so it went straight on. Let it signal a process, and that one wait`,
        stackOf(process),
      );
    else this.misuses.set(process, process.reason);
  }

  failed(process: Process): void {
    const { reason, frames } = process;
    const call = frames.at(-1)?.call;
    // A failure that one of our drivers has dealt with has left another reason, or none.
    // Our own code asks a device what it is by trying.
    const isProbe = call?.name === "control" && !call.site && PROBES.includes(call.args[1]);
    if (call && !isProbe && this.misuses.get(process) === reason) {
      if (this.isSequel(call, reason) || this.tell(process, call)) this.misuses.delete(process);
    }
    this.hasAnyFailed ||= call?.site !== undefined || frames.length === 1;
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

  /** To be called whenever the machine has been stopped from outside. `patience` is in ticks. */
  lookForDisabled(patience: number): void {
    const ticks = this.machine?.kernel.clock.pendingTicks ?? 0;
    const process = this.running;
    if (ticks < patience || !process || process.interruptsEnabled) return;
    const cure = process.inDriver ? "wait on a semaphore, or enable them" : "end what disable began with restore";
    const what = `interrupts have been disabled for ${ticks === 1 ? "a tick" : `${ticks} ticks`}, so the clock and the keyboard stand still`;
    if (!this.all.some(({ text }) => text.includes("have been disabled")))
      this.add(`${what}: ${cure}`, stackOf(process));
  }

  /**
   * A broken link makes no deadlock while something else is alive. `patience` is how many ticks a handler
   * must have been silent, for a driver may mask its line, or put off its EOI, for a while.
   */
  lookForBreaks(patience: number): void {
    const { machine } = this;
    const bus = machine?.kernel.bus;
    if (!bus || machine.finished || machine.faultCount > 0 || !this.running?.interruptsEnabled) return;
    const { cycle, cyclesPerTick } = bus.kernel.clock;
    for (const socket of bus.sockets.slice(1)) {
      const silence = cycle - (bus.clues.lastHandled.get(socket.line ?? -1)?.cycle ?? 0);
      const found = silence >= patience * cyclesPerTick ? findBreak(bus, socket, this.locate) : undefined;
      if (found?.isSure && found.where) this.addAt(found.where, found.text);
    }
  }

  /** To be called when the run is over. */
  conclude(): Note[] {
    if (this.machine?.finished || this.machine?.faultCount)
      for (const source of this.sources) source.conclude(this.machine.faults.map(({ pid }) => pid));
    return this.all;
  }

  private addAt(where: string, message: string, process?: Process): void {
    if (this.all.length >= MAX_NOTES || this.all.some((note) => note.where === where)) return;
    const text = `${process ? nameAndPlace(process, where) : where}: ${message}`;
    this.all.push({ cycle: this.machine?.cycle ?? 0, where, text });
  }

  /** Whether it only follows from an earlier failure, which was either told of or to be expected. */
  private isSequel({ name, args }: Trap, reason: string): boolean {
    if (this.hasMisspelling && / has no \w+ (entry|handler)$/.test(reason)) return true;
    return this.hasAnyFailed && args.includes(SYSERR) && !COUNTING.has(name);
  }

  private tell(process: Process, call: Trap): boolean {
    for (const arg of call.args) for (const source of this.sources) source.explained(arg);
    const what = call.name === "fail" ? "the call" : call.name;
    const message = [`${what} failed: ${process.reason}`, ...cureOf(call, process.reason)].join(". ");
    return this.add(message, call.site?.stack ?? stackOf(process, 1), process);
  }
}

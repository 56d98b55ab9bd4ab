// Leaves out the schedules that can only repeat others. docs/explorer.md gives the reasons; `Facts` has the hopes.
//
// 1. No interrupt is tried before an access that nobody else can conflict with just then. It could as well come after.
// 2. Where ticks do nothing but pass the turn round, who goes next is one choice, and who has it now is no matter.
// 3. In a simple program that is always so. Then the order of the round is no part of the state either, and a
//    process whose `wait` would block is not chosen while another can go on.

import type { Trap } from "../../kernel/call.ts";
import type { Kernel } from "../../kernel/kernel.ts";
import type { Process } from "../../kernel/process.ts";
import type { Memory } from "../../languages/typescript/runtime/memory.ts";
import type { Site } from "../../languages/typescript/runtime/site.ts";
import type { Facts } from "../assumptions.ts";
import type { Kind, Point, Trial } from "../schedule.ts";
import { Races } from "./races.ts";
import type { View } from "./state-hash.ts";

/** A number is the process that is to make the next step. */
export type Move = Kind | "go" | number;

/** So that a loop that spins on what nobody writes still comes to a state. */
const MAX_SKIPS = 64;

const words = (text: string): Set<string> => new Set(text.split(" "));
const STAYING = words("getpid create ready screate scount disable restore enable kprintf random invariant fail");
const SWITCHING = words("wait claim signal signaln sreset sdelete resume");
const SEEING_QUEUES = words("scount sreset sdelete claim");
/** These can tell whether a process has ended: the one that they name, or any. */
const NAMING = words("send sendf sendn resume ready suspend getprio chprio");
const LISTING = words("proctab jobtab waitjob");
/** These look into the objects that they are given. */
const READING = words("printf fprintf kprintf write control open");

export class Reducer implements View {
  private readonly memory: Memory;
  private readonly races: Races;
  /** For each process, the call at which it has had its choice. */
  private readonly stops = new Map<Process, Trap | undefined>();
  /** The access that has just been passed without a choice, until the next point of the same process. */
  private skipped: { process: Process; site: Site } | undefined;
  private skips = 0;
  /** The process to which ticks are bringing the turn. */
  private chosen: number | undefined;

  constructor(
    private readonly kernel: Kernel,
    private readonly facts: Facts,
  ) {
    this.memory = kernel.memory as Memory;
    this.races = new Races(this.memory, facts);
    if (!this.memory.preempts) facts.add("is not simple");
  }

  /** At the present point, ticks can bring the turn to any of the equals and change nothing else. */
  isRound = false;

  get isOrderFree(): boolean {
    return !this.facts.has("is not simple");
  }

  get unchecked(): number {
    return this.races.unchecked;
  }

  /** The move at a point that needs no choice. */
  force({ process, kinds }: Point): "go" | "tick" | undefined {
    if (this.chosen !== undefined) return this.turnTo(this.chosen) ?? "go";
    if (kinds.includes("key") || process.pid === 0) this.facts.add("is not simple");
    const site = this.quietSite(process);
    if (site && ++this.skips <= MAX_SKIPS) {
      this.skipped = { process, site };
      return "go";
    }
    this.skips = 0;
    this.stops.set(process, process.pending);
    // One that has been woken has nothing but its own variables between it and its next point.
    const isAnyWoken =
      this.isOrderFree && kinds.includes("tick") && this.equalsOf(process).some(({ pending }) => !pending);
    return isAnyWoken ? "tick" : undefined;
  }

  /** The same for a mark, asked before the process stops at it. Most of a run's steps are spared in this way. */
  passes(site: Site): boolean {
    const { scheduler, invariants } = this.kernel;
    const process = scheduler.current;
    if (this.skips >= MAX_SKIPS || invariants.length > 0 || !this.isQuiet(process, site)) return false;
    this.skips++;
    this.skipped = { process, site };
    this.races.turn(process, site);
    return true;
  }

  movesAt({ process, kinds }: Point, trial: Trial): Move[] {
    const { scheduler, interrupts } = this.kernel;
    const all = [process, ...this.equalsOf(process)];
    const isQuiet =
      !trial.chips &&
      !trial.ticksCount &&
      !kinds.includes("key") &&
      interrupts.length + scheduler.displaced.length === 0;
    const isOutranked = (scheduler.ready.top?.key ?? 0) > process.priority;
    this.isRound = isQuiet && !isOutranked && all.every((each) => each.pending && each.interruptsEnabled);
    if (!this.isRound) return ["go", ...kinds];
    const able = this.isOrderFree ? all.filter((each) => !this.wouldBlock(each)) : all;
    return (able.length > 0 ? able : all).map(({ pid }) => pid);
  }

  turnTo(pid: number): "tick" | undefined {
    this.chosen = pid === this.kernel.scheduler.current.pid ? undefined : pid;
    return this.chosen === undefined ? undefined : "tick";
  }

  /** The interrupt that was not tried before an access must be possible after it. With no process, the run is over. */
  arrived(process: Process | undefined): void {
    const { skipped } = this;
    const isHarmlessExit =
      skipped?.process.state === "dead" && !skipped.process.isHandler && !this.facts.has("sees exits");
    if (skipped && !isHarmlessExit && (skipped.process !== process || !process.interruptsEnabled))
      this.facts.racy.add(skipped.site);
    this.skipped = undefined;
    if (process?.pending?.name !== "wait") return;
    // A waiter of higher priority would get the count that was meant for one that has not yet joined the queue.
    const [sem] = process.pending.args;
    if ((this.facts.waiters.get(sem) ?? process.priority) !== process.priority) this.facts.queued.add(sem);
    this.facts.waiters.set(sem, process.priority);
  }

  resuming(process: Process): void {
    if (this.skipped && this.skipped.process !== process) this.arrived(undefined);
    this.races.turn(process, this.skipped?.site);
  }

  performing(process: Process, call: Trap): void {
    const { name, args } = call;
    this.stops.delete(process);
    if (!this.skipped) this.races.forget(process);
    this.races.turn(process, this.skipped?.site);
    if (call.isMark) return;
    const maySwitch = SWITCHING.has(name) || ((name === "sleep" || name === "sleept") && args[0] === 0);
    if (!STAYING.has(name) && !(maySwitch && process.interruptsEnabled)) this.facts.add("is not simple");
    if (SEEING_QUEUES.has(name) && this.isOrderFree) this.facts.queued.add(args[0]);
    const isGone = NAMING.has(name) && !this.kernel.processes.has(args[0] as number);
    if (isGone || LISTING.has(name)) this.facts.add("sees exits");
    if (name === "kill" || name === "killjob") this.facts.add("kills");
    if (READING.has(name)) this.races.reading(args);
  }

  private quietSite(process: Process): Site | undefined {
    const { pending } = process;
    const isSkippable = pending && (pending.isMark || pending.name === "getpid") && this.stops.get(process) !== pending;
    const site = isSkippable ? (pending.site as Site | undefined) : undefined;
    return site && this.isQuiet(process, site) ? site : undefined;
  }

  private isQuiet({ interruptsEnabled }: Process, site: Site): boolean {
    // Chips count cycles, so beside them no step is independent of another.
    if (this.kernel.bus) return false;
    return (
      interruptsEnabled && this.kernel.interrupts.length === 0 && !this.facts.has("kills") && !this.facts.racy.has(site)
    );
  }

  private equalsOf({ priority }: Process): Process[] {
    const { top } = this.kernel.scheduler.ready;
    const equals: Process[] = [];
    for (let each = top?.key === priority ? top.first : undefined; each; each = each.next) equals.push(each);
    return equals;
  }

  private wouldBlock({ pending }: Process): boolean {
    const semaphore = pending?.name === "wait" ? this.kernel.semaphores.get(pending.args[0] as number) : undefined;
    return semaphore !== undefined && semaphore.count <= 0 && !this.facts.queued.has(semaphore.id);
  }
}

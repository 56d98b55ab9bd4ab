// Partial-order reduction: leaves out schedules that differ from another only in the order of independent steps.
// Each of the reductions rests on `Assumptions`, which this file also checks.
//
// 1. No interrupt is tried before an access with which no other process conflicts. It could as well come after.
//    That goes for a chip's port too, while the chip has nothing to do by itself.
// 2. Ticks may do nothing but pass the turn round among processes of equal priority. In such a round, which process
//    goes next is one choice, however many ticks it takes. So is a key or a chip's event, whichever of them it stops.
// 3. In a simple program, every choice is of that kind. The order of the ready queue is then not part of the state,
//    and a process whose `wait` would block is not chosen while another can go on.
// 4. In a simple program, most signals need no choice before them either. signals.ts says which.
// 5. A new window's server does nothing at first but begin to wait. It is let do that at once.

import type { Trap } from "../../kernel/call.ts";
import { has, paramsOf } from "../../kernel/effects.ts";
import type { Kernel } from "../../kernel/kernel.ts";
import { type Frame, NULL_PID, type Process } from "../../kernel/process.ts";
import type { Simulator } from "../../machine.ts";
import type { Assumptions } from "../assumptions.ts";
import { type Hasher, memoryOf, type SharedMemory, type Site } from "../memory.ts";
import type { InterruptKind, Point, Trial } from "../schedule.ts";
import { sharesMemory } from "../time/loose-chips.ts";
import { isNewServer } from "./drivers/models.ts";
import type { Move } from "./leg.ts";
import { PortRaces } from "./port-races.ts";
import { Races } from "./races.ts";
import { Signals } from "./signals.ts";
import type { Reduction } from "./state-hash.ts";

/** After so many skipped marks in a row, the next is a choice. A loop that spins on a constant then reaches a state. */
const MAX_SKIPS = 64;
/** The calls that matter to no assumption but "is simple". */
const PLAIN_CALLS = new Set([
  "wait",
  "claim",
  "signal",
  "signaln",
  "scount",
  "sreset",
  "receive",
  "inb",
  "inw",
  "outb",
  "outw",
]);

export class Reducer implements Reduction {
  /** Whether the present point is in a round, as reduction 2 describes it. */
  isRound = false;
  private readonly kernel: Kernel;
  private readonly races: Races;
  private readonly ports: PortRaces;
  private readonly signals: Signals;
  /** For each process, the pending call at which it has already had its choice. */
  private readonly stops = new Map<Process, Trap | undefined>();
  /** The access that has just been made without a choice. It is kept until the next point. */
  private skipped: { process: Process; site: Site } | undefined;
  /** How many conditions of `eventually` were pending at the last point. */
  private obligations = 0;
  private skips = 0;
  private maskedSkips = 0;
  private isStartingServer = false;
  /** The pid of the process to which ticks are bringing the turn. */
  private chosen: number | undefined;
  /** The interrupt that is to come then. */
  private awaited: InterruptKind | undefined;
  /** The priority of a round that has been interrupted, until one of its processes goes on. */
  private closedPriority: number | undefined;

  constructor(
    private readonly machine: Simulator,
    private readonly assumptions: Assumptions,
  ) {
    const memory = memoryOf(machine) as SharedMemory;
    this.kernel = machine.kernel;
    this.races = new Races(memory, assumptions);
    this.ports = new PortRaces(machine, assumptions);
    this.signals = new Signals(machine, assumptions, this.races);
    if (!memory.preempts) assumptions.disprove("is simple");
  }

  get isOrderFree(): boolean {
    return this.assumptions.holds("is simple");
  }

  get uncheckedAccesses(): number {
    return this.races.hash ^ this.signals.hash ^ this.ports.hash;
  }

  hashOfHolders(values: Hasher): number {
    return this.races.hashOfHolders(values);
  }

  /** The move at a point that needs no choice. At any other point there is none. */
  forcedMove({ process, kinds }: Point, { time }: Trial): "go" | InterruptKind | undefined {
    if (this.chosen !== undefined) return this.turnTo(this.chosen) ?? this.takeAwaited() ?? "go";
    if (kinds.includes("key") || process.pid === NULL_PID) this.assumptions.disprove("is simple");
    this.isStartingServer &&= process.isServer;
    if (this.isStartingServer) return "go";
    const site = this.skippableSite(process);
    if (site && ++this.skips <= MAX_SKIPS) {
      this.skipped = { process, site };
      return "go";
    }
    if (this.stops.get(process) !== process.pending && this.signals.skipsChoice(process)) return "go";
    this.skips = 0;
    this.stops.set(process, process.pending);
    this.isStartingServer = kinds.includes("tick") && time.isTickFree && this.mayStartServer(process);
    if (this.isStartingServer) return "tick";
    // A process that has just been woken uses only its own variables until its next point. So bring it there first.
    const isAnyWoken =
      this.isOrderFree && kinds.includes("tick") && this.equalsOf(process).some(({ pending }) => !pending);
    return isAnyWoken ? "tick" : undefined;
  }

  /** Whether the running process may pass this mark without even stopping. That saves most of a run's steps. */
  skipsMark(site: Site): boolean {
    const process = this.kernel.scheduler.current;
    if (!process.interruptsEnabled) return this.skipsMaskedMark(process);
    if (this.skips >= MAX_SKIPS || this.machine.diagnosis.hasConditions || !this.isIndependent(process, site))
      return false;
    this.skips++;
    this.signals.goesOn(process);
    this.skipped = { process, site };
    this.races.beginStep(process, site);
    return true;
  }

  /** With interrupts disabled there is no choice at a mark. A loop of nothing but marks must still reach a state. */
  private skipsMaskedMark(process: Process): boolean {
    if (this.maskedSkips >= MAX_SKIPS || this.machine.diagnosis.hasConditions || this.chipsShareMemory) return false;
    this.maskedSkips++;
    this.races.beginStep(process, undefined);
    return true;
  }

  movesAt({ process, kinds }: Point, trial: Trial): Move[] {
    const { scheduler } = this.kernel;
    const all = [process, ...this.equalsOf(process)];
    const others = kinds.filter((kind) => kind !== "tick");
    const onlyTurnsMatter =
      !trial.time.matters &&
      !this.kernel.interruptPending &&
      scheduler.displaced.length === 0 &&
      (others.length === 0 || this.isClosed(all));
    const isOutranked = (scheduler.ready.top?.key ?? 0) > process.priority;
    this.isRound = onlyTurnsMatter && !isOutranked && all.every((each) => each.pending && each.interruptsEnabled);
    if (!this.isRound) return ["go", ...kinds];
    const able = this.isOrderFree ? all.filter((each) => !this.wouldBlock(each)) : all;
    return [...(able.length > 0 ? able : all).map(({ pid }) => pid), ...others];
  }

  /** Whether no interrupt can add a process to this round. It then makes no difference whose turn the interrupt stops. */
  private isClosed(round: Process[]): boolean {
    if (round.length < 2 || !this.assumptions.holds("keeps its rounds")) return false;
    const { priority } = round[0] as Process;
    const equals = [...this.kernel.processes.values()].filter((each) => each.priority === priority);
    return equals.length === round.length && this.machine.diagnosis.obligations.count === 0;
  }

  /** The first interrupt towards the move. In a round, a key or a chip's event always stops the lowest pid. */
  begin(move: Move, point: Point, trial: Trial): InterruptKind | undefined {
    if (typeof move === "number") return this.turnTo(move);
    if (move === "go" || move === "tick") return move === "go" ? undefined : move;
    this.movesAt(point, trial);
    if (!this.isRound) return move;
    const { process } = point;
    [this.closedPriority, this.awaited] = [process.priority, move];
    return this.turnTo(Math.min(process.pid, ...this.equalsOf(process).map(({ pid }) => pid))) ?? this.takeAwaited();
  }

  private takeAwaited(): InterruptKind | undefined {
    const { awaited } = this;
    this.awaited = undefined;
    return awaited;
  }

  interrupting(kind: InterruptKind, { time }: Trial): void {
    this.ports.interrupting(kind, time);
  }

  /** Gives a tick, unless that process has the turn already. */
  private turnTo(pid: number): "tick" | undefined {
    this.chosen = pid === this.kernel.scheduler.current.pid ? undefined : pid;
    return this.chosen === undefined ? undefined : "tick";
  }

  /** Checks that an interrupt which was not tried before an access can come after it. With no process, the run is over. */
  arrived(process: Process | undefined): void {
    const { skipped, assumptions } = this;
    const isHarmlessExit =
      skipped?.process.state === "dead" && !skipped.process.isHandler && assumptions.holds("ignores exits");
    if (
      skipped &&
      !isHarmlessExit &&
      (skipped.process !== process || !process.interruptsEnabled || this.kernel.interruptPending)
    )
      assumptions.racySites.add(skipped.site);
    // A process may starve just before the access that would have made a condition true.
    const obligations = this.machine.diagnosis.obligations.pending.length;
    if (skipped && obligations < this.obligations) assumptions.racySites.add(skipped.site);
    this.obligations = obligations;
    this.skipped = undefined;
    if (process?.pending) this.signals.goesOn(process);
    if (process?.pending?.name !== "wait") return;
    // If waiters differ in priority, a higher one could take the count from one that we have kept out of the queue.
    const [sem] = process.pending.args;
    const { priority } = process;
    if ((assumptions.waiterPriorities.get(sem) ?? priority) !== priority) assumptions.orderedSemaphores.add(sem);
    assumptions.waiterPriorities.set(sem, priority);
    this.signals.waits(process, sem);
  }

  stop(): void {
    this.races.stop();
  }

  resuming(process: Process, frame: Frame): void {
    if (this.skipped && this.skipped.process !== process) this.arrived(undefined);
    this.signals.resuming(process);
    this.ports.resuming(process, frame);
    this.races.beginStep(process, this.skipped?.site);
  }

  calling(process: Process, call: Trap): void {
    this.stops.delete(process);
    if (process.priority === this.closedPriority) this.closedPriority = undefined;
    this.signals.calling(process, call);
    if (!this.skipped) this.races.forget(process);
    this.ports.calling(process, call, this.skipped?.site);
    this.races.beginStep(process, this.skipped?.site);
    if (has(call, "mark")) return;
    this.maskedSkips = 0;
    this.checkAssumptions(process, call);
  }

  private checkAssumptions(process: Process, call: Trap): void {
    const { assumptions } = this;
    // Most calls of a long run are of these kinds.
    if (!this.isOrderFree && PLAIN_CALLS.has(call.name)) return;
    const [first] = call.args;
    const isBasic = has(call, "basic") || (has(call, "sleeps") && first === 0);
    // A process that loses the turn with interrupts disabled cannot be moved on by a tick when it gets the turn back.
    if (!isBasic || (has(call, "switches") && !process.interruptsEnabled)) assumptions.disprove("is simple");
    if (has(call, "reads a queue") && this.isOrderFree) assumptions.orderedSemaphores.add(first);
    const namesTheDead = paramsOf(call)[0] === "pid" && !this.kernel.processes.has(first as number);
    if (namesTheDead || has(call, "sees exits")) assumptions.disprove("ignores exits");
    if (this.closedPriority !== undefined && has(call, "sets a priority")) assumptions.disprove("keeps its rounds");
    if (has(call, "kills")) assumptions.disprove("never kills");
    if (has(call, "starts code")) this.races.expectConditions();
    if (has(call, "reads its arguments")) this.races.kernelReads(call.args);
  }

  /** The site of the process's pending call, if no interrupt needs to be tried before it. */
  private skippableSite(process: Process): Site | undefined {
    const { pending } = process;
    if (!pending || this.stops.get(process) === pending) return undefined;
    const touchesNoTable = has(pending, "mark") || (has(pending, "basic") && has(pending, "only reads"));
    const site = touchesNoTable || this.ports.isQuiet(pending) ? (pending.site as Site | undefined) : undefined;
    return site && this.isIndependent(process, site) ? site : undefined;
  }

  /** Whether the step at this site is assumed to give the same result before an interrupt as after it. */
  private isIndependent({ interruptsEnabled }: Process, site: Site): boolean {
    const { kernel, assumptions } = this;
    if (!interruptsEnabled || kernel.interruptPending || this.chipsShareMemory) return false;
    return assumptions.holds("never kills") && !assumptions.racySites.has(site);
  }

  /** Such a chip's accesses are not reported, so it may conflict with any step. */
  private get chipsShareMemory(): boolean {
    const { bus } = this.machine;
    return bus !== undefined && sharesMemory(bus);
  }

  /** Whether one of our servers has yet to start, and a tick would do nothing else that another tick could not undo. */
  private mayStartServer(process: Process): boolean {
    const { scheduler, interruptPending, devtab } = this.kernel;
    const { top } = scheduler.ready;
    if (!top || top.key <= process.priority || process.isServer || interruptPending) return false;
    const ready = scheduler.ready.queues().flatMap((level) => (level.key >= process.priority ? [...level] : []));
    const isHarmless = (each: Process): boolean =>
      each.priority > process.priority
        ? isNewServer(each, devtab)
        : each.pending !== undefined && each.interruptsEnabled;
    return scheduler.displaced.length === 0 && ready.every(isHarmless);
  }

  /** The ready processes that have the same priority. */
  private equalsOf({ priority }: Process): Process[] {
    const { top } = this.kernel.scheduler.ready;
    const equals: Process[] = [];
    for (let each = top?.key === priority ? top.first : undefined; each; each = each.next) equals.push(each);
    return equals;
  }

  private wouldBlock({ pending }: Process): boolean {
    const semaphore = pending?.name === "wait" ? this.kernel.semaphores.get(pending.args[0] as number) : undefined;
    return semaphore !== undefined && semaphore.count <= 0 && !this.assumptions.orderedSemaphores.has(semaphore.id);
  }
}

// The state hash. Two runs that reach the same state have the same futures, so the search can stop one of them.
// If a state cannot be seen whole, the hash is made from the run's history instead. That finds fewer runs to be alike,
// but it is always safe.

import type { Trap } from "../../kernel/call.ts";
import type { Frame, Process } from "../../kernel/process.ts";
import type { Simulator } from "../../machine.ts";
import type { Assumptions } from "../assumptions.ts";
import { type Hasher, memoryOf, type SharedMemory } from "../memory.ts";
import type { InterruptKind, Trial } from "../schedule.ts";
import { Hash } from "./hash.ts";
import { addScheduler, addTables, type QueueOrder } from "./kernel-state.ts";
import { addTime } from "./time-state.ts";
import { Unmarked } from "./unmarked.ts";

/** What the partial-order reduction adds to a state, and takes from it. */
export interface Reduction extends QueueOrder {
  /** A hash of the accesses that another process may yet conflict with. */
  uncheckedAccesses: number;
  /** A hash of which objects those accesses have reached. */
  hashOfHolders(values: Hasher): number;
}

/** A hash of all that has happened in a run. */
class History extends Hash {
  isUsed = false;

  override get value(): number {
    this.isUsed = true;
    return super.value;
  }
}

export class StateHasher {
  /** The program's memory, if all of it can be seen. */
  readonly memory: SharedMemory | undefined;
  private readonly history = new History();
  private readonly unmarked: Unmarked | undefined;

  constructor(
    private readonly machine: Simulator,
    private readonly assumptions: Assumptions,
  ) {
    const memory = memoryOf(machine);
    this.memory = memory?.isVisible && assumptions.holds("hides no state") ? memory : undefined;
    this.unmarked = this.memory && new Unmarked(machine.kernel, this.memory, assumptions, this.history);
  }

  /** Whether any hash of this run has rested on its history. Two runs in the same state may then have different hashes. */
  get hasUsedHistory(): boolean {
    return this.history.isUsed;
  }

  resuming(process: Process, frame: Frame): void {
    this.history.int(2 * process.pid);
    this.unmarked?.resuming(process, frame);
  }

  calling(process: Process, call: Trap): void {
    this.history.int(2 * process.pid + 1);
    this.unmarked?.calling(call);
  }

  /** A tick that only passes the processor on is left out of the history. It shows in who runs next. */
  interrupting(kind: InterruptKind, trial: Trial): void {
    const { displaced, current } = this.machine.kernel.scheduler;
    const endsLoans = displaced.length > 0 && !current.isHandler && !displaced.some((each) => each.isHandler);
    const isTimed = trial.time.matters || (!trial.time.isLoose && !this.assumptions.holds("ignores the phase"));
    if (kind !== "tick" || isTimed || endsLoans) this.history.text(kind);
  }

  /** A hash that is made from the history is negative. */
  hash(trial: Trial, reduction?: Reduction): number {
    try {
      if (this.memory?.isVisible) return this.hashState(this.memory, trial, reduction);
    } catch {
      // Some value is opaque, or too large, or has not been set yet.
    }
    const hash = new Hash();
    hash.number(this.history.value);
    addScheduler(hash, this.machine.kernel.scheduler);
    hash.int(reduction?.uncheckedAccesses ?? 0);
    return -1 - hash.value;
  }

  private hashState(memory: SharedMemory, trial: Trial, reduction?: Reduction): number {
    const { kernel, bus, diagnosis } = this.machine;
    const unmarked = this.unmarked as Unmarked;
    const hash = new Hash();
    const values = memory.newHasher(hash);
    // A program's value may lead to a job or a socket. Those are hashed once, with the kernel's tables.
    for (const job of kernel.jobs.values()) values.skip(job);
    if (bus) for (const socket of bus.sockets) values.skip(socket);
    addTime(values, trial, memory, this.assumptions);
    values.all(unmarked.state);
    addScheduler(hash, kernel.scheduler, reduction);
    addTables(hash, values, kernel, unmarked);
    for (const { name, holds } of diagnosis.invariants.all) values.all([name, holds]);
    for (const { name, holds, owner } of diagnosis.obligations.pending) values.all([name, holds, owner.pid]);
    hash.int(reduction?.uncheckedAccesses ?? 0);
    values.addGlobals();
    hash.int(reduction?.hashOfHolders(values) ?? 0);
    return hash.value;
  }
}

// In a simple program, no interrupt need be tried before a `signal`. Whatever the other processes could have done first,
// they can still do afterwards, because a signal blocks nobody. In Lipton's terms, it is a left mover.
//
// That is not true if a waiter has a higher priority than the signaller, because such a waiter runs at once. One case of
// this is common, and is harmless: `main` waits for its workers to end. We call that a join, and check these conditions:
//
// - Each signal finds the waiter in the queue, and is the signaller's last step. All the signals are then alike.
// - While other workers are left, the waiter makes no kernel call but to wait on the same semaphore again.
// - The accesses that the waiter makes meanwhile conflict with none that come later. races.ts checks that.
//
// If a condition fails, the semaphore is added to `orderedSemaphores`, and its signals are choices from then on.

import type { Trap } from "../../kernel/call.ts";
import { has } from "../../kernel/effects.ts";
import type { Process } from "../../kernel/process.ts";
import type { Simulator } from "../../machine.ts";
import type { Assumptions } from "../assumptions.ts";
import { Hash } from "./hash.ts";
import type { Races } from "./races.ts";

/** After so many signals in a row, a process's next one is a choice. A loop of signals then cannot keep the others out. */
const MAX_STREAK = 4;

export class Signals {
  /** For each process, how many signals it has made since its last choice. */
  private readonly streaks = new Map<Process, number>();
  /** The signal of a join, for as long as the waiter that it has woken outranks the signaller. */
  private join: { call: Trap; sem: number; priority: number } | undefined;
  /** The process that has last been resumed, if it came back from a signal and has made no step since. */
  private returned: { process: Process; sem: unknown } | undefined;

  constructor(
    private readonly machine: Simulator,
    private readonly assumptions: Assumptions,
    private readonly races: Races,
  ) {}

  /** Whether the process is to make its pending call without a choice. */
  skipsChoice(process: Process): boolean {
    const { pending: call, priority } = process;
    const streak = this.streaks.get(process) ?? 0;
    if (call?.name !== "signal" || streak === MAX_STREAK || !this.isLeftMover(process, call.args[0])) {
      if (streak > 0) this.streaks.delete(process);
      return false;
    }
    this.streaks.set(process, streak + 1);
    const { semaphores, scheduler } = this.machine.kernel;
    const sem = call.args[0] as number;
    const waiter = semaphores.get(sem)?.waiters.first;
    // If no other process could have had the turn, no schedule has been left out.
    if (waiter && waiter.priority > priority && scheduler.ready.top?.key === priority) {
      this.join = { call, sem, priority };
      this.races.joinedSemaphore = sem;
    }
    return true;
  }

  resuming(process: Process): void {
    this.checkJoin(process, undefined);
    const call = process.frames.at(-1)?.call;
    this.returned = call?.name === "signal" ? { process, sem: call.args[0] } : undefined;
  }

  /** The running process has come to a call, or to a mark that it skips. */
  goesOn(process: Process): void {
    if (this.returned?.process === process) this.ruleOutJoin(process, this.returned.sem);
    this.returned = undefined;
  }

  /** The process has come to a `wait` on this semaphore. */
  waits({ priority }: Process, sem: unknown): void {
    const { signallerPriorities, orderedSemaphores } = this.assumptions;
    if (priority > (signallerPriorities.get(sem) ?? Infinity)) orderedSemaphores.add(sem);
  }

  calling(process: Process, call: Trap): void {
    this.checkJoin(process, call);
    const [sem] = call.args;
    const wakesNobody = call.name === "signal" && !this.machine.kernel.semaphores.get(sem as number)?.waiters.first;
    if (wakesNobody || call.name === "signaln") this.ruleOutJoin(process, sem);
  }

  /** All this is part of the state. */
  get hash(): number {
    const hash = new Hash();
    for (const process of this.streaks.size > 0 ? this.machine.kernel.processes.values() : []) {
      if (!this.streaks.has(process)) continue;
      hash.int(process.pid);
      hash.int(this.streaks.get(process) as number);
    }
    if (this.join) hash.int(this.join.sem);
    hash.int(this.join?.priority ?? 0);
    return hash.value | 0;
  }

  private isLeftMover(process: Process, sem: unknown): boolean {
    const { assumptions } = this;
    const { kernel, diagnosis } = this.machine;
    if (!assumptions.holds("is simple") || !assumptions.holds("ignores exits")) return false;
    if (!kernel.semaphores.has(sem as number) || assumptions.orderedSemaphores.has(sem)) return false;
    if (process.isServer || (kernel.scheduler.ready.top?.key ?? 0) > process.priority) return false;
    // Whether a cycle is fair depends on just when each process becomes ready.
    if (diagnosis.obligations.pending.length > 0) return false;
    // Other processes must get their chance to conflict with an access while the lock that guards it is still held.
    return process.interruptsEnabled && !this.races.hasUnchecked(process);
  }

  private checkJoin({ priority }: Process, call: Trap | undefined): void {
    const { join } = this;
    if (!join || call === join.call) return;
    const isHarmless = !call || has(call, "mark") || (call.name === "wait" && call.args[0] === join.sem);
    if (priority <= join.priority) this.races.joinedSemaphore = this.join = undefined;
    else if (!isHarmless) this.assumptions.orderedSemaphores.add(join.sem);
  }

  /** The process has signalled in a way that a join does not allow. That matters only if a waiter outranks it. */
  private ruleOutJoin({ priority }: Process, sem: unknown): void {
    const { signallerPriorities, waiterPriorities, orderedSemaphores } = this.assumptions;
    if (priority < (signallerPriorities.get(sem) ?? Infinity)) signallerPriorities.set(sem, priority);
    if (priority < (waiterPriorities.get(sem) ?? 0)) orderedSemaphores.add(sem);
  }
}

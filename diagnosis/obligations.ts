// Obligations: conditions that a program says must come true at some time. A machine can tell only that the program
// has ended first. The explorer also looks for a schedule that puts one off for ever.

import { BREAK_OFF, type Call, type Trap, trap } from "../kernel/call.ts";
import { OK, type Status } from "../kernel/constants.ts";
import type { Kernel } from "../kernel/kernel.ts";
import type { Process } from "../kernel/process.ts";
import { refuse } from "../kernel/reasons.ts";
import { showError } from "../kernel/validate.ts";
import type { Report } from "./faults.ts";
import type { MachineObserver, Observers } from "./observers.ts";
import { captureStack } from "./stacks.ts";

/** All are tested after every cycle, so a loop that adds one in each round would slow the machine without end. */
const MAX_OBLIGATIONS = 1000;

export interface Obligation {
  /** How many were added before it. */
  number: number;
  name: string;
  holds: () => unknown;
  /** The process that made the call, and where. */
  owner: Process;
  stack: () => string;
}

/**
 * Says that `holds()` must come true at some time after this call. It is tested before and after every kernel call.
 * The program fails if it ends first, or if `xinuwin explore` finds a fair cycle in which `holds()` stays false.
 */
export function eventually(name: string, holds: () => unknown): Call<Status> {
  return trap("eventually", [name], (kernel, caller) => {
    if (typeof holds !== "function") refuse("bad argument", "eventually takes a name and a function");
    const observer: MachineObserver = kernel.observer;
    observer.obligationAdded?.(caller, String(name), holds);
    return OK;
  });
}

export class Obligations implements MachineObserver {
  /** Those that have not come true yet, by their owner's pid, and then oldest first. */
  pending: Obligation[] = [];
  /** How many there have been. */
  count = 0;
  private isTesting = false;

  constructor(
    private readonly kernel: Kernel,
    private readonly observers: Observers,
    private readonly report: Report,
  ) {}

  obligationAdded(owner: Process, name: string, holds: () => unknown): void {
    const { pending } = this;
    if (pending.some((each) => each.owner === owner && each.name === name && each.holds === holds)) return;
    if (pending.length >= MAX_OBLIGATIONS) refuse("no room", `${MAX_OBLIGATIONS} conditions have yet to come true`);
    const known = owner.frames.at(-1)?.call?.site?.stack;
    const stack = known ? (): string => known : captureStack(owner);
    const obligation = { number: this.count, name, holds, owner, stack };
    pending.splice(pending.findLastIndex((each) => each.owner.pid <= owner.pid) + 1, 0, obligation);
    if (this.count++ === 0) this.watch();
  }

  /** Fails the program, because this obligation will never be met. */
  fail({ owner, name, stack }: Obligation, why: string): void {
    this.report(owner, { kind: "starvation", message: `"${name}" never comes true: ${why}`, stack: stack() });
  }

  /** A program that never calls `eventually` does not pay for these events. */
  private watch(): void {
    this.observers.add({
      paused: () => this.test(),
      called: (process, call) => this.noteKill(process, call),
      stepped: () => this.afterCycle(),
      faulted: (process) => this.excuse(process.pid),
    });
  }

  private afterCycle(): void {
    this.test();
    if (this.kernel.programProcesses > 0 || this.kernel.busy) return;
    for (const each of this.pending.splice(0)) this.fail(each, "the program has ended");
  }

  /** A process that is killed by another is no longer waiting for anything. */
  private noteKill({ pid, answer }: Process, { name, args: [victim] }: Trap): void {
    if (name === "kill" && answer === OK && victim !== pid) this.excuse(victim);
  }

  private excuse(pid: unknown): void {
    this.pending = this.pending.filter(({ owner }) => owner.pid !== pid);
  }

  private test(): void {
    if (this.pending.length === 0) return;
    // If the last test has not returned, the host has broken into an endless loop in it. It would only loop again.
    if (this.isTesting) this.pending = [];
    this.isTesting = true;
    this.pending = this.pending.filter((each) => !this.isSettled(each));
    this.isTesting = false;
  }

  private isSettled({ name, holds, owner, stack }: Obligation): boolean {
    try {
      return Boolean(holds());
    } catch (error) {
      if (error === BREAK_OFF) throw error;
      const message = `the test of "${name}" has thrown ${showError(error)}`;
      this.report(owner, { kind: "exception", message, stack: stack() });
      return true;
    }
  }
}

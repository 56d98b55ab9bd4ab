// Decides which process runs: the highest priority, and among equals the one that has been ready for longest.

import type { Kernel } from "./kernel.ts";
import { NULL_PID, Process, type ProcessState } from "./process.ts";
import { KeyedQueue } from "./queue.ts";

export type SwitchCause = "blocked" | "gave way" | "tick" | "interrupt" | "kill" | "exit";

export class Scheduler {
  readonly idle = new Process(NULL_PID, "null", 0, undefined, () => {});
  current = this.idle;
  readonly ready = new KeyedQueue();
  /** The processes that have lent the processor to a handler or a killed process. The last gets it back first. */
  displaced: Process[] = [];
  /** A reschedule that was asked for while the processor was lent out. */
  owed: SwitchCause | undefined = undefined;

  constructor(private readonly kernel: Kernel) {
    this.idle.state = "current";
  }

  /** Makes a process ready. It runs no sooner than the next reschedule. */
  wake(process: Process): void {
    this.kernel.observer.waking?.(process);
    process.semaphore = undefined;
    this.enqueue(process);
  }

  /** Gives way to a ready process of equal or higher priority, if there is one. */
  reschedule(cause: SwitchCause = "gave way"): void {
    if (this.displaced.length > 0) {
      this.owed ??= cause;
      return;
    }
    const best = this.ready.top;
    if (!best || best.key < this.current.priority) return;
    this.enqueue(this.current);
    this.switchTo(this.takeBest(), cause);
  }

  /** Stops the current process, which must already be in the queue that will wake it. */
  block(state: ProcessState): void {
    this.current.state = state;
    this.kernel.observer.blocked?.(this.current);
    this.leave("blocked");
  }

  /** Runs `borrower` at once. When it ends or blocks, the current process goes on where it was. */
  lend(borrower: Process, cause: SwitchCause): void {
    this.current.state = "displaced";
    this.displaced.push(this.current);
    this.switchTo(borrower, cause);
  }

  /** Ends the loans to killed processes, so that an endless `finally` block cannot keep its killer out. */
  recallLoans(): void {
    if (this.displaced.length === 0) return;
    if (this.displaced.some((process) => process.isHandler) || this.current.isHandler) return;
    for (const lender of this.displaced.splice(0)) this.enqueue(lender);
    this.owed = undefined;
  }

  /** Finds the next process, now that the current one has blocked or ended. */
  leave(cause: SwitchCause): void {
    const lender = this.displaced.pop();
    const owed = this.owed;
    this.owed = undefined;
    this.switchTo(lender ?? this.takeBest(), cause);
    // The null process makes no calls, so it must give way now to anyone whom a handler has made ready.
    if (lender && (owed || lender === this.idle)) this.reschedule(owed);
  }

  /** Takes a ready or displaced process out of the running. */
  withdraw(process: Process): void {
    if (process.state === "ready") this.ready.remove(process);
    else this.displaced = this.displaced.filter((other) => other !== process);
  }

  enqueue(process: Process): void {
    process.state = "ready";
    if (process !== this.idle) this.ready.add(process, process.priority);
  }

  private takeBest(): Process {
    const best = this.ready.top?.first;
    if (best) this.ready.remove(best);
    return best ?? this.idle;
  }

  private switchTo(next: Process, cause: SwitchCause): void {
    this.kernel.observer.switching?.(next, cause);
    next.state = "current";
    this.current = next;
  }
}

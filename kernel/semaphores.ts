// Counting semaphores. A negative count is the number of processes that wait, first come first served.

import { type Call, trap } from "./call.ts";
import { FIRST_SEMAPHORE, MAX_SEMAPHORES, OK, type Status } from "./constants.ts";
import type { Job } from "./jobs.ts";
import type { Kernel } from "./kernel.ts";
import type { Process } from "./process.ts";
import { requireMayBlock } from "./processes.ts";
import { Queue } from "./queue.ts";
import { refuse, refuseId, requireWhole } from "./reasons.ts";
import { show } from "./validate.ts";

export interface Semaphore {
  readonly id: number;
  readonly name: string;
  readonly waiters: Queue;
  /** The job that created it, and with which it is deleted. */
  readonly job: Job | undefined;
  count: number;
}

/** Lowers the count, and blocks if that makes it negative. */
export function wait(sem: number): Call<Status> {
  return trap("wait", [sem], (kernel, caller) => {
    const semaphore = findSemaphore(kernel, sem);
    if (semaphore.count <= 0) requireMayBlock(caller, "wait");
    addToCount(kernel, semaphore, -1);
    if (semaphore.count < 0) blockOn(kernel, caller, semaphore);
    return OK;
  });
}

/** Raises the count. If someone was waiting, makes the first ready and reschedules. */
export function signal(sem: number): Call<Status> {
  return trap("signal", [sem], (kernel) => {
    const semaphore = findSemaphore(kernel, sem);
    addToCount(kernel, semaphore, 1);
    if (release(kernel, semaphore, 1)) kernel.scheduler.reschedule();
    return OK;
  });
}

/** Signals `count` times, then reschedules once. */
export function signaln(sem: number, count: number): Call<Status> {
  return trap("signaln", [sem, count], (kernel) => {
    const semaphore = findSemaphore(kernel, sem);
    requireWhole("the count", count, 1);
    addToCount(kernel, semaphore, count);
    release(kernel, semaphore, count);
    kernel.scheduler.reschedule();
    return OK;
  });
}

/**
 * `wait`, for a count that stands for a place in a buffer. If the process is killed after it has
 * been signalled but before it has run, the signal passes to the next waiter instead of being lost.
 */
export function claim(sem: number): Call<Status> {
  return trap("claim", [sem], (kernel, caller) => {
    const semaphore = findSemaphore(kernel, sem);
    if (semaphore.count <= 0) requireMayBlock(caller, "wait");
    caller.claimed = semaphore;
    addToCount(kernel, semaphore, -1);
    if (semaphore.count < 0) blockOn(kernel, caller, semaphore);
    return OK;
  });
}

/** Makes a semaphore and returns its id. The name appears in the inspector and in deadlock reports. */
export function screate(count: number, name?: string): Call<number> {
  const args = name === undefined ? [count] : [count, name];
  return trap("screate", args, (kernel, caller) => addSemaphore(kernel, count, name, caller.job).id);
}

/** The count. One waiter gives -1, which is also `SYSERR`, as in Xinu. */
export function scount(sem: number): Call<number> {
  return trap("scount", [sem], (kernel) => findSemaphore(kernel, sem).count);
}

/** Releases all waiters with `OK`, sets the count, and reschedules. */
export function sreset(sem: number, count: number): Call<Status> {
  return trap("sreset", [sem, count], (kernel) => {
    const semaphore = findSemaphore(kernel, sem);
    requireWhole("a semaphore's count", count);
    addToCount(kernel, semaphore, count - semaphore.count);
    dismiss(kernel, semaphore);
    kernel.scheduler.reschedule();
    return OK;
  });
}

/** Deletes a semaphore. Its waiters get `OK`, just as if they had been signalled. */
export function sdelete(sem: number): Call<Status> {
  return trap("sdelete", [sem], (kernel) => {
    if (removeSemaphore(kernel, findSemaphore(kernel, sem))) kernel.scheduler.reschedule();
    return OK;
  });
}

function findSemaphore(kernel: Kernel, sem: number): Semaphore {
  return kernel.semaphores.get(sem) ?? refuseId("semaphore", sem, FIRST_SEMAPHORE, kernel.nextSem);
}

export function addToCount(kernel: Kernel, semaphore: Semaphore, change: number): void {
  semaphore.count += change;
  kernel.observer.counted?.(semaphore, change);
}

export function blockOn(kernel: Kernel, caller: Process, semaphore: Semaphore): void {
  caller.semaphore = semaphore;
  semaphore.waiters.add(caller);
  kernel.scheduler.block("waiting");
}

/** Makes up to `limit` waiters ready, and says whether there were any. */
function release(kernel: Kernel, { waiters }: Semaphore, limit: number): boolean {
  let released = 0;
  for (let waiter = waiters.first; waiter && released < limit; waiter = waiters.first, released++) {
    waiters.remove(waiter);
    kernel.scheduler.wake(waiter);
  }
  return released > 0;
}

/** Releases every waiter without giving it a count. */
function dismiss(kernel: Kernel, semaphore: Semaphore): boolean {
  for (let waiter = semaphore.waiters.first; waiter; waiter = waiter.next) waiter.claimed = undefined;
  return release(kernel, semaphore, Infinity);
}

export function addSemaphore(kernel: Kernel, count: number, name?: string, job?: Job): Semaphore {
  requireWhole("a semaphore's count", count);
  if (name !== undefined && typeof name !== "string")
    refuse("bad argument", `a name must be a string, not ${show(name)}`);
  if (kernel.semaphores.size >= MAX_SEMAPHORES) refuse("no room", `there are ${MAX_SEMAPHORES} semaphores already`);
  const id = kernel.nextSem++;
  const semaphore = { id, name: name ?? `sem${id}`, waiters: new Queue(), job, count };
  kernel.semaphores.set(id, semaphore);
  kernel.observer.counted?.(semaphore, 0);
  return semaphore;
}

/** Says whether anyone was waiting. */
export function removeSemaphore(kernel: Kernel, semaphore: Semaphore): boolean {
  kernel.semaphores.delete(semaphore.id);
  return dismiss(kernel, semaphore);
}

/** Undoes the wait of a process that is being killed. */
export function giveBack(kernel: Kernel, victim: Process): void {
  const { semaphore, claimed } = victim;
  victim.semaphore = victim.claimed = undefined;
  if (semaphore) {
    semaphore.waiters.remove(victim);
    addToCount(kernel, semaphore, 1);
  } else if (claimed) {
    addToCount(kernel, claimed, 1);
    release(kernel, claimed, 1);
  }
}

// The calls that create, stop and end processes. Each one validates, acts, and may reschedule.

import { type Call, trap } from "./call.ts";
import { MAIN_PRIORITY, MAX_PRIORITY, MAX_PROCESSES, OK, type Status } from "./constants.ts";
import { markForUnwinding } from "./execute.ts";
import type { Kernel } from "./kernel.ts";
import { NULL_PID, Process } from "./process.ts";
import { refuse, refuseId, requireWhole } from "./reasons.ts";
import { giveBack } from "./semaphores.ts";
import { show } from "./validate.ts";

/** What a process runs: a generator function. */
export type Body<Args extends unknown[] = []> = (...args: Args) => Call<unknown>;

export function findProcess(kernel: Kernel, pid: number): Process {
  if (pid === NULL_PID) refuse("not allowed", "process 0 is the null process, which is the kernel's own");
  return kernel.processes.get(pid) ?? refuseId("process", pid, 1, kernel.nextPid);
}

/** A program must not stop a driver's server behind the driver's back. */
function findTarget(kernel: Kernel, caller: Process, pid: number): Process {
  const process = findProcess(kernel, pid);
  if (process.isServer && !caller.inDriver) refuse("in use", `process ${pid} (${process.name}) belongs to a driver`);
  return process;
}

/** A handler has no place in any queue, so it must never wait. */
export function requireMayBlock(caller: Process, call: string): void {
  if (caller.isHandler) refuse("handler would block", `an interrupt handler must not block in ${call}`);
}

/** Enters a suspended process in the table. */
export function addProcess(
  kernel: Kernel,
  parent: Pick<Process, "job" | "inDriver">,
  body: Process["body"],
  priority: number,
  name: string,
  args: readonly unknown[] = [],
): Process {
  if (typeof body !== "function")
    refuse("bad argument", `a process's body must be a generator function, not ${show(body)}`);
  if (typeof name !== "string") refuse("bad argument", `a process's name must be a string, not ${show(name)}`);
  requireWhole("a priority", priority, 1, MAX_PRIORITY);
  if (kernel.processes.size >= MAX_PROCESSES) refuse("no room", `there are ${MAX_PROCESSES} processes already`);
  const process = new Process(kernel.nextPid++, name, priority, parent.job, body, args);
  process.isServer = parent.inDriver;
  kernel.processes.set(process.pid, process);
  if (!process.isServer) {
    kernel.programProcesses++;
    if (process.job) process.job.members++;
  }
  kernel.observer.created?.(process);
  return process;
}

/** Makes a suspended process that will run `body(...args)`, and returns its id. */
export function create<Args extends unknown[]>(
  body: Body<Args>,
  priority = MAIN_PRIORITY,
  name: string = body?.name || "process",
  ...args: Args
): Call<number> {
  return trap("create", [body, priority, name], (kernel, caller) => {
    return addProcess(kernel, caller, body as Process["body"], priority, name, args).pid;
  });
}

function wakeSuspended(kernel: Kernel, pid: number): number {
  const process = findProcess(kernel, pid);
  if (process.state !== "suspended") refuse("wrong state", `process ${pid} is ${process.state}, not suspended`);
  kernel.scheduler.wake(process);
  return process.priority;
}

/** Lets a suspended process run, reschedules, and returns the process's priority. */
export function resume(pid: number): Call<number> {
  return trap("resume", [pid], (kernel) => {
    const priority = wakeSuspended(kernel, pid);
    kernel.scheduler.reschedule();
    return priority;
  });
}

/** `resume` without the reschedule. */
export function ready(pid: number): Call<number> {
  return trap("ready", [pid], (kernel) => wakeSuspended(kernel, pid));
}

/** Stops a ready or running process until `resume`, and returns its priority. */
export function suspend(pid: number): Call<number> {
  return trap("suspend", [pid], (kernel, caller) => {
    const process = findTarget(kernel, caller, pid);
    if (process === caller) {
      kernel.scheduler.block("suspended");
    } else if (process.state === "ready" || process.state === "displaced") {
      kernel.scheduler.withdraw(process);
      process.state = "suspended";
    } else {
      refuse("wrong state", `process ${pid} is ${process.state}; only a ready or running one can be suspended`);
    }
    return process.priority;
  });
}

/** Ends a process. Its `finally` blocks run at once, until they end or block; then the killer goes on. */
export function kill(pid: number): Call<Status> {
  return trap("kill", [pid], (kernel, caller) => {
    const victim = findTarget(kernel, caller, pid);
    if (victim.state === "ready" || victim.state === "displaced") kernel.scheduler.withdraw(victim);
    if (victim.state === "sleeping") kernel.clock.sleepers.remove(victim);
    giveBack(kernel, victim);
    markForUnwinding(victim);
    if (victim !== caller) kernel.scheduler.lend(victim, "kill");
    return OK;
  });
}

export function getpid(): Call<number> {
  return trap("getpid", [], (_, caller) => caller.pid);
}

export function getprio(pid: number): Call<number> {
  return trap("getprio", [pid], (kernel) => findProcess(kernel, pid).priority);
}

/** Changes a priority and returns the old one. If that puts a ready process above the caller, it runs. */
export function chprio(pid: number, priority: number): Call<number> {
  return trap("chprio", [pid, priority], (kernel, caller) => {
    const { scheduler } = kernel;
    const process = findTarget(kernel, caller, pid);
    requireWhole("a priority", priority, 1, MAX_PRIORITY);
    const old = process.priority;
    process.priority = priority;
    if (process.state === "ready" && priority !== old) {
      scheduler.withdraw(process);
      scheduler.enqueue(process);
    }
    if (caller.isHandler || (scheduler.ready.top?.key ?? 0) > caller.priority) scheduler.reschedule();
    return old;
  });
}

// The kernel's part of a state hash. A field that is missing here could make the search take two
// different states for one, and so miss a failure. A test therefore changes each field in turn, and fails unless the
// hash changes too or the field is in `LEFT_OUT`.

import { has } from "../../kernel/effects.ts";
import type { Job } from "../../kernel/jobs.ts";
import type { Kernel } from "../../kernel/kernel.ts";
import type { Process } from "../../kernel/process.ts";
import type { Scheduler } from "../../kernel/scheduler.ts";
import type { Semaphore } from "../../kernel/semaphores.ts";
import type { Hasher } from "../memory.ts";
import type { Hash } from "./hash.ts";
import type { Unmarked } from "./unmarked.ts";

/** The fields that the hash leaves out, grouped by the reason why that is safe. */
export const LEFT_OUT: Record<string, string[]> = {
  "is the same throughout a search": [
    ...["Kernel.options", "Scheduler.idle", "Bus.pic"],
    ...["Clock.cyclesPerTick", "Clock.nextTickCycle", "Clock.timeAtBoot", "Timers.isStopped"],
  ],
  "is empty wherever a state is hashed": ["Clock.delay", "Bus.early", "Timers.firing"],
  "points to something that is hashed in its own place": [
    ...["Clock.kernel", "Scheduler.kernel", "Bus.kernel", "Bus.controller", "Plugged.bus", "Timers.clock"],
  ],
  "follows from fields that are hashed": [
    ...[
      "Kernel.programProcesses",
      "Job.members",
      "DeviceTable.minors",
      "Bus.isRequesting",
      "Bus.ports",
      "Timers.nextDue",
    ],
    ...["Process.semaphore", "Process.queue", "Process.previous", "Queue.last", "Queue.length"],
    ...["Frame.start", "DriverCall.finish", "DriverCall.abandon"],
  ],
  "is about time that has passed": ["Clock.resumesAt", "ChipTimer.cycles"],
  "changes only what is reported": ["Kernel.observer", "Clock.skipped", "Process.lastSite"],
};

/** How much of the order of the ready processes makes a difference. */
export interface QueueOrder {
  /** Ticks can pass the turn round among the equals, so it makes no difference which of them has it now. */
  isRound: boolean;
  /** The order of the ready queue makes no difference at all. */
  isOrderFree: boolean;
}

export function addScheduler(hash: Hash, { current, ready, displaced, owed }: Scheduler, order?: QueueOrder): void {
  if (order?.isOrderFree) {
    if (!order.isRound) hash.int(current.pid);
    // The processes that have yet to reach a call will do so without a choice, in this order.
    for (const level of ready.queues())
      for (let each = level.first; each; each = each.next) if (!each.pending) hash.int(each.pid);
    return;
  }
  const pids = [current.pid];
  for (const level of ready.queues()) for (let each = level.first; each; each = each.next) pids.push(each.pid);
  if (order?.isRound && ready.top?.key === current.priority) {
    // Every rotation of the round gets the same hash, by starting at the lowest pid.
    const round = pids.splice(0, ready.top.length + 1);
    const first = round.indexOf(Math.min(...round));
    pids.unshift(...round.slice(first), ...round.slice(0, first));
  }
  for (const pid of pids) hash.int(pid);
  hash.int(owed ? -2 : -3);
  for (const { pid } of displaced) hash.int(pid);
}

/** A list ends with this, which is no pid and no id. */
const NONE = -2;

/** The kernel's own numbers and names go straight into the hash. Only what may be a value of the program's needs `values`. */
export function addTables(hash: Hash, values: Hasher, kernel: Kernel, unmarked: Unmarked): void {
  const { scheduler, devtab } = kernel;
  hash.int(kernel.nextPid);
  hash.int(kernel.nextSem);
  hash.int(devtab.next);
  hash.number(kernel.randomState);
  hash.int(kernel.interrupts.length);
  for (const { device, entry, data } of kernel.interrupts) values.all([device.dev, entry, data]);
  hash.int(kernel.semaphores.size);
  for (const semaphore of kernel.semaphores.values()) addSemaphore(hash, semaphore);
  hash.int(kernel.jobs.size);
  for (const job of kernel.jobs.values()) addJob(hash, job);
  if (devtab.size > devtab.fixed)
    for (const device of devtab.values())
      if (device.dev >= devtab.fixed)
        values.all([device.dev, device.minor, device.job?.id, unmarked.isUsers(device) && device]);
  hash.int(NONE);
  for (const process of kernel.processes.values()) addProcess(hash, values, process, unmarked);
  for (const process of scheduler.displaced) if (process.isHandler) addProcess(hash, values, process, unmarked);
  if (scheduler.current.isHandler) addProcess(hash, values, scheduler.current, unmarked);
  hash.int(NONE);
}

function addSemaphore(hash: Hash, { id, name, count, waiters, job }: Semaphore): void {
  hash.int(id);
  hash.text(name);
  hash.number(count);
  hash.int(job?.id ?? NONE);
  for (let waiter = waiters.first; waiter; waiter = waiter.next) hash.int(waiter.pid);
  hash.int(NONE);
}

function addJob(hash: Hash, { id, name, console, parent, finished }: Job): void {
  hash.int(id);
  hash.text(name);
  hash.int(console);
  hash.int(parent?.id ?? NONE);
  hash.int(finished?.id ?? NONE);
}

function addProcess(hash: Hash, values: Hasher, process: Process, unmarked: Unmarked): void {
  const { state, pending, frames } = process;
  hash.int(process.pid);
  hash.text(process.name);
  hash.int(process.priority);
  hash.text(state === "current" ? "ready" : state);
  hash.int(process.job?.id ?? NONE);
  hash.int(process.claimed?.id ?? NONE);
  hash.text(process.reason);
  hash.int(process.handling ?? NONE);
  hash.flags(process.interruptsEnabled, process.dying, process.isServer);
  hash.flags(process.hasMessage, pending !== undefined);
  values.add(process.message);
  // A pending mark follows from the frame. Once a process has reached its next call, its last answer no longer counts.
  values.add(pending ? !has(pending, "mark") && pending : process.answer);
  hash.int(frames.length);
  for (const frame of frames) {
    const { driverCall } = frame;
    hash.text(frame.resume);
    hash.flags(frame.iterator !== undefined, driverCall !== undefined, driverCall?.interruptsWereEnabled);
    if (driverCall) hash.text(driverCall.earlierReason);
    values.all(unmarked.stateOf(process, frame));
    values.addFrame(frame);
    hash.int(NONE);
  }
}

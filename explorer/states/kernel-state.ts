// The kernel's part of a state hash. A field that is missing here could make the search take two
// different states for one, and so miss a failure. A test therefore changes each field in turn, and fails unless the
// hash changes too or the field is in `LEFT_OUT`.

import { has } from "../../kernel/effects.ts";
import type { Kernel } from "../../kernel/kernel.ts";
import type { Process } from "../../kernel/process.ts";
import type { Scheduler } from "../../kernel/scheduler.ts";
import type { Hasher } from "../memory.ts";
import type { Hash } from "./hash.ts";
import type { Unmarked } from "./unmarked.ts";

/** The fields that the hash leaves out, grouped by the reason why that is safe. */
export const LEFT_OUT: Record<string, string[]> = {
  "is the same throughout a search": [
    ...["Kernel.options", "Scheduler.idle", "Bus.pic"],
    ...["Clock.cyclesPerTick", "Clock.nextTickCycle", "Clock.timeAtBoot"],
  ],
  "is empty wherever a state is hashed": ["Clock.pendingTicks", "Bus.early", "Timers.firing"],
  "points to something that is hashed in its own place": [
    ...["Clock.kernel", "Scheduler.kernel", "Bus.controller", "Plugged.bus", "Timers.clock"],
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

export function addTables(values: Hasher, kernel: Kernel, unmarked: Unmarked): void {
  const { scheduler, devtab } = kernel;
  values.all([kernel.nextPid, kernel.nextSem, devtab.next, kernel.randomState]);
  for (const { device, entry, data } of kernel.interrupts) values.all([device.dev, entry, data]);
  for (const { id, name, count, waiters, job } of kernel.semaphores.values()) {
    values.all([id, name, count, job?.id]);
    for (let waiter = waiters.first; waiter; waiter = waiter.next) values.add(waiter.pid);
  }
  for (const { id, name, console, parent, finished } of kernel.jobs.values())
    values.all([id, name, console, parent?.id, finished?.id]);
  for (const device of devtab.values())
    if (device.dev >= devtab.fixed)
      values.all([device.dev, device.minor, device.job?.id, unmarked.isUsers(device) && device]);
  const handlers = [...scheduler.displaced, scheduler.current].filter((process) => process.isHandler);
  for (const process of [...kernel.processes.values(), ...handlers]) addProcess(values, process, unmarked);
}

function addProcess(values: Hasher, process: Process, unmarked: Unmarked): void {
  const { pid, name, priority, state, pending, job, claimed, reason, handling, message } = process;
  values.all([
    pid,
    name,
    priority,
    state === "current" ? "ready" : state,
    job?.id,
    claimed?.id,
    reason,
    handling,
    message,
  ]);
  const flags = [process.interruptsEnabled, process.dying, process.isServer, process.hasMessage, pending !== undefined];
  values.add(flags.reduce((bits, flag) => 2 * bits + Number(flag), 0));
  // A pending mark follows from the frame. Once a process has reached its next call, its last answer no longer counts.
  values.add(pending ? !has(pending, "mark") && pending : process.answer);
  for (const frame of process.frames) {
    const { driverCall, resume, iterator } = frame;
    values.all([resume, iterator !== undefined, driverCall?.interruptsWereEnabled, driverCall?.earlierReason]);
    values.all(unmarked.stateOf(process, frame));
    values.addFrame(frame);
  }
}

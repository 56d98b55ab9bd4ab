// A job is a program as its user sees it: a first process, all that descend from it, and the
// devices and semaphores that they have made. It can be waited for and killed as one.

import { type Call, trap } from "./call.ts";
import { CONSOLE, MAIN_PRIORITY, MAX_PRIORITY, OK, type Status } from "./constants.ts";
import { findDevice, uninstall } from "./devtab.ts";
import { close } from "./io.ts";
import type { Kernel } from "./kernel.ts";
import type { Process } from "./process.ts";
import { addProcess, type Body, kill, requireMayBlock } from "./processes.ts";
import { refuseId } from "./reasons.ts";
import { addSemaphore, addToCount, blockOn, removeSemaphore, type Semaphore, sdelete } from "./semaphores.ts";

export interface Job {
  /** The id of its first process. */
  readonly id: number;
  readonly name: string;
  /** The device that `CONSOLE` stands for in this job. */
  readonly console: number;
  /** The job that started it, and with which it is killed. */
  readonly parent: Job | undefined;
  /** Its living processes, servers aside. */
  members: number;
  /** On which `waitjob` waits. */
  finished: Semaphore | undefined;
}

function findJob(kernel: Kernel, id: number): Job {
  return kernel.jobs.get(id) ?? refuseId("job", id, 1, kernel.nextPid);
}

/**
 * Starts `body` as a new job and returns its id. Does not reschedule. A job that is given a window
 * owns it, and reaches it as `CONSOLE`.
 */
export function startjob(body: Body, name: string, window?: number): Call<number> {
  return trap("startjob", [body, name, window], (kernel, { job: parent }) => {
    const device = findDevice(kernel.devtab, window ?? CONSOLE);
    const job: Job = { id: kernel.nextPid, name, console: device.dev, parent, members: 0, finished: undefined };
    const first = addProcess(kernel, { job, inDriver: false }, body, MAIN_PRIORITY, name);
    kernel.jobs.set(job.id, job);
    if (window !== undefined) device.job = job;
    kernel.scheduler.wake(first);
    return job.id;
  });
}

/** Waits until a job's processes have all ended. Its windows stay until `killjob`. */
export function waitjob(id: number): Call<Status> {
  return trap("waitjob", [id], (kernel, caller) => {
    const job = findJob(kernel, id);
    if (job.members === 0) return OK;
    job.finished ??= addSemaphore(kernel, 0, `end of ${job.name}`);
    requireMayBlock(caller, "wait");
    addToCount(kernel, job.finished, -1);
    blockOn(kernel, caller, job.finished);
    return OK;
  });
}

export function leaveJob(kernel: Kernel, { job }: Process): void {
  if (job && --job.members === 0 && job.finished) removeSemaphore(kernel, job.finished);
}

/** Kills a job's processes, closes its windows and other devices, and deletes its semaphores. */
export function killjob(id: number): Call<Status> {
  return trap("killjob", [id], (kernel) => {
    const job = findJob(kernel, id);
    kernel.jobs.delete(id);
    // A process of its own does the work, because the caller may be in the job, or unable to wait.
    const system = { job: undefined, inDriver: true };
    kernel.scheduler.wake(addProcess(kernel, system, () => reap(kernel, job), MAX_PRIORITY, "reaper"));
    kernel.scheduler.reschedule();
    return OK;
  });
}

function* reap(kernel: Kernel, job: Job): Call {
  const processes = (): Process[] => [...kernel.processes.values()].filter((process) => process.job === job);
  for (const { pid, isServer } of processes()) if (!isServer) yield* kill(pid);
  for (const child of [...kernel.jobs.values()]) {
    if (child.parent === job && kernel.jobs.delete(child.id)) yield* reap(kernel, child);
  }
  // Newest first, so that a device goes before the one that it is stacked on.
  for (const device of [...kernel.devtab.values()].reverse()) {
    if (device.job !== job) continue;
    try {
      yield* close(device.dev);
    } catch {
      // The job's own driver is faulty. It is going anyway, and the windows must still be closed.
    }
    yield* uninstall(device.dev);
  }
  for (const { pid } of processes()) yield* kill(pid);
  for (const semaphore of [...kernel.semaphores.values()]) if (semaphore.job === job) yield* sdelete(semaphore.id);
}

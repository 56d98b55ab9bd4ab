import type { Job } from "./jobs.ts";
import type { Kernel } from "./kernel.ts";
import type { Process } from "./process.ts";

/** Whether something from outside, such as a key, may yet wake this process. */
function waitsForInput(process: Process): boolean {
  return process.frames.some(({ driverCall }) => {
    // A server that waits in `control` for a window's size will not wake the program.
    if (process.isServer && driverCall?.entry === "control") return false;
    return driverCall?.device.driver.input !== undefined;
  });
}

/**
 * The program's processes, if they are all blocked and nothing is left that could wake one: no
 * sleeper, no timer, and nobody waiting for input. With `job`, looks at that job alone.
 */
export function findDeadlock(kernel: Kernel, job?: Job): Process[] {
  if (kernel.busy) return [];
  for (const device of kernel.clock.timers.keys()) if (!job || device.job === job) return [];
  const blocked: Process[] = [];
  for (const process of kernel.processes.values()) {
    if (job && process.job !== job) continue;
    if (process.state === "sleeping" || waitsForInput(process)) return [];
    // Someone outside the job can resume its process, or signal a semaphore that is not the job's own.
    if (job && (process.state === "suspended" || (process.semaphore && process.semaphore.job !== job))) return [];
    if (!process.isServer) blocked.push(process);
  }
  return blocked;
}

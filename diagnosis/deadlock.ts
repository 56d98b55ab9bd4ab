import { mayWake } from "../hardware/chain.ts";
import { Plugged } from "../hardware/socket.ts";
import type { Job } from "../kernel/jobs.ts";
import type { Kernel } from "../kernel/kernel.ts";
import type { Process } from "../kernel/process.ts";
import { waitsFor } from "../kernel/tables.ts";
import { describeBreaks } from "./breaks.ts";
import { nameAndPlace, reportFault, stackOf } from "./faults.ts";
import type { Locate } from "./stacks.ts";

/** How many processes a report lists. */
const MAX_LISTED = 12;

/** Whether something from outside, such as a key, may yet wake this process. */
function waitsForInput(process: Process): boolean {
  return process.frames.some(({ driverCall }) => {
    // A server that waits in `control` for a window's size will not wake the program.
    if (process.isServer && driverCall?.entry === "control") return false;
    // Nothing from outside reaches a chip's other side.
    return driverCall?.device.driver.input !== undefined && !(driverCall.device.state instanceof Plugged);
  });
}

/**
 * The program's processes, if they are all blocked and nothing is left that could wake one: no
 * sleeper, timer or busy chip, and nobody waiting for input. With `job`, looks at that job alone.
 */
function findDeadlock(kernel: Kernel, job?: Job): Process[] {
  if (kernel.busy) return [];
  for (const device of kernel.clock.timers.keys()) if (!job || device.job === job) return [];
  const { bus } = kernel;
  if (bus?.sockets.some((socket) => mayWake(bus, socket))) return [];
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

/** Returns what to call whenever the machine is idle. It reports each deadlock once. */
export function watchForDeadlocks(kernel: Kernel, locate: Locate): () => void {
  const reported = new WeakSet<Process>();
  return () => {
    for (const job of [undefined, ...kernel.jobs.values()]) {
      const blocked = findDeadlock(kernel, job);
      const [first] = blocked;
      if (!first || blocked.every((process) => reported.has(process))) continue;
      for (const process of blocked) reported.add(process);
      const lines = blocked.slice(0, MAX_LISTED).map((process) => {
        return `  ${nameAndPlace(process, locate(stackOf(process)))} waits for ${waitsFor(process)}`;
      });
      if (blocked.length > MAX_LISTED) lines.push(`  and ${blocked.length - MAX_LISTED} more`);
      if (kernel.bus) lines.push(...describeBreaks(kernel.bus, locate));
      const message = ["deadlock: all these are blocked, and nothing is left to wake them", ...lines].join("\n");
      reportFault(kernel, first, { kind: "deadlock", message, stack: stackOf(first) });
    }
  };
}

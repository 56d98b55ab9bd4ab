// Finds deadlocks, and reports any program that can never finish.

import { busOf } from "../hardware/bus.ts";
import { mayWake } from "../hardware/chain.ts";
import { Plugged } from "../hardware/socket.ts";
import type { Device } from "../kernel/devtab.ts";
import type { Job } from "../kernel/jobs.ts";
import type { Kernel } from "../kernel/kernel.ts";
import type { Process } from "../kernel/process.ts";
import { describeBreaks } from "./breaks.ts";
import type { Diagnosis } from "./diagnosis.ts";
import { type Mistake, nameAndPlace } from "./faults.ts";
import { type Locate, stackOf } from "./stacks.ts";
import { waitsFor } from "./tables.ts";

/** How many processes a report lists. */
const MAX_LISTED = 12;

/** The devices through which something from outside, such as a key, may yet wake this process. */
export function inputsAwaitedBy(process: Process): Device[] {
  return process.frames.flatMap(({ driverCall }) => {
    // A server that waits in `control` for a window's size will not wake the program.
    if (!driverCall || (process.isServer && driverCall.entry === "control")) return [];
    const { device } = driverCall;
    // Nothing from outside reaches a chip's other side.
    return device.driver.input !== undefined && !(device.state instanceof Plugged) ? device : [];
  });
}

/**
 * The program's processes, if they are all blocked and nothing is left that could wake one: no
 * sleeper, timer or busy chip, and nobody waiting for input. With `job`, looks at that job alone.
 */
function findDeadlock(kernel: Kernel, job?: Job): Process[] {
  if (kernel.busy) return [];
  for (const device of kernel.clock.timers.keys()) if (!job || device.job === job) return [];
  const bus = busOf(kernel);
  if (bus?.sockets.some((socket) => mayWake(bus, socket))) return [];
  const blocked: Process[] = [];
  for (const process of kernel.processes.values()) {
    if (job && process.job !== job) continue;
    if (process.state === "sleeping" || inputsAwaitedBy(process).length > 0) return [];
    // Someone outside the job can resume its process, or signal a semaphore that is not the job's own.
    if (job && (process.state === "suspended" || (process.semaphore && process.semaphore.job !== job))) return [];
    if (!process.isServer) blocked.push(process);
  }
  return blocked;
}

/** Returns what to call whenever the machine is idle. It reports each deadlock once. */
export function watchForDeadlocks(diagnosis: Diagnosis): () => void {
  const { kernel, locate } = diagnosis;
  const reported = new WeakSet<Process>();
  return () => {
    for (const job of [undefined, ...kernel.jobs.values()]) {
      const blocked = findDeadlock(kernel, job);
      if (blocked.every((process) => reported.has(process))) continue;
      for (const process of blocked) reported.add(process);
      const bus = busOf(kernel);
      const why = "all these are blocked, and nothing is left to wake them";
      const causes = bus ? describeBreaks(diagnosis, bus) : [];
      diagnosis.report(...explainStall({ why, processes: blocked, causes }, locate));
    }
  };
}

/** For each process that makes a call from the step `since` on, collects the source positions of its calls. */
export function watchLoops({ kernel, observers, locate }: Diagnosis, since: number): Map<number, Set<string>> {
  const loops = new Map<number, Set<string>>();
  observers.add({
    calling(process) {
      const place = kernel.clock.steps >= since && locate(stackOf(process));
      if (place) loops.set(process.pid, (loops.get(process.pid) ?? new Set<string>()).add(place));
    },
  });
  return loops;
}

/** A program that can never finish. It is a livelock if any process is in a loop, and otherwise a deadlock. */
export interface Stall {
  why: string;
  /** At least one. */
  processes: Process[];
  /** For the pid of each process that is in a loop, the source positions of the loop's calls. */
  loops?: Map<number, Set<string>>;
  /** Further lines for the report. */
  causes?: string[];
}

/** A line for each process, with its loop or with what it waits for. */
export function describeProcesses(processes: Process[], locate: Locate, loops: Stall["loops"]): string[] {
  function lineOf(process: Process): string {
    const places = [...(loops?.get(process.pid) ?? [])].sort((a, b) => a.localeCompare(b, "en", { numeric: true }));
    const until = places.length > 1 ? ` to ${places.at(-1)}` : "";
    if (places.length > 0) return `${nameAndPlace(process, undefined)} goes round and round at ${places[0]}${until}`;
    return `${nameAndPlace(process, locate(stackOf(process)))} waits for ${waitsFor(process) || "the processor"}`;
  }
  const lines = processes.slice(0, MAX_LISTED).map(lineOf);
  if (processes.length > MAX_LISTED) lines.push(`and ${processes.length - MAX_LISTED} more`);
  return lines;
}

/** Gives the process to blame, and a report with a line for each process. */
export function explainStall({ why, processes, loops, causes = [] }: Stall, locate: Locate): [Process, Mistake] {
  const lines = describeProcesses(processes, locate, loops);
  const looping = processes.find(({ pid }) => loops?.has(pid));
  const kind = looping ? "livelock" : "deadlock";
  const blamed = looping ?? (processes[0] as Process);
  return [blamed, { kind, message: [`${kind}: ${why}`, ...lines, ...causes].join("\n  "), stack: stackOf(blamed) }];
}

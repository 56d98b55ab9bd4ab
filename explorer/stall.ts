// Says what holds a program that can no longer finish: the loop that each process goes round, or its wait.

import { nameAndPlace, reportFault, stackOf } from "../diagnosis/faults.ts";
import type { Process } from "../kernel/process.ts";
import { waitsFor } from "../kernel/tables.ts";
import type { Simulator } from "../machine.ts";

const MAX_LISTED = 12;

/** Notes the places of each process's calls from the step `since` on. */
export function watchLoops(machine: Simulator, since: number): Map<number, Set<string>> {
  const places = new Map<number, Set<string>>();
  machine.listen(({ type, pid }) => {
    const place =
      type === "call" &&
      machine.kernel.clock.steps >= since &&
      machine.locate(stackOf(machine.kernel.scheduler.current));
    if (place) places.set(pid, (places.get(pid) ?? new Set<string>()).add(place));
  });
  return places;
}

/** A machine that has gone on from where another stands, and what it was seen to repeat. */
export interface Sequel {
  later: Simulator;
  loops: Map<number, Set<string>>;
}

export function reportStall(machine: Simulator, { later, loops }: Sequel): void {
  const held = [...later.kernel.processes.values()].filter((process) => !process.isServer);
  function lineOf(process: Process): string {
    const places = [...(loops.get(process.pid) ?? [])].sort((a, b) => a.localeCompare(b, "en", { numeric: true }));
    const until = places.length > 1 ? ` to ${places.at(-1)}` : "";
    if (places.length > 0) return `  ${nameAndPlace(process, undefined)} goes round and round at ${places[0]}${until}`;
    return `  ${nameAndPlace(process, later.locate(stackOf(process)))} waits for ${waitsFor(process) || "the processor"}`;
  }
  const looping = held.find(({ pid }) => loops.has(pid));
  const kind = looping ? "livelock" : "deadlock";
  const lines = held.slice(0, MAX_LISTED).map(lineOf);
  if (held.length > MAX_LISTED) lines.push(`  and ${held.length - MAX_LISTED} more`);
  const message = [`${kind}: from here the program can never finish, whatever interrupts come`, ...lines].join("\n");
  const process = looping ?? (held[0] as Process);
  reportFault(machine.kernel, process, { kind, message, stack: stackOf(process) });
}

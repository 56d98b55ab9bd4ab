// What there is to know about the kernel's tables, as plain data: processes, semaphores, and the device switch.

import { waitsFor } from "../../diagnosis/tables.ts";
import { ENTRIES, type Entry } from "../../kernel/devtab.ts";
import type { Process, ProcessState } from "../../kernel/process.ts";
import type { Semaphore } from "../../kernel/semaphores.ts";
import type { Simulator } from "../../machine.ts";
import type { Run } from "../run/run.ts";
import { placesOf } from "./source.ts";

const MAX_QUEUED = 20;

export interface ProcessFacts {
  pid: number;
  name: string;
  state: ProcessState;
  priority: number;
  isServer: boolean;
  waits: string;
  /** `file:line` in the program, and in the driver of ours that the process is inside. */
  program?: string;
  driver?: string;
}

export interface SemaphoreFacts {
  id: number;
  name: string;
  count: number;
  /** Their names, first to last. */
  waiters: string;
}

/** An entry was the `last` to be entered, or has a process `inside`, or is merely `there`. */
export type EntryUse = "last" | "inside" | "there" | "absent";

export interface SwitchFacts {
  /** `uses` go with `ENTRIES`. */
  devices: { dev: number; name: string; uses: EntryUse[] }[];
  /** Who entered what last. */
  last: string;
}

/** The programs come before the drivers' servers. */
export function processesOf({ kernel }: Simulator): Process[] {
  const { current, displaced } = kernel.scheduler;
  const handlers = [...displaced, current].filter((process) => process.isHandler);
  return [...kernel.processes.values(), ...handlers].sort((a, b) => Number(a.isServer) - Number(b.isServer));
}

/** To find its line is slow, so this is for the processes that are shown. */
export function processFacts(run: Run, process: Process): ProcessFacts {
  const { pid, name, state, priority, isServer } = process;
  const waits = waitsFor(process).replace("semaphore ", "");
  return { pid, name, state, priority, isServer, waits, ...placesOf(run, process) };
}

function listed(processes: Iterable<Process>): string {
  const names: string[] = [];
  for (const { name } of processes) if (names.push(name) > MAX_QUEUED) break;
  return names.join(", ");
}

export function queueFacts({ kernel }: Simulator): { ready: string; sleep: string } {
  const describe = (all: (Iterable<Process> & { key: number })[], label: (key: number) => string): string =>
    all
      .slice(0, MAX_QUEUED)
      .map((queue) => `${label(queue.key)}: ${listed(queue)}`)
      .join(";  ") || "empty";
  return {
    ready: describe(kernel.scheduler.ready.queues(), (key) => `prio ${key}`),
    sleep: describe(kernel.clock.sleepers.queues(), (key) => `tick ${-key}`),
  };
}

/** The programs' own come before those of the ttys. */
export function semaphoresOf({ kernel }: Simulator): Semaphore[] {
  const isTty = ({ name }: Semaphore): number => Number(name.startsWith("tty"));
  return [...kernel.semaphores.values()].sort((a, b) => isTty(a) - isTty(b));
}

export function semaphoreFacts({ id, name, count, waiters }: Semaphore): SemaphoreFacts {
  return { id, name, count, waiters: listed(waiters) };
}

export function switchFacts({ machine, log }: Run): SwitchFacts {
  const inside = new Set<string>();
  for (const { frames } of processesOf(machine)) {
    for (const { driverCall } of frames) if (driverCall) inside.add(`${driverCall.device.dev} ${driverCall.entry}`);
  }
  let last: { key: string; words: string } | undefined;
  for (const { event, name } of log.recent()) {
    if (event.type !== "enter") continue;
    last = { key: `${event.dev} ${event.entry}`, words: `${name} entered ${event.entry} of ${event.device}` };
    break;
  }
  const devices = Array.from(machine.kernel.devtab.values(), ({ dev, name, driver }) => {
    function useOf(entry: Entry): EntryUse {
      if (`${dev} ${entry}` === last?.key) return "last";
      if (inside.has(`${dev} ${entry}`)) return "inside";
      return typeof driver[entry] === "function" ? "there" : "absent";
    }
    return { dev, name, uses: ENTRIES.map(useOf) };
  });
  return { devices, last: last?.words ?? "none" };
}

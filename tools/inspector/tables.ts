// The kernel's tables: processes, semaphores, and the device switch.

import { ENTRIES, type Entry } from "../../kernel/devtab.ts";
import type { Process } from "../../kernel/process.ts";
import type { Semaphore } from "../../kernel/semaphores.ts";
import { waitsFor } from "../../kernel/tables.ts";
import type { Simulator } from "../../machine.ts";
import { wrap } from "../../windows/characters.ts";
import type { Run } from "../run/run.ts";
import { textAt } from "../run/subject.ts";
import {
  ACCENT,
  BAD,
  columns,
  FAINT,
  GOOD,
  HEADING,
  heading,
  LIT,
  type Page,
  type Piece,
  PLAIN,
  type Row,
  STRONG,
} from "./canvas.ts";
import { placesOf } from "./source.ts";

/** A table shows this many rows on each side of the chosen one, so that 100,000 processes cost no more than 100. */
const NEAR = 150;
const MAX_QUEUED = 20;
const MAX_SOURCE_ROWS = 3;

function near<Item>(items: Item[], chosen: number, draw: (item: Item) => Piece[]): Piece[][] {
  return items.map((item, index) => (Math.abs(index - chosen) <= NEAR ? draw(item) : []));
}

/** The programs come before the drivers' servers. */
export function processesOf({ kernel }: Simulator): Process[] {
  const { current, displaced } = kernel.scheduler;
  const handlers = [...displaced, current].filter((process) => process.isHandler);
  return [...kernel.processes.values(), ...handlers].sort((a, b) => Number(a.isServer) - Number(b.isServer));
}

function listed(processes: Iterable<Process>): string {
  const names: string[] = [];
  for (const { name } of processes) if (names.push(name) > MAX_QUEUED) break;
  return names.join(", ");
}

export function processPage(run: Run, chosen: number, cols = 80): Page {
  const { machine, subject } = run;
  const processes = processesOf(machine);
  const { scheduler, clock } = machine.kernel;
  const rows = near(processes, chosen, (process) => {
    const { pid, name, state, priority, isServer } = process;
    const { program, driver } = placesOf(run, process);
    const attr = state === "current" ? ACCENT : state === "ready" ? GOOD : PLAIN;
    const waits = waitsFor(process).replace("semaphore ", "");
    return [
      String(pid).padStart(3),
      [name, isServer ? PLAIN : STRONG],
      [state, attr],
      String(priority).padStart(4),
      waits,
      program ?? driver ?? "",
    ];
  });
  const [top = [], ...list] = columns(
    [heading("pid", "process", "state", "prio", "waits for", "at"), ...rows],
    2,
    Math.max(16, Math.floor(cols / 5)),
  );

  const queues = (
    all: { key: number; [Symbol.iterator](): Iterator<Process> }[],
    label: (key: number) => string,
  ): string =>
    all
      .slice(0, MAX_QUEUED)
      .map((queue) => `${label(queue.key)}: ${listed(queue)}`)
      .join(";  ") || "empty";
  const process = processes[chosen];
  const { program, driver } = process ? placesOf(run, process) : {};
  const inside = driver && program ? `  (inside ${driver})` : "";
  const line = textAt(subject, program) ?? program ?? driver ?? "";
  const source = wrap(line + inside, cols - 8).slice(0, MAX_SOURCE_ROWS);
  const bottom: Row[] = [
    ...source.map(
      (text, index): Row => [
        [index === 0 ? "line  " : "      ", HEADING],
        [text, STRONG],
      ],
    ),
    [["ready ", HEADING], queues(scheduler.ready.queues(), (key) => `prio ${key}`)],
    [["sleep ", HEADING], queues(clock.sleepers.queues(), (key) => `tick ${-key}`)],
  ];
  return { top: [top], list, bottom, isChoosable: true };
}

/** The programs' own come before those of the ttys. */
export function semaphoresOf({ kernel }: Simulator): Semaphore[] {
  const isTty = ({ name }: Semaphore): number => Number(name.startsWith("tty"));
  return [...kernel.semaphores.values()].sort((a, b) => isTty(a) - isTty(b));
}

export function semaphoreRow({ name, count, waiters }: Semaphore): Piece[] {
  return [[name, STRONG], [String(count).padStart(5), count < 0 ? BAD : count > 0 ? GOOD : PLAIN], listed(waiters)];
}

export function semaphorePage({ machine }: Run, chosen: number, cols = 80): Page {
  const rows = near(semaphoresOf(machine), chosen, (semaphore) => [String(semaphore.id), ...semaphoreRow(semaphore)]);
  const [top = [], ...list] = columns(
    [heading("id", "semaphore", "count", "waiters, first to last"), ...rows],
    2,
    Math.max(24, Math.floor(cols / 3)),
  );
  return { top: [top], list, isChoosable: true };
}

/** Lit is the entry that was entered last. Yellow are those that some process is inside. */
export function switchPage({ machine, log }: Run, cols = 80): Page {
  const users = new Map<string, string>();
  for (const { name, frames } of processesOf(machine)) {
    for (const { driverCall } of frames)
      if (driverCall) users.set(`${driverCall.device.dev} ${driverCall.entry}`, name);
  }
  let last: { key: string; words: string } | undefined;
  for (const { event, name } of log.recent()) {
    if (event.type !== "enter") continue;
    last = { key: `${event.dev} ${event.entry}`, words: `${name} entered ${event.entry} of ${event.device}` };
    break;
  }
  const devices = [...machine.kernel.devtab.values()];
  // Names get what the entries leave. If they need more, `control` gives way, and is `cntl` as in the book.
  const spare = cols - " dev  ".length - ENTRIES.join(" ").length - 1;
  const isTight = devices.some(({ name }) => name.length > spare);
  const label = (entry: Entry): string => (isTight && entry === "control" ? "cntl" : entry);
  const rows = devices.map(({ dev, name, driver }): Piece[] => [
    String(dev).padStart(3),
    [name, STRONG],
    ...ENTRIES.map((entry): Piece => {
      const key = `${dev} ${entry}`;
      if (key === last?.key) return [label(entry), LIT];
      if (users.has(key)) return [label(entry).toUpperCase(), ACCENT];
      return typeof driver[entry] === "function" ? label(entry) : ["·", FAINT];
    }),
  ]);
  const [top = [], ...list] = columns(
    [heading("dev", "name", ...ENTRIES.map(label)), ...rows],
    1,
    Math.max(8, spare + (isTight ? 3 : 0)),
  );
  return {
    top: [top],
    list,
    bottom: [[["lit", LIT], `: ${last?.words ?? "none"}.  `, ["CAPITALS", ACCENT], ": a process is inside."]],
    isChoosable: true,
  };
}

// Draws the kernel's tables: processes, semaphores, and the device switch.

import { ENTRIES, type Entry } from "../../kernel/devtab.ts";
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
import {
  processesOf,
  processFacts,
  queueFacts,
  type SemaphoreFacts,
  semaphoreFacts,
  semaphoresOf,
  switchFacts,
} from "./table-facts.ts";

/** A table shows this many rows on each side of the chosen one, so that 100,000 processes cost no more than 100. */
const NEAR = 150;
const MAX_SOURCE_ROWS = 3;

function near<Item>(items: Item[], chosen: number, draw: (item: Item) => Piece[]): Piece[][] {
  return items.map((item, index) => (Math.abs(index - chosen) <= NEAR ? draw(item) : []));
}

export function processPage(run: Run, chosen: number, cols = 80): Page {
  const { machine, subject } = run;
  const processes = processesOf(machine);
  const rows = near(processes, chosen, (process) => {
    const { pid, name, state, priority, isServer, waits, program, driver } = processFacts(run, process);
    const attr = state === "current" ? ACCENT : state === "ready" ? GOOD : PLAIN;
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

  const { ready, sleep } = queueFacts(machine);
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
    [["ready ", HEADING], ready],
    [["sleep ", HEADING], sleep],
  ];
  return { top: [top], list, bottom, isChoosable: true };
}

export function semaphoreRow({ name, count, waiters }: SemaphoreFacts): Piece[] {
  return [[name, STRONG], [String(count).padStart(5), count < 0 ? BAD : count > 0 ? GOOD : PLAIN], waiters];
}

export function semaphorePage({ machine }: Run, chosen: number, cols = 80): Page {
  const rows = near(semaphoresOf(machine), chosen, (each) => [String(each.id), ...semaphoreRow(semaphoreFacts(each))]);
  const [top = [], ...list] = columns(
    [heading("id", "semaphore", "count", "waiters, first to last"), ...rows],
    2,
    Math.max(24, Math.floor(cols / 3)),
  );
  return { top: [top], list, isChoosable: true };
}

export function switchPage(run: Run, cols = 80): Page {
  const { devices, last } = switchFacts(run);
  // Names get what the entries leave. If they need more, `control` gives way, and is `cntl` as in the book.
  const spare = cols - " dev  ".length - ENTRIES.join(" ").length - 1;
  const isTight = devices.some(({ name }) => name.length > spare);
  const label = (entry: Entry): string => (isTight && entry === "control" ? "cntl" : entry);
  const rows = devices.map(({ dev, name, uses }): Piece[] => [
    String(dev).padStart(3),
    [name, STRONG],
    ...ENTRIES.map((entry, nth): Piece => {
      if (uses[nth] === "last") return [label(entry), LIT];
      if (uses[nth] === "inside") return [label(entry).toUpperCase(), ACCENT];
      return uses[nth] === "there" ? label(entry) : ["·", FAINT];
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
    bottom: [[["lit", LIT], `: ${last}.  `, ["CAPITALS", ACCENT], ": a process is inside."]],
    isChoosable: true,
  };
}

// What the search found, in words: a failing schedule as a table, or exactly what was covered.

import { stackOf } from "../kernel/faults.ts";
import type { Simulator } from "../machine.ts";
import type { Trial } from "./schedule.ts";
import type { Search } from "./search.ts";
import { callText } from "./words.ts";

/** A call in one process's column, or an interrupt across them all. */
type Row =
  { cycle: number; column: string; pid: number; place: string; text: string } | { cycle: number; banner: string };

/** How many calls are shown on each side of an interrupt, and before the failure. */
const CONTEXT = 3;
const ENDING = 6;
const MAX_COLUMNS = 8;
const TABLE_WIDTH = 100;
const MAX_QUOTED = 14;

export const counted = (count: number, noun: string): string =>
  `${count.toLocaleString("en-US")} ${noun}${count === 1 ? "" : "s"}`;

const cut = (text: string, length: number): string => (text.length > length ? `${text.slice(0, length - 1)}…` : text);

export function describeCoverage({ schedules, sampled, cut, bound, isExhausted, steps }: Search): string {
  const lines = [`No failure found in ${counted(schedules, "schedule")}.`];
  if (isExhausted)
    lines.push(`That is every schedule: none has more than ${counted(bound, "interrupt")} that can make a difference.`);
  else
    lines.push(
      bound < 0
        ? "That is only a sample."
        : `That is every schedule with up to ${counted(bound, "interrupt")} at a kernel call.`,
    );
  if (!isExhausted && sampled > 0)
    lines.push(`Beyond that bound it is only a sample; ${counted(sampled, "schedule")} were random.`);
  else if (!isExhausted && bound >= 0) lines.push("Nothing is known of the rest.");
  if (cut > 0)
    lines.push(
      `${counted(cut, "run")} had not ended after ${counted(steps, "step")}, and nothing later in them was seen.`,
    );
  return lines.join("\n");
}

export function verdictOf({ machine, isCut }: Trial): string {
  return (
    machine.faults[0]?.text ??
    (isCut ? `it had not ended after ${counted(machine.cycle, "step")}` : "it was left waiting for a key")
  );
}

/** `machine` is a new one, on which the trial is repeated. `quote` gives the source text at a place. */
export function describeFailure(
  trial: Trial,
  machine: Simulator,
  quote?: (place: string) => string | undefined,
): string {
  const rows = shorten(rowsOf(trial, machine));
  const calls = rows.filter((row) => "column" in row);
  const names = [...new Set(calls.toSorted((a, b) => a.pid - b.pid).map(({ column }) => column))].slice(-MAX_COLUMNS);
  const limit = Math.max(12, Math.floor(TABLE_WIDTH / names.length));
  const isOneFile = new Set(calls.map(({ place }) => place.replace(/:\d+$/, ""))).size === 1;
  const cellOf = ({ place, text }: { place: string; text: string }): string =>
    `${isOneFile ? place.replace(/.*:(\d+)$/, "$1:") : place} ${text}`;
  const widths = names.map((name) =>
    Math.min(
      limit,
      Math.max(name.length, ...calls.filter(({ column }) => column === name).map((row) => cellOf(row).length)) + 2,
    ),
  );
  const lineOf = (step: string, cell: (name: string) => string): string =>
    `${step.padStart(5)}  ${names.map((name, index) => cell(name).padEnd(widths[index] ?? 0)).join("")}`.trimEnd();

  const table = rows.map((row) => {
    if ("banner" in row) return `${"".padStart(7)}${row.banner}`;
    return lineOf(String(row.cycle), (name) => (name === row.column ? cut(cellOf(row), limit - 1) : ""));
  });
  const places = [...new Set([...calls.map(({ place }) => place), trial.machine.faults[0]?.where ?? ""])];
  const quoted = places
    .filter((place) => quote?.(place))
    .slice(-MAX_QUOTED)
    .sort((a, b) => a.localeCompare(b, "en", { numeric: true }));
  const width = Math.max(...quoted.map((place) => place.length));
  const { length } = trial.schedule;
  return [
    length === 0 ? "It fails with no interrupt at all:" : `It fails with ${counted(length, "interrupt")}:`,
    ...(names.length > 0 ? ["", lineOf("step", (name) => name), ...table] : []),
    ...(quoted.length > 0
      ? ["", ...quoted.map((place) => `  ${place.padEnd(width)}  ${cut(quote?.(place) ?? "", TABLE_WIDTH - width)}`)]
      : []),
    "",
    verdictOf(trial),
  ].join("\n");
}

function rowsOf({ inputs, cycles, machine: failed }: Trial, machine: Simulator): Row[] {
  const { scheduler } = machine.kernel;
  const columns = new Map<number, string>();
  const rows: Row[] = [];
  /** Only the process's innermost frame counts: the calls that our own drivers make are not the user's story. */
  const placeOf = (depth: number): string | undefined =>
    machine.locate(stackOf(scheduler.current, depth))?.replace(/^.*[/\\]/, "");
  function columnOf({ pid, name }: { pid: number; name: string }): string {
    if (!columns.has(pid)) columns.set(pid, [...columns.values()].includes(name) ? `${name} (${pid})` : name);
    return columns.get(pid) as string;
  }

  let early: { cycle: number; banner: string } | undefined;
  let last: typeof early;
  machine.listen((event) => {
    const { current } = scheduler;
    const { cycle } = event;
    if (event.type === "call") {
      const place = placeOf(1);
      if (place)
        rows.push({ cycle, column: columnOf(current), pid: current.pid, place, text: callText(machine, event) });
    } else if (
      event.type === "interrupt" &&
      event.source !== "timer" &&
      cycles.includes(cycle) &&
      (event.source === "clock" || event.dev === 0)
    ) {
      const what = event.source === "clock" ? "a tick" : `the key ${JSON.stringify(Object(event.data).key)}`;
      const where =
        current.pid === 0
          ? "comes while all are idle"
          : `stops ${columnOf(current)} at ${placeOf(Infinity) ?? current.pending?.name}`;
      last = early = { cycle, banner: `>>> ${what} ${where}` };
      rows.push(early);
    } else if (event.type === "switch" && early?.cycle === cycle && event.cause === "tick") {
      early.banner += `, and ${columnOf(machine.kernel.processes.get(event.pid) ?? current)} runs`;
      early = undefined;
    }
  });
  machine.replay(inputs);
  // A process that is stuck in a loop must not be run into it again.
  machine.advance(failed.cycle - Number(failed.faults[0]?.kind === "stuck"));
  if (last) last.banner += "  <<< the fatal switch";
  return rows;
}

function shorten(rows: Row[]): Row[] {
  const isNear = (index: number): boolean =>
    index >= rows.length - ENDING ||
    rows.slice(Math.max(0, index - CONTEXT), index + CONTEXT + 1).some((row) => "banner" in row);
  const kept: Row[] = [];
  let skipped = 0;
  for (const [index, row] of rows.entries()) {
    if (!isNear(index)) skipped++;
    else {
      if (skipped > 0) kept.push({ cycle: row.cycle, banner: `... ${counted(skipped, "call")}` });
      kept.push(row);
      skipped = 0;
    }
  }
  return kept;
}

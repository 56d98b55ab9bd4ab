// What the search found, in words: a failing schedule as a table, or exactly what was covered.

import { HANDLER_PID, NULL_PID } from "../kernel/process.ts";
import type { Simulator } from "../machine.ts";
import { fold, isDeed, isInterruption, type Row } from "./fold.ts";
import type { Trial } from "./schedule.ts";
import { MAX_HASTE, type Search } from "./search.ts";
import { type Deed, retell, type Story } from "./story.ts";

const WIDTH = 78;
const MARGIN = 7;
const MAX_QUOTED = 14;
const MAX_QUOTED_OF_CHECK = 3;

export const counted = (count: number, noun: string): string =>
  `${count.toLocaleString("en-US")} ${noun}${count === 1 ? "" : "s"}`;

const cut = (text: string, length: number): string => (text.length > length ? `${text.slice(0, length - 1)}…` : text);
const timesOf = (count = 1): string => (count > 1 ? ` (${count} times)` : "");

export function describeCoverage(search: Search): string {
  return [`No failure found in ${counted(search.schedules, "schedule")}.`, ...extentOf(search)].join("\n");
}

/** "Every schedule", with nothing after it but a colon, is said only of a search that is complete. */
export function extentOf({ states, sampled, cut, bound, steps, endings, glued, hasty, preempts }: Search): string[] {
  const lines: string[] = [];
  if (states !== undefined && hasty)
    lines.push(`That is every schedule with up to ${MAX_HASTE} early ticks in all its sleeps.`);
  else if (states !== undefined && glued)
    lines.push(`That is every schedule in which no interrupt comes inside the work at ${glued}.`);
  else if (states !== undefined)
    lines.push(`That is every schedule: the program has ${counted(states, "state")}, and all were seen.`);
  else if (bound < 0 || hasty) lines.push("That is only a sample.");
  else {
    lines.push(
      `That is every schedule with up to ${counted(bound, "interrupt")}${preempts ? "" : " at a kernel call"}.`,
    );
    lines.push(
      sampled > 0
        ? `Beyond that bound it is only a sample; ${counted(sampled, "schedule")} were random.`
        : "Nothing is known of the rest.",
    );
  }
  if (cut > 0 && states === undefined)
    lines.push(
      `${counted(cut, "run")} had not ended after ${counted(steps, "step")}, and nothing later in them was seen.`,
    );
  if (endings.has("waiting"))
    lines.push("It comes to wait for a key, and nothing after that was seen; --keys types some.");
  else if (states !== undefined && !endings.has("finished"))
    lines.push("It never finishes, so a process that waits for ever was not looked for.");
  return lines;
}

export interface Telling {
  /** The source text at a place. */
  quote?: (place: string) => string | undefined;
  /** In a lab: whether a place is in the submission, and not in the check. */
  isStudents?: (place: string) => boolean;
}

/** `machine` is a new one, on which the trial is repeated. */
export function describeFailure(trial: Trial, machine: Simulator, { quote, isStudents }: Telling = {}): string {
  const { rows: all, names, isWhole } = retell(trial, machine);
  const rows = fold(all, isStudents);
  if (!isWhole) rows.splice(0, Number(typeof rows[0] === "number"), Infinity);
  const places = rows.flatMap((row) => (typeof row === "number" ? [] : row.place));
  const quoted = [...places, trial.machine.faults[0]?.where ?? ""];
  const isOwn = isStudents ?? ((): boolean => true);
  const own = listing(quoted.filter(isOwn), MAX_QUOTED, quote);
  const checks = listing(
    quoted.filter((place) => !isOwn(place)),
    MAX_QUOTED_OF_CHECK,
    quote,
  );
  const { length } = trial.schedule;
  // Whoever has searched for a race wants to hear that this is none. A student has not asked.
  const plainly = isStudents ? "It fails like this:" : "It fails with no interrupt at all:";
  const parts = [
    [length === 0 ? plainly : `It fails with ${counted(length, "interrupt")}:`],
    tableOf(rows, names, mainFileOf(places.filter(isOwn))),
    [...own, ...checks],
    [verdictOf(trial)],
  ];
  return parts.flatMap((lines) => (lines.length > 0 ? lines.join("\n") : [])).join("\n\n");
}

function verdictOf({ machine, ending, steps }: Trial): string {
  const unfinished = ending === "cut" ? `had not ended after ${counted(steps, "step")}` : "was left waiting for a key";
  return machine.faults[0]?.text.trim().replace(/\n\s*\n/g, "\n") ?? `it ${unfinished}`;
}

const fileOf = (place: string): string => place.replace(/:\d+$/, "");

/** The file with the most rows. The table gives only its line numbers. */
function mainFileOf(places: string[]): string {
  const files = places.filter(Boolean).map(fileOf);
  const countOf = (file: string): number => files.filter((each) => each === file).length;
  return files.toSorted((a, b) => countOf(b) - countOf(a))[0] ?? "";
}

/** A row has only one cell, so a long one may run on under the next column. */
function tableOf(rows: Row[], names: Story["names"], mainFile: string): string[] {
  const deeds = rows.filter(isDeed);
  if (deeds.length === 0) return [];
  function nameOf(pid: number): string {
    const name = pid === HANDLER_PID ? "a handler" : (names.get(pid) ?? "");
    return [...names].some(([other, each]) => other !== pid && each === name) ? `${name}#${pid}` : name;
  }
  const shortened = (place: string): string => (fileOf(place) === mainFile ? place.replace(/.*:/, "") : place);
  const cellOf = ({ place, text, count }: Deed): string =>
    (place ? `${shortened(place)}: ` : "") + text + timesOf(count);

  const pids = [...new Set(deeds.map(({ pid }) => pid))].sort((a, b) => a - b);
  const longest = Math.max(...deeds.map((deed) => cellOf(deed).length), ...pids.map((pid) => nameOf(pid).length));
  const room = WIDTH - MARGIN - Math.min(longest, deeds.some((deed) => deed.isAccess) ? 32 : 20);
  const step = Math.max(2, Math.min(longest + 2, Math.floor(room / (pids.length - 1))));
  const header = pids.map((pid, index) => (index < pids.length - 1 ? cut(nameOf(pid), step - 1) : nameOf(pid)));
  const fatal = rows.findLast(isInterruption);

  function textOf(row: Row): string {
    if (typeof row === "number") return `... ${row < Infinity ? row.toLocaleString("en-US") : "many"} more`;
    if (isDeed(row)) return cut(" ".repeat(step * pids.indexOf(row.pid)) + cellOf(row), WIDTH - MARGIN);
    const what = row.key === undefined ? (row.chip ?? `tick${timesOf(row.count)}`) : `key ${JSON.stringify(row.key)}`;
    const at = row.place ? ` at ${fileOf(row.place) === mainFile ? "line " : ""}${shortened(row.place)}` : "";
    const stops =
      row.pid === NULL_PID ? "while all are idle" : `${row.chip ? "comes to" : "stops"} ${nameOf(row.pid)}${at}`;
    const runs = row.next === undefined ? "" : `; ${nameOf(row.next)} runs`;
    return `>>> ${what} ${stops}${runs}${row === fatal ? `  <<< the fatal ${runs ? "switch" : "moment"}` : ""}`;
  }
  const lineOf = (label: string, text: string): string => `${label.padStart(MARGIN - 2)}  ${text}`.trimEnd();
  return [
    lineOf("step", header.map((name) => name.padEnd(step)).join("")),
    ...rows.map((row) => lineOf(isDeed(row) ? String(row.cycle) : "", textOf(row))),
  ];
}

/** Of the places that were reached last. */
function listing(places: string[], limit: number, quote: Telling["quote"]): string[] {
  const quoted = [...new Set(places.toReversed())].filter((place) => place && quote?.(place)).slice(0, limit);
  const width = Math.max(...quoted.map((place) => place.length));
  quoted.sort((a, b) => a.localeCompare(b, "en", { numeric: true }));
  return quoted.map((place) => cut(`  ${place.padEnd(width)}  ${quote?.(place)}`, WIDTH));
}

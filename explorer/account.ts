// A failing schedule in words, as plain data. The terminal prints it, and the page makes its rows buttons.

import { HANDLER_PID, NULL_PID } from "../kernel/process.ts";
import type { Simulator } from "../machine.ts";
import { fold } from "./fold.ts";
import { ranked, rankedWithCycle } from "./ranks.ts";
import {
  abridge,
  type Divider,
  type Gap,
  gapOf,
  type Interruption,
  isAction,
  isGap,
  isInterruption,
  type Row,
  type Step,
} from "./rows.ts";
import type { Trial } from "./schedule.ts";
import { retell, type Story } from "./story.ts";
import { counted, oneLine, shortened } from "./words.ts";

/** The page shows all of these. A report in text may have room for fewer. */
const MAX_ROWS = 40;
const MAX_NAME = 20;
const MAX_QUOTED = 14;
const MAX_QUOTED_OF_CHECK = 3;
const CYCLE_TEXT = "the cycle: the steps from here on can repeat for ever";

export interface Account {
  heading: string;
  /** A process's name for each column. */
  columns: string[];
  rows: AccountRow[];
  /** The lines that the rows name: the user's, and then a check's. */
  listings: { place: string; text: string }[][];
  /** The fault's message, and its place. */
  verdict: string;
  where: string;
}

export type AccountRow =
  | ({ kind: "action"; text: string; column: number; isAccess: boolean } & Step)
  | ({ kind: "interrupt"; text: string; remark?: string } & Step)
  | Divider
  | Gap;

export interface AccountOptions {
  /** The source text at a place. */
  quote?: (place: string) => string | undefined;
  /** In a lab: whether a place is in the submission, and not in the check. */
  isStudents?: (place: string) => boolean;
}

/** `machine` is a new one, on which the trial is repeated. */
export function accountOf(trial: Trial, machine: Simulator, { quote, isStudents }: AccountOptions = {}): Account {
  const story = retell(trial, machine);
  const rows = abridge(rowsOf(story, trial, isStudents), MAX_ROWS);
  const places = rows.flatMap((row) => (isGap(row) ? [] : row.place));
  const where = trial.machine.faults[0]?.where ?? "";
  const quoted = [...places, where];
  const isOwn = isStudents ?? ((): boolean => true);
  const others = quoted.filter((place) => !isOwn(place));
  const { length } = trial.schedule;
  // A user who has searched for a race wants to hear that this failure is not one. A lab's student has not asked.
  const unforced = rows.some(isInterruption) ? "It fails in a plain run:" : "It fails with no interrupt at all:";
  const plainly = isStudents ? "It fails like this:" : unforced;
  return {
    heading: length === 0 ? plainly : `It fails with ${counted(length, "interrupt")}:`,
    ...tableOf(rows, story.names, mainFileOf(places.filter(isOwn))),
    listings: [listing(quoted.filter(isOwn), MAX_QUOTED, quote), listing(others, MAX_QUOTED_OF_CHECK, quote)],
    verdict: verdictOf(trial),
    where,
  };
}

function rowsOf(
  { rows, isWhole }: Story,
  { repeatsFrom, machine }: Trial,
  isStudents: AccountOptions["isStudents"],
): Row[] {
  const start = isWhole ? [] : [gapOf(Infinity)];
  if (repeatsFrom === undefined) return ranked([...start, ...fold(rows)], isStudents);
  // The story's last row is the failure, but in a cycle there is no one step that fails.
  const steps = rows.slice(0, -1);
  const wayIn = steps.filter(({ step }) => step < repeatsFrom);
  const divider: Divider = {
    kind: "divider",
    text: CYCLE_TEXT,
    cycle: (steps[wayIn.length] ?? machine).cycle,
    step: repeatsFrom,
    pid: NULL_PID,
    place: "",
    rank: -1,
  };
  const round = [divider, ...fold(steps.slice(wayIn.length))];
  return rankedWithCycle([...start, ...fold(wayIn)], round, machine.faults[0]?.pid);
}

function verdictOf({ machine, ending, steps }: Trial): string {
  const unfinished = ending === "cut" ? `had not ended after ${counted(steps, "step")}` : "was left waiting for a key";
  return machine.faults[0]?.text.trim().replace(/\n\s*\n/g, "\n") ?? `it ${unfinished}`;
}

const fileOf = (place: string): string => place.replace(/:\d+$/, "");
const timesOf = (count = 1): string => (count > 1 ? ` (${count} times)` : "");

/** The file with the most rows. The table gives only its line numbers. */
function mainFileOf(places: string[]): string {
  const files = places.filter(Boolean).map(fileOf);
  const countOf = (file: string): number => files.filter((each) => each === file).length;
  return files.toSorted((a, b) => countOf(b) - countOf(a))[0] ?? "";
}

function tableOf(rows: Row[], names: Story["names"], mainFile: string): Pick<Account, "columns" | "rows"> {
  const pids = [...new Set(rows.filter(isAction).map(({ pid }) => pid))].sort((a, b) => a - b);
  const fatal = rows.some(({ kind }) => kind === "divider") ? undefined : rows.findLast(isInterruption);
  const brief = (place: string): string => (fileOf(place) === mainFile ? place.replace(/.*:/, "") : shortened(place));
  const briefNames = new Map([...names].map(([pid, name]) => [pid, oneLine(name, MAX_NAME)]));
  function nameOf(pid: number): string {
    const name = pid === HANDLER_PID ? "a handler" : (briefNames.get(pid) ?? "");
    return [...briefNames].some(([other, each]) => other !== pid && each === name) ? `${name}#${pid}` : name;
  }

  function interruptionText({ pid, place, key, chip, count, next }: Interruption): string {
    const what = key === undefined ? (chip ?? `tick${timesOf(count)}`) : `key ${JSON.stringify(key)}`;
    const at = place ? ` at ${fileOf(place) === mainFile ? "line " : ""}${brief(place)}` : "";
    const stops = pid === NULL_PID ? "while all are idle" : `${chip ? "comes to" : "stops"} ${nameOf(pid)}${at}`;
    return `${what} ${stops}${next === undefined ? "" : `; ${nameOf(next)} runs`}`;
  }

  function wordsOf(row: Row): AccountRow {
    if (isGap(row) || row.kind === "divider") return row;
    const { cycle, step, pid, place, rank } = row;
    if (isAction(row)) {
      const text = (place ? `${brief(place)}: ` : "") + row.text + timesOf(row.count);
      return {
        kind: "action",
        cycle,
        step,
        pid,
        place,
        rank,
        text,
        column: pids.indexOf(pid),
        isAccess: Boolean(row.isAccess),
      };
    }
    const remark = row === fatal ? `the fatal ${row.next === undefined ? "moment" : "switch"}` : undefined;
    return { kind: "interrupt", cycle, step, pid, place, rank, text: interruptionText(row), remark };
  }
  return { columns: pids.map(nameOf), rows: pids.length > 0 ? rows.map(wordsOf) : [] };
}

/** The source text of the last `limit` places that were reached, in the order of the file. */
function listing(places: string[], limit: number, quote: AccountOptions["quote"]): Account["listings"][number] {
  const quoted = [...new Set(places.toReversed())].filter((place) => place && quote?.(place)).slice(0, limit);
  quoted.sort((a, b) => a.localeCompare(b, "en", { numeric: true }));
  return quoted.map((place) => ({ place, text: quote?.(place) ?? "" }));
}

// What the search found, in words: a failing schedule as a table, or exactly what was covered.

import type { Account, AccountRow } from "./account.ts";
import { MAX_EARLY_TICKS, type Search } from "./search.ts";
import { counted } from "./words.ts";

const WIDTH = 78;
const MARGIN = 7;

const cut = (text: string, length: number): string => (text.length > length ? `${text.slice(0, length - 1)}…` : text);

export function describeCoverage(search: Search): string {
  return [`No failure found in ${counted(search.schedules, "schedule")}.`, ...extentOf(search)].join("\n");
}

/** Only a complete search gets the words "every schedule:" with no condition after them. */
export function extentOf({
  states,
  sampled,
  cut,
  bound,
  steps,
  endings,
  unmarkedWrite,
  timingFailure,
  preempts,
}: Search): string[] {
  const lines: string[] = [];
  if (states !== undefined && timingFailure)
    lines.push(`That is every schedule with up to ${MAX_EARLY_TICKS} early ticks in all its sleeps.`);
  else if (states !== undefined && unmarkedWrite)
    lines.push(`That is every schedule in which no interrupt comes inside the work at ${unmarkedWrite}.`);
  else if (states !== undefined)
    lines.push(`That is every schedule: the program has ${counted(states, "state")}, and all were seen.`);
  else if (bound < 0 || timingFailure) lines.push("That is only a sample.");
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
    lines.push("It comes to wait for a key that --keys does not type. Nothing later was seen.");
  else if (states !== undefined && !endings.has("finished"))
    lines.push("It never finishes, so a process that waits for ever was not looked for.");
  return lines;
}

export function describeFailure(account: Account): string {
  const parts = [[account.heading], tableOf(account), account.listings.flatMap(listingOf), [account.verdict]];
  return parts.flatMap((lines) => (lines.length > 0 ? lines.join("\n") : [])).join("\n\n");
}

/** A row has only one cell, so a long one may run on under the next column. */
function tableOf({ columns, rows }: Account): string[] {
  const actions = rows.filter((row) => row.kind === "action");
  if (actions.length === 0) return [];
  const longest = Math.max(...actions.map(({ text }) => text.length), ...columns.map((name) => name.length));
  const room = WIDTH - MARGIN - Math.min(longest, actions.some((action) => action.isAccess) ? 32 : 20);
  const step = Math.max(2, Math.min(longest + 2, Math.floor(room / (columns.length - 1))));
  const header = columns.map((name, index) => (index < columns.length - 1 ? cut(name, step - 1) : name));

  function textOf(row: AccountRow): string {
    if (row.kind === "gap") return row.text;
    if (row.kind === "action") return cut(" ".repeat(step * row.column) + row.text, WIDTH - MARGIN);
    return `>>> ${row.text}${row.remark ? `  <<< ${row.remark}` : ""}`;
  }
  const lineOf = (label: string, text: string): string => `${label.padStart(MARGIN - 2)}  ${text}`.trimEnd();
  return [
    lineOf("step", header.map((name) => name.padEnd(step)).join("")),
    ...rows.map((row) => lineOf(row.kind === "action" ? String(row.cycle) : "", textOf(row))),
  ];
}

function listingOf(lines: Account["listings"][number]): string[] {
  const width = Math.max(...lines.map(({ place }) => place.length));
  return lines.map(({ place, text }) => cut(`  ${place.padEnd(width)}  ${text}`, WIDTH));
}

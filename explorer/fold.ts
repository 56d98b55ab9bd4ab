// Which rows of a failing run a table shows.

import type { Deed, Interruption } from "./story.ts";

/** A number stands for so many rows that are left out. */
export type Row = Deed | Interruption | number;

export const isDeed = (row: Row): row is Deed => typeof row === "object" && "text" in row;
export const isInterruption = (row: Row): row is Interruption => typeof row === "object" && !("text" in row);

/** How many rows are shown on each side of an interrupt, and before the failure. */
const CONTEXT = 3;
const ENDING = 6;
/** So many of a student's last calls are shown, whatever the check has done since. */
const STUDENTS_ENDING = 12;
const SHORT = 16;
const MAX_PROCESSES = 8;
/** By these a check only arranges things; and by these it changes what a driver must do from then on. */
const PLUMBING =
  /^(getpid|chprio|create|resume|proctab|invariant|screate|signaln?|wait|disable|restore|calls|reads|writes)\b/;
const ORDERS = /^(control|close|open)\(/;

/**
 * Keeps what is near an interrupt or the end, the last call of each process, and a race between accesses whole if it is
 * short. In a lab it does so for the student's calls alone too, which the check's would otherwise push out, and it
 * keeps the check's last orders, with what came of them.
 */
export function fold(all: Row[], isStudents?: (place: string) => boolean): Row[] {
  const isChecks = (row: Row, calls: RegExp): boolean =>
    isDeed(row) && isStudents?.(row.place) === false && calls.test(row.text);
  const rows = all.filter((row) => !isChecks(row, PLUMBING));
  const own = isStudents ? rows.filter((row) => !isDeed(row) || isStudents(row.place)) : [];
  const orders = own.length > 0 ? rows.filter((row) => isChecks(row, ORDERS)).slice(-CONTEXT) : [];
  const obeyed = orders.flatMap((order) => rows.slice(rows.indexOf(order)).slice(0, CONTEXT + 1));
  const shown = new Set([...chosen(rows, ENDING), ...chosen(own, STUDENTS_ENDING), ...obeyed]);
  const kept: Row[] = [];
  let skipped: Row[] = [];
  for (const row of rows) {
    if (!shown.has(row)) skipped.push(row);
    else {
      // To say that one row is left out would take a row.
      kept.push(...(skipped.length > 1 ? [skipped.length] : skipped), row);
      skipped = [];
    }
  }
  return kept;
}

function chosen(rows: Row[], ending: number): Row[] {
  const first = rows.findIndex(isInterruption);
  const isWhole = first >= 0 && rows.length - first <= SHORT && rows.some((row) => isDeed(row) && row.isAccess);
  const start = Math.min(isWhole ? first : Infinity, rows.length - ending);
  const lastCalls = [...new Map(rows.filter(isDeed).map((deed) => [deed.pid, deed])).values()];
  const near = rows.filter(
    (row, index) =>
      index >= start ||
      (isDeed(row) && row.isKey) ||
      rows.slice(Math.max(0, index - CONTEXT), index + CONTEXT + 1).some(isInterruption),
  );
  return [...near, ...lastCalls.sort((a, b) => a.cycle - b.cycle).slice(-MAX_PROCESSES)];
}

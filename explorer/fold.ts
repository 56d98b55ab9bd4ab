// A failing run may have thousands of rows. This chooses the few that its table shows.

import { has } from "../kernel/effects.ts";
import { type Action, type Interruption, isAction } from "./story.ts";

/** A number stands for so many rows that are left out. */
export type Row = Action | Interruption | number;

export const isInterruption = (row: Row): row is Interruption => typeof row === "object" && !isAction(row);

/** How many rows are shown on each side of an interrupt, and before the failure. */
const CONTEXT = 3;
const ENDING = 6;
/** So many of a student's last calls are shown, whatever the check has done since. */
const STUDENTS_ENDING = 12;
/** A race between accesses is shown whole if it has no more rows than this. */
const SHORT = 16;
const MAX_PROCESSES = 8;

/**
 * Keeps the rows near an interrupt or the end, and the last call of each process. In a lab, the check's rows would
 * push the student's out, so the same choice is made again among the student's alone. The check's last few calls
 * that configure a device are kept too, with the rows that follow them.
 */
export function fold(all: Row[], isStudents?: (place: string) => boolean): Row[] {
  const isChecks = (row: Row): row is Action => isAction(row) && isStudents?.(row.place) === false;
  const rows = all.filter((row) => !(isChecks(row) && row.call && has(row.call, "arranges")));
  const own = isStudents ? rows.filter((row) => !isChecks(row)) : [];
  const configures = (row: Row): boolean => isChecks(row) && !row.isReturn && !!row.call && has(row.call, "configures");
  const orders = own.length > 0 ? rows.filter(configures).slice(-CONTEXT) : [];
  const afterOrders = orders.flatMap((order) => rows.slice(rows.indexOf(order)).slice(0, CONTEXT + 1));
  const shown = new Set([...chosen(rows, ENDING), ...chosen(own, STUDENTS_ENDING), ...afterOrders]);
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
  const isWhole = first >= 0 && rows.length - first <= SHORT && rows.some((row) => isAction(row) && row.isAccess);
  const start = Math.min(isWhole ? first : Infinity, rows.length - ending);
  const lastCalls = [...new Map(rows.filter(isAction).map((action) => [action.pid, action])).values()];
  const near = rows.filter(
    (row, index) =>
      index >= start ||
      (isAction(row) && row.mustShow) ||
      rows.slice(Math.max(0, index - CONTEXT), index + CONTEXT + 1).some(isInterruption),
  );
  return [...near, ...lastCalls.sort((a, b) => a.cycle - b.cycle).slice(-MAX_PROCESSES)];
}

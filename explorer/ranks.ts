// Decides which rows of a failing run explain the most: its end, its interrupts, and the accesses that race.
// Within each of these groups, the latest row comes first.

import { has, paramsOf } from "../kernel/effects.ts";
import { type Action, isAction, isGap, isInterruption, type Row } from "./rows.ts";

/** How many rows may be shown on each side of an interrupt, and before the failure. */
const CONTEXT = 3;
const ENDING = 6;
/** So many of a student's last calls may be shown, whatever the check has done since. */
const STUDENTS_ENDING = 12;
/** A race between accesses may be shown whole if it has no more rows than this. */
const SHORT = 16;
/** For so many processes, the last call may be shown. */
const MAX_PROCESSES = 8;

/**
 * In a lab, the check's rows would push the student's out, so the student's are ranked again by themselves. The check's
 * last few calls that configure a device get a rank too, with the rows that follow them.
 */
export function ranked(all: Row[], isStudents?: (place: string) => boolean): Row[] {
  const isChecks = (row: Row): row is Action => isAction(row) && isStudents?.(row.place) === false;
  const rows = all.filter((row) => !(isChecks(row) && row.call && has(row.call, "arranges")));
  const own = isStudents ? rows.filter((row) => !isChecks(row)) : [];
  const configures = (row: Row): boolean => isChecks(row) && !row.isReturn && !!row.call && has(row.call, "configures");
  const orders = own.length > 0 ? rows.filter(configures).slice(-CONTEXT) : [];
  for (const [age, order] of orders.reverse().entries())
    for (const [distance, row] of rows
      .slice(rows.indexOf(order))
      .slice(0, CONTEXT + 1)
      .entries())
      offer(row, 3 + 2 * (age + distance));
  rankAmong(rows, ENDING);
  rankAmong(own, STUDENTS_ENDING);
  if (!isStudents) rankDeviceCalls(rows.filter(isAction));
  return rows;
}

/** If no value has passed between processes through memory, it may have passed through a device. */
function rankDeviceCalls(actions: Action[]): void {
  if (actions.some(({ isHandover }) => isHandover)) return;
  const calls = actions.filter(({ call }) => call && paramsOf(call)[0] === "dev").slice(-SHORT);
  if (new Set(calls.map(({ pid }) => pid)).size > 1) offerBackwards(calls, SHORT, 1);
}

/** For starvation. The process that starves comes first, and the cycle comes before most of the way into it. */
export function rankedWithCycle(wayIn: Row[], round: Row[], starved: number | undefined): Row[] {
  const isOwn = (row: Row): boolean => isAction(row) && row.pid === starved;
  const rows = [...wayIn, ...round];
  rankAmong(wayIn, ENDING);
  for (const row of round) offer(row, isOwn(row) ? 2 : isAction(row) && row.call?.name === "reads" ? 4 : 3);
  offer(
    rows.findLast((row) => isOwn(row) && isAction(row) && row.call?.name === "eventually"),
    0,
  );
  offer(wayIn.findLast(isOwn), 0);
  return rows;
}

/** A row that is wanted for several reasons gets the lowest of its ranks. */
function offer(row: Row | undefined, rank: number): void {
  if (row && !isGap(row)) row.rank = Math.min(rank, row.rank ?? rank);
}

/** The last of these rows is offered the rank `first`, and each row before it `step` more. */
function offerBackwards(rows: Row[], first: number, step: number): void {
  for (const [age, row] of rows.toReversed().entries()) offer(row, first + step * age);
}

function rankAmong(rows: Row[], ending: number): void {
  const actions = rows.filter(isAction);
  const interrupts = rows.flatMap((row, index) => (isInterruption(row) ? index : []));
  const heldUp = actions.filter(({ wasHeldUp }) => wasHeldUp);
  const handovers = actions.filter(({ isHandover }) => isHandover);
  const lastCalls = [...new Map(actions.map((action) => [action.pid, action])).values()];
  const race = rows.slice(interrupts[0] ?? rows.length);

  offerBackwards(rows.slice(-ending), 0, STUDENTS_ENDING / ending);
  for (const [age, index] of interrupts.toReversed().entries()) {
    offer(rows[index], 2 * age);
    for (let distance = 1; distance <= CONTEXT; distance++)
      for (const near of [index - distance, index + distance]) offer(rows[near], 2 * age + 5 * distance - 4);
  }
  offerBackwards(heldUp, 1, 2);
  offerBackwards(handovers, 1, 1);
  offerBackwards(lastCalls.sort((a, b) => a.cycle - b.cycle).slice(-MAX_PROCESSES), 3, 1);
  if (race.length <= SHORT && actions.some(({ isAccess }) => isAccess)) offerBackwards(race, SHORT, 0);
}

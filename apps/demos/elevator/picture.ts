// One disk in one window: its tracks, its arm, the way that the arm has come, and how long that way is.

import { BBLFIT, type Call, control, SYSERR, TCDRAW, TCSIZE } from "xinuwin";
import { caption, explanation, LETTER } from "../display.ts";
import { type Drive, TRACKS } from "./drive.ts";

/** Each request has a letter, in the order of their coming. */
export const LETTERS = "abcdefghijkl";
export const DIGITS = 3;

export interface Panel {
  win: number;
  big: number;
  sentences: readonly string[];
}

/** Returns false if the window has gone. */
export function* show({ win, big, sentences }: Panel, drive: Drive): Call<boolean> {
  const size = yield* control(win, TCSIZE);
  if (size === SYSERR) return false;
  const { cols, rows } = size;
  const head = [tracksOf(drive, cols), "▲".padStart(colOf(drive.arm, cols) + 1)];
  const sentence = explanation(sentences, cols, Math.min(2, rows - head.length - 2));
  const foot = ["tracks moved", ...(rows > 20 ? [""] : []), ...sentence];
  const pathRows = Math.max(0, Math.min(LETTERS.length, rows - head.length - LETTER.rows - foot.length));
  const legs = legsOf(drive, cols);
  const path = Array.from({ length: pathRows }, (_, row) => legs[row + Math.max(0, legs.length - pathRows)] ?? "");
  const whole = (lines: string[]): string[] => lines.map((line) => line.padEnd(cols));

  const fit = { cols: DIGITS, above: head.length + pathRows, below: foot.length };
  yield* control(big, BBLFIT, fit, String(drive.moved).padStart(DIGITS, "0"));
  yield* control(win, TCDRAW, 0, 0, whole(head), "+yel");
  yield* control(win, TCDRAW, 0, head.length, whole(path), "+wht");
  yield* caption(win, ...foot);
  return true;
}

function colOf(track: number, cols: number): number {
  return 1 + Math.round((track * Math.max(0, cols - 3)) / (TRACKS - 1));
}

/** A row of dots, with the letter of each request that waits. */
function tracksOf({ asked, queued, served }: Drive, cols: number): string {
  const cells = [..." ".padEnd(cols - 1, "·")];
  for (const track of queued.slice(served)) cells[colOf(track, cols)] = LETTERS.charAt(asked.indexOf(track));
  return cells.join("");
}

/** A line for each seek so far, from where it began to its request's letter. The last one grows with the arm. */
function legsOf({ asked, queued, served, arm }: Drive, cols: number): string[] {
  return queued.slice(0, served + 1).map((track, nth) => {
    const isDone = nth < served;
    const [from, to] = [colOf(queued[nth - 1] ?? 0, cols), colOf(isDone ? track : arm, cols)];
    const end = isDone ? LETTERS.charAt(asked.indexOf(track)) : "*";
    const way = "─".repeat(Math.max(0, Math.abs(to - from) - 1));
    const leg = to === from ? end : to > from ? `└${way}${end}` : `${end}${way}┘`;
    return " ".repeat(Math.min(from, to)) + leg;
  });
}

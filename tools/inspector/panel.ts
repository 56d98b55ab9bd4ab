// Lays the inspector out: its tabs, where the run is, a view's page, and the last call.

import { WHITE_ON_BLACK } from "../../windows/attributes.ts";
import { Line } from "../../windows/line.ts";
import { clamp } from "../../windows/screen.ts";
import type { Size } from "../../windows/surface.ts";
import type { Frame } from "../../windows/viewport.ts";
import type { Run } from "../run/run.ts";
import {
  ACCENT,
  BAD,
  CHOSEN,
  columns,
  cut,
  FAINT,
  GOOD,
  HEADING,
  LIT,
  type Page,
  type Piece,
  type Row,
  STRONG,
  toLine,
  widthOfRow,
} from "./canvas.ts";
import { lastCall } from "./sentences.ts";

const PANEL: Size = { cols: 80, rows: 23 };
/** What a PC's screen needs. */
const SCREEN_ROWS = 25;
export const HEADER_ROWS = 2;
/** The bar that stands for the whole run ends this far from the right edge. */
export const BAR_WIDTH = 22;

export const HELP: Page = {
  list: columns(
    [
      ["1 to 7, Tab", "choose a view; 0 shows the machine's screen"],
      ["Up, Down, Enter", "choose a row, and open it"],
      ["Left, Right", "choose a device, a turn, a character or a chip"],
      ["Space", "pause, and go on"],
      ["-  +", "slower and faster, down to three calls a second"],
      ["c  s  t", "step one call, one switch, one tick"],
      ["C  S  T", "the same, backwards"],
      ["u  U", "run until the chosen row is touched; or back to when it was"],
      ["Home, End", "go to the start, and to the furthest point"],
      ["g", "go to a tick; or click the bar at the top"],
      ["i", "type at the program, until Esc;"],
      ["", "in the past, that starts a new future"],
      ["m", "hide the failure's message and the notes, or show them"],
      ["F12, q", "close the inspector, and run on"],
      ["?", "show this list; any key puts it away"],
    ].map(([keys = "", meaning = ""]): Row => [[keys, ACCENT], meaning]),
  ),
};

export function tabsRow(names: string[], chosen: number): Row {
  const tabs = names.map((name, index): Piece => [` ${index} ${name} `, index === chosen ? CHOSEN : HEADING]);
  return [...tabs.slice(1), ...tabs.slice(0, 1)];
}

/** Which tab stands at a column. */
export function tabAt(names: string[], col: number): number | undefined {
  let edge = 1;
  return [...names.keys()]
    .map((index) => (index + 1) % names.length)
    .find((index) => {
      edge += ` ${index} ${names[index]} `.length;
      return col < edge;
    });
}

export function positionRow({ machine, end }: Run, cols: number, state: string, prompt?: string): Row {
  const { cycle, faults, kernel } = machine;
  const where =
    prompt ??
    `tick ${kernel.clock.ticks}, cycle ${cycle}${cycle < end ? ", in the past" : ""}${faults.length > 0 ? ", failed" : ""}`;
  const done = end === 0 ? 0 : Math.round(((BAR_WIDTH - 1) * cycle) / end);
  const room = Math.max(0, cols - BAR_WIDTH - 2);
  const attr = prompt ? ACCENT : faults.length > 0 ? BAD : STRONG;
  const left = cut([[` ${state} `, state === "running" ? GOOD : LIT], " ", [where, attr]], room);
  return [
    ...left,
    " ".repeat(Math.max(0, room - widthOfRow(left))),
    ["═".repeat(done), GOOD],
    ["●", ACCENT],
    ["─".repeat(BAR_WIDTH - 1 - done), FAINT],
  ];
}

export function lastCallRow({ machine, log }: Run): Row {
  return [
    ["last  ", HEADING],
    [lastCall(machine, log.recent()), ACCENT],
  ];
}

/** Scrolls the list so that `row` shows. Returns the lines, the row of the list that the top one stands for, and the row chosen. */
export function layOutPage(
  { top = [], list, bottom = [], isChoosable }: Page,
  row: number,
  { cols, rows }: Size,
): { lines: Line[]; first: number; row: number } {
  const room = Math.max(1, rows - top.length - bottom.length);
  const chosen = clamp(row, 0, list.length - (isChoosable ? 1 : room));
  const first = isChoosable ? clamp(chosen - (room >> 1), 0, list.length - room) : chosen;
  const middle = Array.from({ length: room }, (_, index) =>
    toLine(list[first + index] ?? [], cols, isChoosable && first + index === chosen && list.length > 0),
  );
  if (first > 0) middle[0]?.print(cols - 1, "↑", ACCENT);
  if (first + room < list.length) middle.at(-1)?.print(cols - 1, "↓", ACCENT);
  const fixed = (part: Row[]): Line[] => part.map((each) => toLine(each, cols));
  return { lines: [...fixed(top), ...middle, ...fixed(bottom)].slice(0, rows), first: first - top.length, row: chosen };
}

/** The panel takes what the machine's screen leaves, under it or else beside it. With room for neither, it covers it. */
export function placePanel({ cols, rows }: Size): Size & { col: number; row: number } {
  const row = Math.min(SCREEN_ROWS, rows - PANEL.rows);
  if (rows >= 2 * PANEL.rows) return { col: 0, row, cols, rows: rows - row };
  const col = cols >= 2 * PANEL.cols ? PANEL.cols : 0;
  return { col, row: 0, cols: cols - col, rows };
}

/** Puts lines at a place, beside or under what a frame holds. */
export function attach(frame: Frame, lines: Line[], col: number, row: number, cols: number): void {
  for (const [index, line] of lines.entries()) {
    const target = frame.lines[row + index] ?? new Line();
    target.copy(col, line, 0, cols, WHITE_ON_BLACK);
    frame.lines[row + index] = target;
  }
}

// What the views draw with.

import { REVERSE } from "../../windows/attributes.ts";
import { textWidth, wrap } from "../../windows/characters.ts";
import { Line } from "../../windows/line.ts";

// The inspector is on blue, so that it is never taken for the machine's own screen.
export const PLAIN = 0x17;
export const STRONG = 0x1f;
export const HEADING = 0x1b;
export const ACCENT = 0x1e;
export const GOOD = 0x1a;
export const BAD = 0x1c;
export const FAINT = 0x13;
export const LIT = 0x1e | REVERSE;
export const ALARM = 0x4f;
export const CHOSEN = 0x03 | REVERSE;

/** A text, plain or with an attribute. */
export type Piece = string | [text: string, attr: number];
export type Row = Piece[];

const textOf = (piece: Piece): string => (typeof piece === "string" ? piece : piece[0]);

export function toLine(row: Row, cols: number, isChosen = false): Line {
  const line = new Line();
  line.fill(0, cols, " ", isChosen ? CHOSEN : PLAIN);
  let col = 1;
  for (const piece of cut(row, cols - 1)) {
    const attr = typeof piece === "string" ? PLAIN : piece[1];
    col = line.print(col, textOf(piece), isChosen && attr !== LIT ? CHOSEN : attr, cols);
  }
  return line;
}

/** Lines up cells in columns. None but the last may be wider than `limit`. */
export function columns(rows: Piece[][], gap = 2, limit = 24): Row[] {
  const widths: number[] = [];
  for (const row of rows)
    for (const [col, cell] of row.entries())
      widths[col] = Math.min(limit, Math.max(widths[col] ?? 0, textWidth(textOf(cell))));
  return rows.map((row) =>
    row.flatMap((cell, col): Piece[] => {
      const whole = textOf(cell);
      const text = col < row.length - 1 && textWidth(whole) > limit ? `${whole.slice(0, limit - 1)}…` : whole;
      return [
        typeof cell === "string" ? text : [text, cell[1]],
        " ".repeat(Math.max(0, (widths[col] ?? 0) - textWidth(text)) + gap),
      ];
    }),
  );
}

export const widthOfRow = (row: Row): number => row.reduce((sum, piece) => sum + textWidth(textOf(piece)), 0);

/** A row that is too wide ends in an ellipsis. */
export function cut(row: Row, width: number): Row {
  if (widthOfRow(row) <= width) return row;
  const kept: Row = [];
  let room = width - 1;
  for (const piece of row) {
    let text = "";
    for (const char of textOf(piece)) {
      room -= textWidth(char);
      if (room < 0) break;
      text += char;
    }
    kept.push(typeof piece === "string" ? text : [text, piece[1]]);
  }
  const isPadding = row.map(textOf).join("").trimEnd().length <= kept.map(textOf).join("").length;
  return isPadding ? kept : [...kept, ["…", FAINT]];
}

/** Two columns of rows. The right one starts after the widest of the left, and at `limit` at the latest. */
export function beside(left: Row[], right: Row[], limit: number): Row[] {
  const edge = Math.min(limit, Math.max(32, ...left.map((row) => widthOfRow(row) + 2)));
  return Array.from({ length: Math.max(left.length, right.length) }, (_, index) => {
    const row = cut(left[index] ?? [], edge - 1);
    return [...row, " ".repeat(Math.max(0, edge - widthOfRow(row))), ...(right[index] ?? [])];
  });
}

/** Puts items one after another, on as many rows as they need. */
export function flow(items: Row[], cols: number, gap: number): Row[] {
  const rows: Row[] = [];
  for (const item of items) {
    const last = rows.at(-1);
    if (last && widthOfRow(last) + gap + widthOfRow(item) < cols) last.push(" ".repeat(gap), ...item);
    else rows.push([...item]);
  }
  return rows;
}

export function paragraph(text: string, cols: number, attr = PLAIN): Row[] {
  return wrap(text, cols - 2).map((line) => [[line, attr]]);
}

export const heading = (...titles: string[]): Row => titles.map((title) => [title, HEADING]);

/** What a view gives the inspector to lay out: rows that stay put, above and below a list that scrolls. */
export interface Page {
  top?: Row[];
  list: Row[];
  bottom?: Row[];
  /** Whether a row of the list is marked as the chosen one. */
  isChoosable?: boolean;
}

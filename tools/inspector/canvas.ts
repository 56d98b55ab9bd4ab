// What the views draw with.

import { REVERSE } from "../../windows/attributes.ts";
import { textWidth } from "../../windows/characters.ts";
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
export const CHOSEN = 0x03 | REVERSE;

/** A text, plain or with an attribute. */
export type Piece = string | [text: string, attr: number];
export type Row = Piece[];

const textOf = (piece: Piece): string => (typeof piece === "string" ? piece : piece[0]);

export function toLine(row: Row, cols: number, isChosen = false): Line {
  const line = new Line();
  line.fill(0, cols, " ", isChosen ? CHOSEN : PLAIN);
  let col = 1;
  for (const piece of row) {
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

export const heading = (...titles: string[]): Row => titles.map((title) => [title, HEADING]);

/** What a view gives the inspector to lay out: rows that stay put, above and below a list that scrolls. */
export interface Page {
  top?: Row[];
  list: Row[];
  bottom?: Row[];
  /** Whether a row of the list is marked as the chosen one. */
  isChoosable?: boolean;
}

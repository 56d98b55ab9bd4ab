import { type Call, fail, invalid } from "../../kernel/calls.ts";
import type { SYSERR } from "../../kernel/constants.ts";
import { show } from "../../kernel/validate.ts";
import { MAX_SIZE } from "../../windows/screen.ts";
import type { Size } from "../../windows/surface.ts";
import type { Rect } from "../../windows/window.ts";

const BORDER = /^(#?) ?(\d+) ?, ?(\d+) ?: ?(\d+) ?, ?(\d+)$/;

export interface Border {
  frame: Rect;
  hasBorder: boolean;
}

/**
 * Reads a border string such as `#10,4:30,20`: the column and row of the top left corner, then of the
 * bottom right, after a `#` if there is to be a border. Returns the reason if it will not do.
 */
export function lwbord(text: unknown, screen: Size): Border | string {
  const match = typeof text === "string" && BORDER.exec(text.trim().replace(/\s+/g, " "));
  if (!match) return `${show(text)} is not a border string such as "#10,4:30,20"`;
  const [col, row, right, bottom] = match.slice(2).map(Number) as [number, number, number, number];
  if (right >= screen.cols || bottom >= screen.rows) {
    return `${show(text)} reaches past the screen, whose last cell is ${screen.cols - 1},${screen.rows - 1}`;
  }
  const hasBorder = match[1] === "#";
  const frame = { col, row, cols: right - col + 1, rows: bottom - row + 1 };
  if (Math.min(frame.cols, frame.rows) < (hasBorder ? 3 : 1)) return `${show(text)} leaves no room for a character`;
  return { frame, hasBorder };
}

/** A place that would do on a larger screen is no mistake of the program's. */
export function failBorder(text: unknown, why: string): Call<typeof SYSERR> {
  return typeof lwbord(text, MAX_SIZE) === "string" ? invalid(why) : fail(why);
}

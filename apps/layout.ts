// Placing windows, and text in them.

import { type Call, CONSOLE, control, SYSERR, TCINFO, textWidth, type WindowInfo } from "xinuwin";

export type Size = WindowInfo["visible"];
export type Rect = WindowInfo["frame"];

/** The frame of the Links handheld. */
export const HANDHELD = { cols: 22, rows: 14 };

/** The border string for a window that has no border. */
export function cornersOf({ col, row, cols, rows }: Rect): string {
  return `${col},${row}:${col + cols - 1},${row + rows - 1}`;
}

export const borderOf = (frame: Rect): string => `#${cornersOf(frame)}`;

export function* visibleSize(): Call<Size> {
  const info = yield* control(CONSOLE, TCINFO);
  return info === SYSERR ? { cols: 1, rows: 1 } : info.visible;
}

export function centre(text: string, cols: number): string {
  const spare = Math.max(0, cols - textWidth(text));
  return " ".repeat(spare >> 1) + text + " ".repeat(spare - (spare >> 1));
}

// From the image to a window, which may be much smaller.

import { type Call, control, OK, putc, type Status, SYSERR } from "../../kernel/calls.ts";
import { REVERSE, WHITE_ON_BLACK } from "../../windows/attributes.ts";
import { Line } from "../../windows/line.ts";
import { clamp } from "../../windows/screen.ts";
import { windowOf } from "../stacked.ts";
import { TCCURSOR, TCDRAIN, TCDRAW, TCSHOWCURSOR } from "../tty/functions.ts";
import type { Emulator } from "./emulator.ts";
import type { VtView } from "./functions.ts";

export function* paint(vt: Emulator, win: unknown, view: VtView): Call<Status> {
  if ((yield* control(win as number, TCDRAIN)) === SYSERR) return SYSERR;
  const window = yield* windowOf(win);
  if (window === SYSERR) return SYSERR;
  const { image } = vt;
  const { dev } = window;
  const [cols, rows] = [
    Math.min(window.cols, view.size?.cols ?? Infinity),
    Math.min(window.rows, view.size?.rows ?? Infinity),
  ];
  const cursor = {
    col: Math.min(image.col, image.width - 1) * (image.doubled.has(image.line) ? 2 : 1),
    row: image.row,
  };
  if (view.followsCursor) {
    view.row = clamp(view.row, cursor.row - rows + 1, cursor.row);
    view.col = clamp(view.col, cursor.col - cols + 1, cursor.col);
    // Near the left edge, it is the start of the line that one wants to see.
    if (cursor.col < cols) view.col = 0;
  }
  view.row = clamp(view.row, 0, image.rows - rows);
  view.col = clamp(view.col, 0, image.cols - cols);

  // Nothing from here on waits, and interrupts are disabled, so the picture is of one moment.
  for (let row = 0; row < rows; row++) {
    const line = new Line();
    line.copy(0, image.shown(view.row + row), view.col, cols, WHITE_ON_BLACK);
    for (let col = 0, end = 0; col < cols; col = end) {
      const attr = line.attr(col, 0);
      while (end < cols && line.attr(end, 0) === attr) end++;
      yield* control(dev, TCDRAW, col, row, line.toString(col, end), vt.isReversed ? attr ^ REVERSE : attr);
    }
  }
  const isInView = (yield* control(dev, TCCURSOR, cursor.col - view.col, cursor.row - view.row)) === OK;
  yield* control(dev, TCSHOWCURSOR, isInView && vt.showsCursor);
  if (vt.bells > 0) {
    vt.bells = 0;
    yield* putc(dev, "\x07");
  }
  return OK;
}

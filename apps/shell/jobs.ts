// Starting a program in a window of its own.

import { type Body, type Call, CONSOLE, close, control, open, SYSERR, startjob, TCTITLE } from "xinuwin";
import { borderOf } from "../layout.ts";
import { areas, listWindows } from "./tiling.ts";

/** Opens a window a little below and beside the last, starts a job in it, and returns the window. */
export function* launch(main: Body, name: string): Call<number> {
  const { desk } = yield* areas();
  const step = ((yield* listWindows()).length - 1) % 3;
  const cols = Math.max(68, Math.round(desk.cols * 0.7));
  const rows = Math.max(14, Math.round(desk.rows * 0.7));
  const frame = {
    col: ((desk.cols - cols) >> 1) + 3 * (step - 1),
    row: ((desk.rows - rows) >> 1) + step - 1,
    cols,
    rows,
  };
  const win = yield* open(CONSOLE, borderOf(frame), "+wht/blk");
  if (win === SYSERR) return SYSERR;
  yield* control(win, TCTITLE, name);
  if ((yield* startjob(main, name, win)) !== SYSERR) return win;
  yield* close(win);
  return SYSERR;
}

// What the demos share: big letters in the middle of a window, with a caption under them.

import {
  BBL,
  type Call,
  CONSOLE,
  control,
  open,
  printf,
  reason,
  SYSERR,
  TCCOLOR,
  TCDRAW,
  TCINFO,
  TCPLACE,
  TCSHOWCURSOR,
  TCSIZE,
  TCTITLE,
  wrapText,
} from "xinuwin";
import { borderOf, centre } from "../layout.ts";

export { centre, type Size } from "../layout.ts";

/** The cells of one big letter at the smallest scale. In a window too narrow for that, it is half as wide. */
export const LETTER = { cols: 8, rows: 4 };

/** Dresses a window and returns a BBL device on it that has room for `cols` letters, or that each text fills. */
export function* openDisplay(
  win: number,
  title: string,
  colours: string,
  cols: number | "fill",
  below = 1,
): Call<number> {
  yield* control(win, TCTITLE, title);
  yield* control(win, TCCOLOR, colours);
  yield* control(win, TCSHOWCURSOR, false);
  return yield* open(BBL, win, cols === "fill" ? { fill: { below } } : { fit: { cols, below } });
}

/** The lines of the first sentence that there is room for, so the longest should come first. */
export function explanation(sentences: readonly string[], cols: number, rows: number): string[] {
  const wrapped = sentences.map((sentence) => wrapText(sentence, Math.max(1, cols - 2)));
  return wrapped.find((lines) => lines.length <= rows) ?? [];
}

/** For a demo whose `plug` has just failed. */
export function* sayTaken(demo: string): Call {
  const why = yield* reason();
  yield* printf("Only one %s demo can run at a time, and not beside a program that has its ports or lines.\n", demo);
  yield* printf("Just now, %s.\n", why);
}

/** Centres lines of ordinary text at the bottom of a window. */
export function* caption(win: number, ...lines: string[]): Call {
  const size = yield* control(win, TCSIZE);
  if (size === SYSERR || size.rows <= lines.length) return;
  const centred = lines.map((line) => centre(line, size.cols));
  yield* control(win, TCDRAW, 0, size.rows - lines.length, centred, "wht");
}

/** The name of the key that gives a window the keyboard. */
export function* keyOf(win: number): Call<string> {
  const info = yield* control(win, TCINFO);
  return `F${info === SYSERR ? "?" : info.dev}`;
}

/** Gives up the right half of a window, and returns a new window there. */
export function* split(win: number): Call<number> {
  const info = yield* control(win, TCINFO);
  if (info === SYSERR) return SYSERR;
  const { frame } = info;
  const half = frame.cols >> 1;
  const other = yield* open(CONSOLE, borderOf({ ...frame, col: frame.col + half, cols: frame.cols - half }));
  if (other !== SYSERR) yield* control(win, TCPLACE, borderOf({ ...frame, cols: half }));
  else yield* printf("This demo needs a second window: %s.\n", yield* reason());
  return other;
}

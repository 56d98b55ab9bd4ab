// What every driver that is stacked on a window needs: to know that it is still the same window.

import { type Call, control, fail, invalid, OK, type Status, SYSERR } from "../kernel/calls.ts";
import { isWhole, show } from "../kernel/validate.ts";
import { BBL } from "./numbers.ts";
import { TCINFO, type WindowInfo } from "./tty/functions.ts";

/** Describes the window that was given to `open`. */
export function* windowOf(win: unknown): Call<WindowInfo | typeof SYSERR> {
  const info = yield* control(win as number, TCINFO);
  if (typeof Object(info).seq === "number") return info;
  const wasWindow = isWhole(win, 0, BBL - 1) || win === SYSERR;
  return yield* (wasWindow ? fail : invalid)(`device ${show(win)} is not an open window`);
}

/** Fails once that window has been closed, even if its slot has been opened again. */
export function* checkWindow(window: WindowInfo): Call<Status> {
  const now = yield* control(window.dev, TCINFO);
  return now !== SYSERR && now.seq === window.seq ? OK : yield* fail(`window ${window.dev} has been closed`);
}

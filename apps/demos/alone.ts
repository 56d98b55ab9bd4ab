// Runs a demo without the desktop.

import { type Body, type Call, CONSOLE, control, open, startjob, TCFOCUS } from "xinuwin";

/** The demo becomes a job, which reaches its window as `CONSOLE`. */
export function* inWindow(demo: Body, name: string): Call {
  const win = yield* open(CONSOLE, "#0,0:79,24");
  yield* control(win, TCFOCUS);
  yield* startjob(demo, name, win);
}

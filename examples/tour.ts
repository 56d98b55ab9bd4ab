// The program of the inspector's guided tour: it answers each line with more than a window's ring holds.

import { type Call, CONSOLE, control, getc, open, TCFOCUS, TCHOLD, write } from "xinuwin";

let answered = 0;

export default function* main(): Call {
  const win = yield* open(CONSOLE, "#0,0:79,9", "+wht/grn");
  yield* control(win, TCFOCUS);
  for (;;) {
    while ((yield* getc(win)) !== 10);
    // As if someone had pressed Ctrl-S just now.
    yield* control(win, TCHOLD, true);
    yield* write(win, `${"=".repeat(64)}> line ${++answered}\n`);
  }
}

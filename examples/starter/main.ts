// A Xinu program. Run it with:  xinuwin run main.ts --watch
//
// A process is a generator (function*), and every kernel call is made with yield*.

import {
  BBL,
  type Call,
  CONSOLE,
  control,
  create,
  fprintf,
  install,
  open,
  read,
  resume,
  sleep,
  TCFOCUS,
  TCNEXTC,
  write,
} from "xinuwin";
import { shout } from "./shout.ts";

// A second process. It counts down in big block letters.
function* countdown(win: number): Call {
  const big = yield* open(BBL, win, { fit: { cols: 3 } });
  for (let n = 3; n > 0; n--) {
    yield* fprintf(big, "\f %d", n); // \f clears
    yield* sleep(1);
  }
  yield* write(big, "\fGo!");
}

export default function* main(): Call {
  // A window is a device. Give its corners (# asks for a border) and its colours.
  const left = yield* open(CONSOLE, "#0,3:39,16", "+wht/grn");
  const right = yield* open(CONSOLE, "#40,3:79,16", "+yel/blu");
  yield* resume(yield* create(countdown, 20, "countdown", right));

  // Put our own driver in the device switch table, stacked on the left window.
  const loud = yield* install(shout, { below: left, changed: 0 });
  yield* write(loud, "Hello from your own driver.\n");

  yield* control(left, TCFOCUS);
  yield* write(left, "Type a line, and press Enter.\n");
  while ((yield* control(left, TCNEXTC)) > 0) {
    const line = yield* read(left, 0); // 0: all that is there
    if (typeof line === "string") yield* write(loud, line);
  }
}

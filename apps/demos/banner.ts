import {
  BBLFILL,
  type Call,
  CONSOLE,
  control,
  create,
  readKey,
  resume,
  SYSERR,
  TCMODEK,
  TCNOECHO,
  TCSIZE,
  TCWAITSIZE,
} from "xinuwin";
import { caption, keyOf, openDisplay } from "./display.ts";

/** The narrowest big letter takes this many columns. */
const LETTER_COLS = 4;
const MAX_LETTERS = 250;

/** Shows what is typed, as large as it fits. The first key after Enter starts afresh. */
export function* banner(greeting = "Xinu"): Call {
  const big = yield* openDisplay(CONSOLE, "banner", "+wht/mag", "fill");
  let letters = [...greeting];

  function* show(): Call {
    const size = yield* control(CONSOLE, TCSIZE);
    if (size === SYSERR) return;
    const shown = letters.slice(-Math.max(1, Math.floor(size.cols / LETTER_COLS)));
    yield* control(big, BBLFILL, { below: 1 }, shown.join(""));
    yield* caption(CONSOLE, `press ${yield* keyOf(CONSOLE)} and type`);
  }

  function* followSize(): Call {
    for (let resizes = 0; resizes !== SYSERR; resizes = yield* control(CONSOLE, TCWAITSIZE, resizes)) yield* show();
  }

  yield* control(CONSOLE, TCMODEK);
  yield* control(CONSOLE, TCNOECHO);
  yield* resume(yield* create(followSize, 20, "resizer"));
  let isFinished = true;
  for (let key = yield* readKey(); key !== undefined; key = yield* readKey()) {
    if (key === "\b" || key === "\x7f") letters.pop();
    else if (key === "\x15") letters = [];
    else if (key >= " ") letters = [...(isFinished ? [] : letters.slice(-MAX_LETTERS)), key];
    isFinished = key === "\n";
    yield* show();
  }
}

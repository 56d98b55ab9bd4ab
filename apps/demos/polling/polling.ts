// One serial stream, read in three ways that take turns.

import { type Call, CONSOLE, chprio, close, control, getpid, plug, SYSERR, sleept, TCNOECHO, UART } from "xinuwin";
import { openDisplay, sayTaken } from "../display.ts";
import { measure, REFEREE_PRIORITY } from "./measure.ts";
import { type Column, DIGITS, show } from "./picture.ts";
import { CARD, READERS, setUp } from "./readers.ts";

/** Between turns the other programs have the processor, and the window is drawn so many times, in case it is resized. */
const REST_FRAMES = 10;
const FRAME_TICKS = 10;

export function* polling(): Call {
  const far = yield* plug(UART, CARD);
  if (far === SYSERR) return yield* sayTaken("polling");
  try {
    yield* setUp();
    yield* compare(far);
  } finally {
    yield* close(far);
  }
}

/** Goes on until the window or the chip is closed. */
function* compare(far: number): Call {
  const big = yield* openDisplay(CONSOLE, "polling or interrupts", "+yel/blu", DIGITS);
  yield* control(CONSOLE, TCNOECHO);
  yield* chprio(yield* getpid(), REFEREE_PRIORITY);
  const columns = READERS.map((reader): Column => ({ reader }));
  for (;;) {
    for (const column of columns) {
      for (let frame = 0; frame < REST_FRAMES; frame++) {
        if (!(yield* show(big, columns, column))) return;
        yield* sleept(FRAME_TICKS);
      }
      column.score = yield* measure(far, column.reader);
      if (!column.score) return;
    }
  }
}

// The lower half of output: one server process for each open window.

import { type Call, disable, receive, scount, signal, signaln, sreset } from "../../kernel/calls.ts";
import { keepsOnly } from "../../kernel/locals.ts";
import { drawEcho, wput } from "./draw.ts";
import { OUTPUT_SIZE, type Tty } from "./tty.ts";

export const SERVER_PRIORITY = 100;

/** When the queue is nearly full, room is given back in batches, so that a writer is not woken for each place. */
const BATCH = 20;

/** Draws what is queued, and sleeps until it is told of more. Echo goes first, and is never held. */
export function* lwoproc(tty: Tty): Call {
  yield* disable();
  for (;;) {
    keepsOnly();
    if (tty.echo.length > 0) {
      drawEcho(tty, tty.echo.shift());
    } else if (tty.isHeld) {
      yield* receive();
    } else if (tty.output.length > 0) {
      const wasNearlyFull = tty.output.length >= OUTPUT_SIZE - BATCH;
      wput(tty, tty.output.shift());
      if (!wasNearlyFull && tty.odsend === 0) yield* signal(tty.osem);
      else if (++tty.odsend === BATCH) {
        tty.odsend = 0;
        yield* signaln(tty.osem, BATCH);
      }
    } else {
      if ((yield* scount(tty.drained)) < 0) yield* sreset(tty.drained, 0);
      yield* receive();
    }
  }
}

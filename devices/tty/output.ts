// The upper half of output. It runs in the writer's process, and only fills the output queue.

import { type Call, claim, OK, type Status, SYSERR, scount, sendn, sreset, wait } from "../../kernel/calls.ts";
import { codesOf } from "../../kernel/io.ts";
import { keepsOnly } from "../../kernel/locals.ts";
import { unicodeOf } from "../../windows/cp437.ts";
import { closedMeanwhile, notOpen, type Tty, WAKE_UP } from "./tty.ts";

/** Queues one character, waiting for room. Fails if the window closes meanwhile. */
export function* lwputc(tty: Tty, ch: number): Call<Status> {
  if (!tty.isOpen) return yield* notOpen(tty);
  const seq = tty.seq;
  yield* claim(tty.osem);
  // Deleting osem also ends the wait, and the slot may be another window by now.
  if (tty.seq !== seq) return yield* closedMeanwhile(tty);
  tty.output.push(ch);
  yield* sendn(tty.server, WAKE_UP);
  return OK;
}

/** Queues what fits in one go, and the rest one character at a time. */
export function* lwwrite(tty: Tty, data: string | Uint8Array): Call<Status> {
  if (!tty.isOpen) return yield* notOpen(tty);
  const { seq, server } = tty;
  const codes = typeof data === "string" ? codesOf(data) : Array.from(data, unicodeOf);
  const room = yield* scount(tty.osem);
  let done = 0;
  if (room > 0 && codes.length > 0) {
    while (done < Math.min(room, codes.length)) tty.output.push(codes[done++] as number);
    try {
      yield* sreset(tty.osem, room - done);
    } finally {
      // sreset reschedules. Even if the writer is killed there, the server must hear of the characters.
      yield* sendn(server, WAKE_UP);
    }
  }
  while (done < codes.length) {
    if (tty.seq !== seq) return yield* closedMeanwhile(tty);
    keepsOnly(codes, done);
    if ((yield* lwputc(tty, codes[done++] as number)) === SYSERR) return SYSERR;
  }
  return OK;
}

/** Waits until all that is queued has been drawn and the window is not held. */
export function* drain(tty: Tty): Call<Status> {
  const seq = tty.seq;
  while (tty.output.length > 0 || tty.isHeld) {
    keepsOnly();
    yield* wait(tty.drained);
    if (tty.seq !== seq) return yield* closedMeanwhile(tty);
  }
  return OK;
}

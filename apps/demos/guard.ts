// Why lwputc checks the sequence number. Every number on the screen is read from the live machine.

import {
  BBL,
  type Call,
  CONSOLE,
  close,
  control,
  create,
  getpid,
  open,
  printf,
  putc,
  reason,
  receive,
  resume,
  SYSERR,
  send,
  sleep,
  TCCLEAR,
  TCCOLOR,
  TCHOLD,
  TCINFO,
  TCMODER,
  TCNOECHO,
  TCSHOWCURSOR,
  TCSIZE,
  TCTITLE,
  wrapText,
  write,
} from "xinuwin";
import { borderOf } from "../layout.ts";
import { split } from "./display.ts";

interface Outcome {
  result: number;
  why: string;
}

export function* guard(): Call {
  yield* control(CONSOLE, TCTITLE, "sequence guard");
  yield* control(CONSOLE, TCCOLOR, "+wht/blu");
  yield* control(CONSOLE, TCSHOWCURSOR, false);
  yield* control(CONSOLE, TCNOECHO);
  let win = yield* split(CONSOLE);
  while (win !== SYSERR) win = yield* round(win);
}

/** Tells the story once, and returns the window that has taken the place of `win`. */
function* round(win: number): Call<number> {
  const narrator = yield* getpid();
  let queued = 0;

  function* writer(): Call {
    let result: number;
    for (result = yield* putc(win, "x"); result !== SYSERR; result = yield* putc(win, "x")) queued++;
    yield* send(narrator, { result, why: yield* reason() });
  }

  yield* control(CONSOLE, TCCLEAR);
  yield* control(win, TCCLEAR);
  yield* control(win, TCCOLOR, "+wht/blk");
  yield* control(win, TCTITLE, "held");
  // In the other modes, any key would release it.
  yield* control(win, TCMODER);
  yield* control(win, TCHOLD, true);
  const before = yield* control(win, TCINFO);
  if (before === SYSERR) return SYSERR;
  yield* say(`1. Window ${win} is held, as by Ctrl-S. Its seq is ${before.seq}.`);
  yield* resume(yield* create(writer, 15, "writer"));
  yield* sleep(1);
  yield* say(`2. A writer queued ${queued} characters and is blocked on osem.`);
  yield* sleep(1);

  const last = yield* control(win, TCINFO);
  if (last === SYSERR) return SYSERR;
  yield* close(win);
  const reopened = yield* open(CONSOLE, borderOf(last.frame), "+yel/red");
  const after = yield* control(reopened, TCINFO);
  if (after === SYSERR) return SYSERR;
  yield* control(reopened, TCTITLE, "reopened");
  yield* say(`3. It is closed, and window ${reopened} is opened with seq ${after.seq}.`);
  const { result, why } = yield* receive<Outcome>();
  yield* sleep(1);
  const verdict = result === SYSERR ? "SYSERR" : "OK";
  yield* say(
    `4. The writer's wait ends with OK, but seq is no longer ${before.seq}, so putc returns ${verdict}: ${why}.`,
  );
  const big = yield* open(BBL, reopened, { fit: { cols: verdict.length } });
  yield* write(big, verdict);
  yield* sleep(20);
  yield* close(big);
  return reopened;
}

/** Prints a paragraph, broken between words. */
function* say(text: string): Call {
  const size = yield* control(CONSOLE, TCSIZE);
  if (size === SYSERR) return;
  yield* printf("\n %s\n", wrapText(text, size.cols - 2).join("\n "));
}

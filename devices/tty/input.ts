// The upper half of input. It runs in the reader's process, and only empties the input queue.

import { type Call, claim, SYSERR, scount, sendn, signal, sreset } from "../../kernel/calls.ts";
import { keepsOnly } from "../../kernel/locals.ts";
import { closedMeanwhile, notOpen, type Tty, WAKE_UP } from "./tty.ts";

/** Takes one character, waiting for it. Fails if the window closes meanwhile. */
export function* lwgetc(tty: Tty): Call<number> {
  if (!tty.isOpen) return yield* notOpen(tty);
  const seq = tty.seq;
  yield* claim(tty.isem);
  if (tty.seq !== seq) return yield* closedMeanwhile(tty);
  const ch = tty.input.shift();
  if (tty.paste) yield* sendn(tty.paste.feeder, WAKE_UP);
  return ch;
}

/** Takes what is there in one go, and waits for the rest. If the window closes, returns what it has. */
export function* lwread(tty: Tty, count: number): Call<string | typeof SYSERR> {
  if (!tty.isOpen) return yield* notOpen(tty);
  const seq = tty.seq;
  const there = yield* readable(tty);
  const wanted = count === 0 ? there : count;
  let text = "";
  let done = 0;
  if (there > 0) {
    for (; done < Math.min(there, wanted); done++) text += String.fromCodePoint(tty.input.shift());
    if (tty.paste) yield* sendn(tty.paste.feeder, WAKE_UP);
    yield* sreset(tty.isem, there - done);
  }
  for (; done < wanted && tty.seq === seq; done++) {
    keepsOnly(wanted, done, text);
    const ch = yield* lwgetc(tty);
    if (ch !== SYSERR) text += String.fromCodePoint(ch);
  }
  return text;
}

/** Waits for a character and returns it, but leaves it in the queue. */
export function* peek(tty: Tty): Call<number> {
  const seq = tty.seq;
  yield* claim(tty.isem);
  if (tty.seq !== seq) return yield* closedMeanwhile(tty);
  const ch = tty.input.peek();
  yield* signal(tty.isem);
  return ch;
}

/** How many characters can be read without waiting. A negative count is of readers, not characters. */
export function* readable(tty: Tty): Call<number> {
  return Math.max(0, yield* scount(tty.isem));
}

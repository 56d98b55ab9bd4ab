// A producer and a consumer, coupled by a buffer and two semaphores.

import {
  type Call,
  CONSOLE,
  create,
  fprintf,
  Ring,
  random,
  resume,
  SYSERR,
  screate,
  signal,
  sleept,
  wait,
} from "xinuwin";
import { caption, openDisplay, split } from "./display.ts";

const SLOTS = 5;
/** Each side is the quicker for this many items in turn, so the buffer fills and then runs dry. */
const PHASE = 12;

export function* prodcons(): Call {
  const buffer = new Ring(SLOTS);
  const free = yield* screate(SLOTS, "free");
  const filled = yield* screate(0, "filled");
  const picture = (): string => `[${"■".repeat(buffer.length).padEnd(SLOTS, "·")}]`;

  function* work(isQuick: boolean): Call {
    yield* sleept((isQuick ? 25 : 90) + (yield* random(30)));
  }

  function* producer(win: number): Call {
    const big = yield* openDisplay(win, "producer", "+wht/red", 2);
    for (let item = 1; ; item++) {
      yield* caption(win, `${picture()} ${buffer.room === 0 ? "full" : "put "}`);
      yield* wait(free);
      buffer.push(item);
      yield* signal(filled);
      yield* fprintf(big, "\f%02d", item % 100);
      yield* caption(win, `${picture()} put `);
      yield* work(item % (2 * PHASE) < PHASE);
    }
  }

  function* consumer(win: number): Call {
    const big = yield* openDisplay(win, "consumer", "+wht/cyn", 2);
    for (;;) {
      yield* caption(win, `${picture()} ${buffer.length === 0 ? "empty" : "take "}`);
      yield* wait(filled);
      const item = buffer.shift();
      yield* signal(free);
      yield* fprintf(big, "\f%02d", item % 100);
      yield* caption(win, `${picture()} take `);
      yield* work(item % (2 * PHASE) >= PHASE);
    }
  }

  const second = yield* split(CONSOLE);
  if (second === SYSERR) return;
  yield* resume(yield* create(producer, 20, "producer", CONSOLE));
  yield* resume(yield* create(consumer, 20, "consumer", second));
}

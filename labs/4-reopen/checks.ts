import { type Call, close, install, invariant, type Lab, OK, open, putc, SYSERR, write } from "xinuwin";
import { expect, settle, spawn } from "../expect.ts";
import type * as Solution from "./starter.ts";

/** Blocks a writer, and closes and opens its slot so many times before it can run again. */
function* reopenUnderWriter({ window, Slot }: typeof Solution, times: number): Call {
  const slot = new Slot();
  const dev = yield* open(yield* install(window, slot));
  let result: unknown;
  yield* spawn(
    "writer",
    function* () {
      result = yield* write(dev, "old");
    },
    10,
  );
  yield* settle();
  let isOpen = true;
  for (let round = 0; round < times && isOpen; round++) {
    yield* close(dev);
    isOpen = (yield* open(dev)) === dev;
  }
  yield* settle();
  if (!isOpen) expect("the result of open once the writer has left", yield* open(dev), dev);
  expect(`the new window's text after reopening number ${times}`, slot.text, "");
  expect("the result of the write", result, SYSERR);
}

export default {
  title: "close and reopen under a blocked writer",
  checks: {
    "a writer that was blocked does not reach the next window": {
      run: (solution) => reopenUnderWriter(solution, 1),
    },
    "nor when the sequence number has come round again": {
      steps: 200_000,
      *run(solution) {
        for (const times of [2, 3, 4, 5, 8, 15, 16, 17, 32, 128, 256]) yield* reopenUnderWriter(solution, times);
      },
    },
    "a new window's own writer gets through": {
      *run({ window, Slot }) {
        const slot = new Slot();
        const dev = yield* install(window, slot);
        for (let round = 0; round < 20; round++) {
          expect(
            "the results of open, write and close",
            [yield* open(dev), yield* write(dev, "ab"), yield* close(dev)],
            [dev, OK, OK],
          );
          expect("the window's text", slot.text, "ab");
        }
        expect("the result of putc on a closed window", yield* putc(dev, "c"), SYSERR);
      },
    },
    "no character crosses, whenever the others run": {
      schedules: 2000,
      *run({ window, Slot }) {
        const slot = new Slot();
        const dev = yield* open(yield* install(window, slot));
        yield* write(dev, "ab");
        yield* spawn("writer", () => putc(dev, "x"));
        yield* settle();
        yield* invariant("the blocked writer's x reaches no window", () => !slot.text.includes("x"));
        yield* spawn("closer", () => close(dev));
        yield* spawn("opener", () => open(dev));
        yield* settle();
      },
    },
  },
} satisfies Lab<typeof Solution>;

import { type Call, close, install, invariant, type Lab, OK, open, putc, SYSERR, signal, write } from "xinuwin";
import { expect, settle, spawn, spawnAll } from "../expect.ts";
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

/** An open window with no room left. */
function* openFull({ window, Slot }: typeof Solution): Call<{ dev: number; slot: Solution.Slot }> {
  const slot = new Slot();
  const dev = yield* open(yield* install(window, slot));
  expect("the result of filling a new window", yield* write(dev, "ab"), OK);
  return { dev, slot };
}

export default {
  title: "close and reopen under a blocked writer",
  checks: {
    "a writer that was blocked does not reach the next window": {
      hints: [
        "After the wait, isOpen tells you that a window is open. It does not tell you which.",
        "Note something about this opening in a local variable before the wait, and compare it after.",
      ],
      run: (solution) => reopenUnderWriter(solution, 1),
    },
    "nor when the sequence number has come round again": {
      hints: [
        "Any number that is used again can fool you. What does each open make that is never used again?",
        "Semaphore ids are not reused. Or count the writers inside putc, and let open fail while there are any.",
      ],
      steps: 200_000,
      *run(solution) {
        for (const times of [2, 3, 4, 5, 8, 15, 16, 17, 32, 128, 256]) yield* reopenUnderWriter(solution, times);
      },
    },
    "a new window's own writer gets through": {
      hints: [
        "A writer of the window that is open now must pass your test.",
        "Note the value at each putc, and not once for all. If you count who is inside, count down on every way out.",
      ],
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
      hints: [
        "close loses the processor at sdelete, and the writer may run just then.",
        "Change the slot first, and delete the semaphore last.",
      ],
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
    "a wider number would come round too": {
      hints: [
        "Any number that is used again can fool you. What does each open make that is never used again?",
        "Semaphore ids are not reused. Or count the writers inside putc, and let open fail while there are any.",
      ],
      steps: 2_000_000,
      run: (solution) => reopenUnderWriter(solution, 2 ** 16),
    },
    "every one of several blocked writers fails, whichever runs first": {
      hints: [
        "One flag in the slot cannot hold the answer for two writers.",
        "Let each writer keep its own value in a local variable, or count the writers inside putc.",
        "A writer of higher priority runs inside sdelete, so the slot must be closed before that.",
      ],
      *run(solution) {
        for (const priorities of [
          [10, 10],
          [30, 10],
          [10, 30, 10],
          [30, 30],
        ]) {
          const { dev, slot } = yield* openFull(solution);
          const results = yield* spawnAll("writer", priorities, () => putc(dev, "x"));
          yield* settle();
          yield* close(dev);
          expect("whether the closed window has got an x", slot.text.includes("x"), false);
          if ((yield* open(dev)) !== dev) {
            yield* settle();
            expect("the result of open once the writers have left", yield* open(dev), dev);
          }
          expect("the result of putc on the new window", yield* putc(dev, "n"), OK);
          yield* settle();
          expect("the new window's text", slot.text, "n");
          expect(
            "the results of the old writers",
            results,
            priorities.map(() => SYSERR),
          );
        }
      },
    },
    "a writer that is woken in the middle of close can open the slot again": {
      hints: [
        "By the time that sdelete returns, the slot may be somebody else's window.",
        "Let sdelete be the last thing that close does.",
        "If you count who is inside putc, count down on every way out.",
      ],
      *run(solution) {
        const { dev, slot } = yield* openFull(solution);
        const opened = yield* spawnAll("writer", [30], function* () {
          yield* putc(dev, "x");
          return yield* open(dev);
        });
        yield* close(dev);
        if (opened[0] !== dev) expect("the result of open once close has returned", yield* open(dev), dev);
        expect("the result of writing the new window", yield* write(dev, "no"), OK);
        expect("its text", slot.text, "no");
        expect("the result of opening it twice", yield* open(dev), SYSERR);
        expect("the results of closing it twice", [yield* close(dev), yield* close(dev)], [OK, SYSERR]);
        expect(
          "the results of putc on the closed slot, and then open",
          [yield* putc(dev, "x"), yield* open(dev)],
          [SYSERR, dev],
        );
      },
    },
    "writers wait and go on as ever, while another slot is closed and opened": {
      hints: [
        "A writer must fail only if its own window has been closed.",
        "Keep what you compare, or count, in the slot and not in the module.",
      ],
      *run(solution) {
        const [first, second] = [yield* openFull(solution), yield* openFull(solution)];
        const results = yield* spawnAll("writer", [30, 30], () => putc(first.dev, "c"));
        expect("the result of closing the other", yield* close(second.dev), OK);
        expect("two writers of a full window", results, ["waiting", "waiting"]);
        yield* signal(first.slot.osem);
        expect("the result of opening the other", yield* open(second.dev), second.dev);
        yield* signal(first.slot.osem);
        expect("their results, when osem has been signalled twice", results, [OK, OK]);
        expect("the two windows' texts", [first.slot.text, second.slot.text], ["abcc", ""]);
      },
    },
    "a writer that had room, but had not yet run, fails too": {
      hints: [
        "A writer that has been signalled is no longer in the semaphore's queue, but it is still inside putc.",
        "Do not ask the semaphore who is waiting. Compare after the wait, or count in putc itself.",
      ],
      *run(solution) {
        const { dev, slot } = yield* openFull(solution);
        const results = yield* spawnAll("writer", [10], () => putc(dev, "x"));
        yield* settle();
        yield* signal(slot.osem);
        yield* close(dev);
        yield* open(dev);
        yield* settle();
        expect("whether a window has got the x", slot.text.includes("x"), false);
        expect("the writer's result", results, [SYSERR]);
      },
    },
  },
} satisfies Lab<typeof Solution>;

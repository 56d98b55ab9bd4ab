import { type Call, close, getc, type Lab, OK, putc, read, SYSERR, write } from "xinuwin";
import { expect, settle, sorted, spawn, spawnAll, stateOf } from "../expect.ts";
import type * as Solution from "./starter.ts";

/** Some above the check's own, which take the processor as soon as they are woken, and some below. */
const CROWDS = [
  [10, 10, 10],
  [30, 30, 30],
  [10, 20, 30],
];

function* readToEnd(pipe: number): Call<string> {
  let text = "";
  for (let ch = yield* getc(pipe); ch !== SYSERR; ch = yield* getc(pipe)) text += String.fromCodePoint(ch);
  return text;
}

export default {
  title: "a blocking pipe from a ring and semaphores",
  checks: {
    "a reader waits on a semaphore for a character": {
      hints: [
        "A reader of an empty pipe needs something to wait on, which a writer signals.",
        "Make a semaphore in init with a count of 0. getc waits on it, and putc signals it after the push.",
      ],
      *run({ openPipe }) {
        const pipe = yield* openPipe(4);
        let got: unknown;
        const reader = yield* spawn("reader", function* () {
          got = yield* getc(pipe);
        });
        yield* settle();
        expect("the state of a reader of an empty pipe", yield* stateOf(reader), "waiting");
        yield* putc(pipe, "a");
        yield* settle();
        expect("what it read", got, 97);
      },
    },
    "a writer fills the ring, and then waits for room": {
      hints: [
        "A second semaphore counts the free places.",
        "It starts at state.ring.size. putc waits on it, and getc signals it after the shift.",
      ],
      *run({ openPipe }) {
        const pipe = yield* openPipe(3);
        let count = 0;
        const writer = yield* spawn("writer", function* () {
          for (const char of "abcdefg") count += Number((yield* putc(pipe, char)) === OK);
        });
        yield* settle();
        expect("the number of characters in a full pipe of 3", count, 3);
        expect("the state of its writer", yield* stateOf(writer), "waiting");
        expect("what comes out", yield* read(pipe, 7), "abcdefg");
      },
    },
    "two writers and two readers lose and double nothing": {
      hints: [
        "Each count of a semaphore must stand for one character, or for one free place.",
        "signal may hand the processor to the process that it wakes. Is the ring ready for that?",
        "putc is wait(room), push, signal(filled). getc is wait(filled), shift, signal(room).",
      ],
      schedules: 3000,
      *run({ openPipe }) {
        const pipe = yield* openPipe(1);
        const got: unknown[] = [];
        for (const name of ["reader1", "reader2"]) {
          yield* spawn(
            name,
            function* () {
              got.push(yield* getc(pipe), yield* getc(pipe));
            },
            10,
          );
        }
        yield* spawn("writer1", () => write(pipe, "ab"), 10);
        yield* spawn("writer2", () => write(pipe, "cd"), 30);
        yield* settle();
        expect("all that was read, sorted", got.sort(), [100, 97, 98, 99]);
      },
    },
    "after close, readers get what is left and then the end": {
      hints: [
        "A closed pipe may still hold characters.",
        "putc asks whether the pipe is closed. getc asks whether the ring is empty.",
      ],
      *run({ openPipe }) {
        const pipe = yield* openPipe(4);
        yield* write(pipe, "ab");
        yield* close(pipe);
        expect("the result of putc after close", yield* putc(pipe, "c"), SYSERR);
        expect(
          "three getc calls after close",
          [yield* getc(pipe), yield* getc(pipe), yield* getc(pipe)],
          [97, 98, SYSERR],
        );
      },
    },
    "a close at any moment leaves nobody waiting, and all that was accepted is read": {
      hints: [
        "Find the close in the table, and see who was between a wait and the ring just then.",
        "What you knew before a wait may be false after it.",
        "After the wait, putc fails if the pipe is closed, and getc only if the ring is empty.",
      ],
      schedules: 3000,
      *run({ openPipe }) {
        const pipe = yield* openPipe(1);
        let [accepted, got] = ["", ""];
        yield* spawn(
          "writer",
          function* () {
            for (const char of "abc") if ((yield* putc(pipe, char)) === OK) accepted += char;
          },
          10,
        );
        yield* spawn("closer", () => close(pipe), 10);
        yield* spawn(
          "reader",
          function* () {
            for (let ch = yield* getc(pipe); ch !== SYSERR; ch = yield* getc(pipe)) got += String.fromCharCode(ch);
          },
          10,
        );
        yield* settle();
        expect("what was read", got, accepted);
      },
    },
    "two pipes share nothing": {
      hints: [
        "Where do you keep the semaphores, and the flag that says that the pipe is closed?",
        "A variable of the module is shared by all pipes. Put each in the state.",
        "If only the text is wrong: a character is any code, 0 and those above 255 too.",
      ],
      *run({ openPipe }) {
        const [first, second] = [yield* openPipe(2), yield* openPipe(3)];
        const got = yield* spawnAll("reader", [30], () => getc(second));
        yield* write(first, "\0€");
        expect("the reader of the second pipe, when the first is written", got, ["waiting"]);
        yield* close(first);
        expect("the result of writing the second, when the first is closed", yield* write(second, "wxyz"), OK);
        const last = yield* spawnAll("writer", [30], () => putc(second, "!"));
        expect("one more writer of the second, which is full", last, ["waiting"]);
        const third = yield* openPipe(1);
        expect("the result of putc on the first, when a third is opened", yield* putc(first, "!"), SYSERR);
        yield* close(third);
        expect("what the first pipe gives", yield* readToEnd(first), "\0€");
        expect("what the second gives", [got, yield* read(second, 4)], [[119], "xyz!"]);
      },
    },
    "several that wait are each served once": {
      hints: [
        "Each count of a semaphore must stand for one character, or for one free place.",
        "signal may hand the processor to the process that it wakes. Is the ring ready for that?",
        "putc is wait(room), push, signal(filled). getc is wait(filled), shift, signal(room).",
      ],
      *run({ openPipe }) {
        for (const priorities of CROWDS) {
          const pipe = yield* openPipe(2);
          const got = yield* spawnAll("reader", priorities, () => read(pipe, 1));
          yield* settle();
          yield* write(pipe, "abc");
          yield* settle();
          expect("what three waiting readers got, sorted", got.toSorted(), ["a", "b", "c"]);
          yield* write(pipe, "de");
          const results = yield* spawnAll("writer", priorities, (index) => putc(pipe, 102 + index));
          yield* settle();
          expect("what was in the pipe", yield* read(pipe, 2), "de");
          yield* settle();
          expect("three writers, after two places have come free", results.toSorted(), [OK, OK, "waiting"]);
          expect("what they wrote, sorted", sorted(String(yield* read(pipe, 3))), "fgh");
          yield* settle();
        }
      },
    },
    "close releases every reader that waits": {
      hints: [
        "One signal wakes one process. How many may be waiting, and how many may come later?",
        "A process that you wake may run at once, in the middle of close. What must it find?",
        "Mark the pipe closed first. Then sdelete both semaphores, and look at the state after each wait.",
      ],
      *run({ openPipe }) {
        for (const priorities of CROWDS) {
          const pipe = yield* openPipe(1);
          const got = yield* spawnAll("reader", priorities, () => getc(pipe));
          yield* settle();
          yield* close(pipe);
          yield* settle();
          expect("the results of three readers that were waiting", got, [SYSERR, SYSERR, SYSERR]);
          for (let again = 0; again < 5; again++) expect("the result of a later getc", yield* getc(pipe), SYSERR);
        }
      },
    },
    "close fails every writer that waits, and keeps what was written": {
      hints: [
        "One signal wakes one process. How many may be waiting, and how many may come later?",
        "A process that you wake may run at once, in the middle of close. What must it find?",
        "Mark the pipe closed first. Then sdelete both semaphores, and look at the state after each wait.",
      ],
      *run({ openPipe }) {
        for (const priorities of CROWDS) {
          const pipe = yield* openPipe(2);
          yield* write(pipe, "ab");
          const results = yield* spawnAll("writer", priorities, () => putc(pipe, "x"));
          yield* settle();
          yield* close(pipe);
          yield* settle();
          expect("the results of three writers that were waiting", results, [SYSERR, SYSERR, SYSERR]);
          for (let again = 0; again < 5; again++) expect("the result of a later putc", yield* putc(pipe, "y"), SYSERR);
          expect("what can still be read", yield* readToEnd(pipe), "ab");
        }
      },
    },
    "a reader that is woken, but has not yet run, loses nothing to a close or to another reader": {
      hints: [
        "A signalled process may not run at once. Other processes may run first.",
        "Let the semaphore say whether there is a character for you: always wait, even if the ring looks full.",
      ],
      *run({ openPipe }) {
        for (const isClosed of [true, false]) {
          const pipe = yield* openPipe(2);
          const slow = yield* spawnAll("slow", [10], () => readToEnd(pipe));
          yield* settle();
          yield* putc(pipe, "a");
          if (isClosed) yield* close(pipe);
          const quick = yield* spawnAll("quick", [30], () => readToEnd(pipe));
          yield* settle();
          if (!isClosed) {
            expect("two readers of a pipe that is still open", [...slow, ...quick], ["waiting", "waiting"]);
            yield* close(pipe);
            yield* settle();
          }
          expect("whether either is left waiting", [...slow, ...quick].includes("waiting"), false);
          expect("what the two read", [...slow, ...quick].join(""), "a");
        }
      },
    },
    "with two writers and two readers too, a close may come at any moment": {
      hints: [
        "Find the close in the table, and see who was between a wait and the ring just then.",
        "What you knew before a wait may be false after it.",
        "After the wait, putc fails if the pipe is closed, and getc only if the ring is empty.",
      ],
      schedules: 3000,
      *run({ openPipe }) {
        const pipe = yield* openPipe(1);
        const got = yield* spawnAll("reader", [10, 30], () => readToEnd(pipe));
        const results = yield* spawnAll("writer", [10, 10], (index) => putc(pipe, 97 + index));
        yield* spawn("closer", () => close(pipe), 10);
        yield* settle();
        expect("whether anyone is left waiting", [...got, ...results].includes("waiting"), false);
        const accepted = ["a", "b"].filter((_, index) => results[index] === OK);
        expect("all that was read, sorted", sorted(got.join("")), accepted.join(""));
      },
    },
  },
} satisfies Lab<typeof Solution>;

import { close, getc, type Lab, OK, putc, read, SYSERR, write } from "xinuwin";
import { expect, settle, spawn, stateOf } from "../expect.ts";
import type * as Solution from "./starter.ts";

export default {
  title: "a blocking pipe from a ring and semaphores",
  checks: {
    "a reader waits on a semaphore for a character": {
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
  },
} satisfies Lab<typeof Solution>;

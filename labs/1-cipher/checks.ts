import { control, getc, install, type Lab, putc, read, SYSERR, write } from "xinuwin";
import { expect, openTape } from "../expect.ts";
import type * as Solution from "./starter.ts";

const NO_DEVICE = 999;

export default {
  title: "a first driver in the switch table",
  checks: {
    "putc turns letters, and only letters": {
      *run({ cipher }) {
        const tape = yield* openTape();
        yield* write(yield* install(cipher, { below: tape.dev, turned: 0 }), "AMNZ amnz @[`{ 9é");
        expect("what reached the device below", tape.written, "NZAM nzam @[`{ 9é");
      },
    },
    "getc turns what it reads": {
      *run({ cipher }) {
        const tape = yield* openTape("Uryyb!");
        expect("what was read", yield* read(yield* install(cipher, { below: tape.dev, turned: 0 }), 6), "Hello!");
      },
    },
    "each device counts its own letters": {
      *run({ cipher, TURNED }) {
        const tape = yield* openTape("x.");
        const first = yield* install(cipher, { below: tape.dev, turned: 0 });
        const second = yield* install(cipher, { below: first, turned: 0 });
        yield* write(second, "a-b");
        yield* read(first, 2);
        expect(
          "the counts of two stacked devices",
          [yield* control(first, TURNED), yield* control(second, TURNED)],
          [3, 2],
        );
      },
    },
    "failures come back as SYSERR": {
      *run({ cipher, TURNED }) {
        const dev = yield* install(cipher, { below: NO_DEVICE, turned: 0 });
        expect("the result of putc when the device below fails", yield* putc(dev, "."), SYSERR);
        expect("the result of getc when the device below fails", yield* getc(dev), SYSERR);
        expect("the result of control with TURNED", yield* control(dev, TURNED), 0);
        expect("the result of an unknown control function", yield* control(dev, 77), SYSERR);
      },
    },
  },
} satisfies Lab<typeof Solution>;

import { control, getpid, install, type Lab, OK, proctab, putc, sleept, write } from "xinuwin";
import { expect, openTape, settle, spawn } from "../expect.ts";
import type * as Solution from "./starter.ts";

export default {
  title: "an upper half and a server process, with flow control",
  checks: {
    "the server does the printing, and the writer does not wait for it": {
      *run({ openPrinter }) {
        const printers = new Set<number>();
        let printed = "";
        const slow = yield* install({
          name: "slow",
          *putc(_, ch) {
            printers.add(yield* getpid());
            yield* sleept(10);
            printed += String.fromCharCode(ch);
          },
        });
        yield* write(yield* openPrinter(slow), "12345678");
        expect("what is on paper when write returns", printed, "");
        yield* sleept(100);
        expect("what is on paper a second later", printed, "12345678");
        expect("whether the writer printed any of it itself", printers.has(yield* getpid()), false);
      },
    },
    "a held printer takes 8 characters and prints none": {
      *run({ openPrinter, HOLD, RELEASE }) {
        const tape = yield* openTape();
        const dev = yield* openPrinter(tape.dev);
        let count = 0;
        expect("the result of HOLD", yield* control(dev, HOLD), OK);
        yield* spawn("writer", function* () {
          for (const char of "a longer text than 8") count += Number((yield* putc(dev, char)) === OK);
        });
        yield* settle();
        expect("what was printed, and how many were taken", [tape.written, count], ["", 8]);
        yield* control(dev, RELEASE);
        yield* settle();
        expect("what is printed after RELEASE", tape.written, "a longer text than 8");
      },
    },
    "an idle server blocks, and does not poll": {
      *run({ openPrinter }) {
        const before = (yield* proctab()).length;
        yield* putc(yield* openPrinter((yield* openTape()).dev), "a");
        yield* settle();
        const isBlocked = (yield* proctab()).slice(before).map(({ state }) => !["sleeping", "ready"].includes(state));
        expect("for each new process, whether it is blocked", isBlocked, [true]);
      },
    },
    "no wake-up is lost, whenever the clock ticks": {
      schedules: 3000,
      *run({ openPrinter, HOLD, RELEASE }) {
        const tape = yield* openTape();
        const dev = yield* openPrinter(tape.dev);
        yield* putc(dev, "a");
        yield* putc(dev, "b");
        yield* settle();
        expect("what has been printed", tape.written, "ab");
        yield* control(dev, HOLD);
        yield* putc(dev, "c");
        yield* control(dev, RELEASE);
        yield* settle();
        expect("what has been printed after RELEASE", tape.written, "abc");
      },
    },
  },
} satisfies Lab<typeof Solution>;

import { BIOS, type Call, CONSOLE, CPM, control, getpid, type Lab, open, SYSERR, sleept } from "xinuwin";
import { expect } from "../expect.ts";
import type * as Solution from "./starter.ts";

const [A, B, DOT, CTRL_S] = [0x41, 0x42, 0x2e, 0x13];

/** A BDOS on a BIOS that has these keys typed ahead, and will get no more. */
function typedAhead({ Bdos }: typeof Solution, keys: number[]): { bdos: Solution.Bdos; printed: number[] } {
  const printed: number[] = [];
  function* after<Result>(result: () => Result): Call<Result> {
    yield* getpid();
    return result();
  }
  const bdos = new Bdos({
    CONSTAT: () => after(() => (keys.length > 0 ? 0xff : 0)),
    CONOUT: (ch) => after(() => printed.push(ch)),
    CONIN: () =>
      after(() => {
        if (keys.length === 0) throw new Error("CONIN was called with no key waiting, and would wait for ever");
        return keys.shift() as number;
      }),
  });
  return { bdos, printed };
}

export default {
  title: "the missing CP/M character",
  checks: {
    "a key that output has looked at is still seen, once": {
      *run(solution) {
        const { bdos } = typedAhead(solution, [A]);
        yield* bdos.output(DOT);
        expect("whether rawStatus sees the key", Boolean(yield* bdos.rawStatus()), true);
        expect("two calls of rawInput", [yield* bdos.rawInput(), yield* bdos.rawInput()], [A, 0]);
        expect("rawStatus afterwards", yield* bdos.rawStatus(), 0);
      },
    },
    "Ctrl-S still stops output, and is used up with the next key": {
      *run(solution) {
        const { bdos, printed } = typedAhead(solution, [CTRL_S, A, B]);
        yield* bdos.output(DOT);
        expect("what was printed, and the next key", [printed, yield* bdos.input()], [[DOT], B]);
      },
    },
    "raw input neither waits, nor echoes, nor obeys Ctrl-S": {
      *run(solution) {
        const { bdos, printed } = typedAhead(solution, [CTRL_S, A]);
        yield* bdos.rawStatus();
        expect(
          "three calls of rawInput",
          [yield* bdos.rawInput(), yield* bdos.rawInput(), yield* bdos.rawInput()],
          [CTRL_S, A, 0],
        );
        expect("what was printed", printed, []);
      },
    },
    "keys come in order, whenever they are pressed": {
      keys: "AB",
      schedules: 2000,
      *run({ Bdos }) {
        const bios = yield* control(yield* open(CPM, CONSOLE), BIOS);
        if (bios === SYSERR) throw new Error("the console could not be opened");
        const bdos = new Bdos(bios);
        let got = "";
        for (let tries = 0; got.length < 2 && tries < 100; tries++) {
          if (tries < 2) yield* bdos.output(DOT);
          const ch = yield* bdos.rawInput();
          if (ch) got += String.fromCharCode(ch);
          else yield* sleept(1);
        }
        expect("the keys that were read", got, "AB");
      },
    },
  },
} satisfies Lab<typeof Solution>;

import { BIOS, type Call, CONSOLE, CPM, control, getc, getpid, type Lab, open, SYSERR, sleept } from "xinuwin";
import { expect, openSlowTape, pass, spawnAll } from "../expect.ts";
import type * as Solution from "./starter.ts";

const [A, B, DOT, CTRL_C, CTRL_S] = [0x41, 0x42, 0x2e, 0x03, 0x13];

function* after<Result>(result: () => Result): Call<Result> {
  yield* getpid();
  return result();
}

/** A BDOS on a BIOS that has these keys typed ahead, and will get no more. */
function typedAhead({ Bdos }: typeof Solution, keys: number[]): { bdos: Solution.Bdos; printed: number[] } {
  const printed: number[] = [];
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

const FUNCTIONS = ["output", "rawStatus", "rawInput", "input"] as const;

/** Each list of so many of them. */
function listsOf(length: number): (typeof FUNCTIONS)[number][][] {
  return length === 0 ? [[]] : listsOf(length - 1).flatMap((list) => FUNCTIONS.map((name) => [...list, name]));
}

export default {
  title: "the missing CP/M character",
  checks: {
    "a key that output has looked at is still seen, once": {
      hints: [
        "output takes a key from the BIOS. Where does it put it, and who looks there?",
        "input knows of lookahead, and rawStatus and rawInput do not.",
        "Both must look at lookahead before they ask the BIOS.",
      ],
      *run(solution) {
        const { bdos } = typedAhead(solution, [A]);
        yield* bdos.output(DOT);
        expect("whether rawStatus sees the key", Boolean(yield* bdos.rawStatus()), true);
        expect("two calls of rawInput", [yield* bdos.rawInput(), yield* bdos.rawInput()], [A, 0]);
        expect("rawStatus afterwards", yield* bdos.rawStatus(), 0);
      },
    },
    "Ctrl-S still stops output, and is used up with the next key": {
      hints: [
        "output has to look at the keyboard, or it could never see Ctrl-S.",
        "Leave output as it was. The fault is in the two functions that do not know of lookahead.",
      ],
      *run(solution) {
        const { bdos, printed } = typedAhead(solution, [CTRL_S, A, B]);
        yield* bdos.output(DOT);
        expect("what was printed, and the next key", [printed, yield* bdos.input()], [[DOT], B]);
      },
    },
    "raw input neither waits, nor echoes, nor obeys Ctrl-S": {
      hints: [
        "CONIN waits if there is no key.",
        "Call it only when CONSTAT has said that there is one, and hand on whatever it gives.",
      ],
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
      hints: [
        "The key in lookahead was typed before any that the BIOS still has.",
        "rawInput must give that one first, and empty lookahead. output must not take a second while it holds one.",
      ],
      keys: "AB",
      schedules: 600,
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
    "typed keys come once and in order, after any four calls": {
      hints: [
        "The key in lookahead was typed before any that the BIOS still has.",
        "rawInput must give that one first, and empty lookahead. output must not take a second while it holds one.",
      ],
      *run(solution) {
        for (const calls of listsOf(4)) {
          const keys = [A, CTRL_C, 0xff];
          const { bdos, printed } = typedAhead(solution, [...keys]);
          const all = calls.concat(Array(4).fill("rawInput"));
          for (const [index, name] of all.entries()) {
            const what = `with three keys typed, the last result of ${all.slice(0, index + 1).join(", ")}`;
            if (name === "output") yield* bdos.output(DOT);
            else if (name === "rawStatus") expect(what, Boolean(yield* bdos.rawStatus()), keys.length > 0);
            else if (name === "rawInput") expect(what, yield* bdos.rawInput(), keys.shift() ?? 0);
            else if (keys.length > 0) expect(what, yield* bdos.input(), keys.shift());
          }
          expect(
            "what was printed",
            printed,
            calls.filter((name) => name === "output").map(() => DOT),
          );
        }
      },
    },
    "output really waits after Ctrl-S, each time, and any key lets it go on": {
      hints: [
        "output has to look at the keyboard, or it could never see Ctrl-S.",
        "Leave output as it was. The fault is in the two functions that do not know of lookahead.",
      ],
      *run({ Bdos }) {
        const keyboard = yield* openSlowTape();
        const printed: number[] = [];
        function* type(key: number): Call {
          keyboard.unread += String.fromCharCode(key);
          yield* pass(keyboard, 1);
        }
        const bdos = new Bdos({
          CONSTAT: () => after(() => (keyboard.unread ? 0xff : 0)),
          CONIN: () => getc(keyboard.dev),
          CONOUT: (ch) => after(() => printed.push(ch)),
        });
        for (const key of [A, CTRL_S]) {
          yield* type(CTRL_S);
          yield* spawnAll("program", [30], () => bdos.output(DOT));
          expect("what is printed before the next key", printed, []);
          yield* type(key);
          expect("what is printed after it, and the next key", [printed.splice(0), yield* bdos.rawInput()], [[DOT], 0]);
          yield* type(B);
          yield* bdos.output(DOT);
          expect(
            "what is printed after another key, and that key",
            [printed.splice(0), yield* bdos.rawInput()],
            [[DOT], B],
          );
        }
        const got = yield* spawnAll("reader", [30, 30], () => bdos.input());
        expect("the result of rawInput while two others wait in input", yield* bdos.rawInput(), 0);
        for (const key of [A, B]) yield* type(key);
        expect("what those two get", got, [A, B]);
      },
    },
    "two consoles share nothing": {
      hints: [
        "Each Bdos has a keyboard of its own.",
        "Keep the key in this.lookahead. Once it is there, it is an ordinary key.",
      ],
      *run(solution) {
        const [first, second] = [typedAhead(solution, [A, CTRL_S]).bdos, typedAhead(solution, []).bdos];
        yield* first.output(DOT);
        expect("the second's rawStatus and rawInput", [yield* second.rawStatus(), yield* second.rawInput()], [0, 0]);
        expect("two calls of the first's rawInput", [yield* first.rawInput(), yield* first.rawInput()], [A, CTRL_S]);
      },
    },
    "no key is special to rawInput": {
      hints: ["Function 6 is for programs that want to see what was really typed.", "Hand on each code as it is."],
      *run(solution) {
        for (let key = 1; key <= 0xff; key++) {
          const { bdos } = typedAhead(solution, [key, key]);
          if (key !== CTRL_S) yield* bdos.output(DOT);
          expect("two calls of rawInput", [yield* bdos.rawInput(), yield* bdos.rawInput()], [key, key]);
        }
      },
    },
  },
} satisfies Lab<typeof Solution>;

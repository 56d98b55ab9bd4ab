import {
  BBL,
  BBLINFO,
  type BblTables,
  type Call,
  CONSOLE,
  close,
  control,
  install,
  type Lab,
  open,
  reason,
  SYSERR,
  TCINFO,
  write,
} from "xinuwin";
import { expect } from "../expect.ts";
import type * as Solution from "./starter.ts";

const SI = "\x0f";
const DIGITS = "0123456789";
const ALL = String.fromCharCode(...Array(128).keys(), 0xe9);
/** One or more of each class, and their neighbours. */
const SOME = `\b\t\n\v\f\r\x0e\x10\x11 /:x${DIGITS}`;

interface Big {
  dev: number;
  beeps: number;
}

/** With no tables, it has BBL's own. */
function* openBig(tables?: BblTables): Call<Big> {
  const big = { dev: SYSERR, beeps: 0 };
  // BBL beeps by writing to its window. This passes for the console, and counts.
  const spy: number = yield* install({
    name: "spy",
    putc: () => void big.beeps++,
    *control(_, func, ...args) {
      const result = yield* control(CONSOLE, func, ...args);
      return func === TCINFO ? { ...Object(result), dev: spy } : result;
    },
  });
  big.dev = yield* open(BBL, spy, { tables });
  if (big.dev === SYSERR) throw new Error(`BBL refuses the tables: ${yield* reason()}`);
  return big;
}

/** What a text does from line 1 and column 1, and then whether the driver is ready for a command. */
function* effectOf(big: Big, text: string): Call<string> {
  const steps: string[] = [];
  yield* write(big.dev, "x\x0e1\v1\t1");
  big.beeps = 0;
  for (const part of [text, "\v2"]) {
    yield* write(big.dev, part);
    const { row, col, cols } = Object(yield* control(big.dev, BBLINFO));
    steps.push(`line ${row}, column ${col} of ${cols}, beeps ${big.beeps}`);
  }
  return steps.join("; after VT 2 ");
}

/** Each text must do to the student's tables what its twin does to BBL's own. */
function* compare({ tables }: typeof Solution, pairs: [text: string, twin: string][]): Call {
  const [theirs, ours] = [yield* openBig(tables), yield* openBig()];
  for (const [text, twin] of pairs) {
    const wanted = yield* effectOf(ours, twin);
    expect(`the effect of ${JSON.stringify(text)}`, yield* effectOf(theirs, text), wanted);
  }
}

/** Writes each text to a new BBL device, and compares the line, the column and the number of beeps. */
function* play(
  { tables }: typeof Solution,
  cases: Record<string, [line: number, column: number, beeps: number]>,
): Call {
  for (const [text, wanted] of Object.entries(cases)) {
    const big = yield* openBig(tables);
    yield* write(big.dev, text);
    const { row, col } = Object(yield* control(big.dev, BBLINFO));
    expect(`after ${JSON.stringify(text)}, the line, the column and the beeps`, [row, col, big.beeps], wanted);
    yield* close(big.dev);
  }
}

export default {
  title: "a new BBL command, by changing only the tables",
  checks: {
    "SI and two digits go to a line and a column": {
      hints: [
        "SI needs a class of its own, and so a new last cell in every row.",
        "In the ready state, SI leads to a new state, in which a digit is the line.",
        'After the line you need a column, and state 2 waits for just that: ["VPos", 2].',
      ],
      run: (solution) => play(solution, { "\x0f27": [2, 7, 0], "ab\x0f4012": [4, 2, 0], "\x0f11\x0f03x": [0, 4, 0] }),
    },
    "a wrong character beeps, and ends the command": {
      hints: [
        "While the driver waits for a digit, every other class is a wrong character.",
        'Each such cell is ["beep", 0]: it beeps, and goes back to the ready state. That goes for the move class and for SI too.',
      ],
      run: (solution) =>
        play(solution, { "\x0fx1": [0, 1, 1], "\x0f2x1": [2, 1, 1], "\x0f\x0f12": [0, 2, 1], "\x0f3\n1": [3, 1, 1] }),
    },
    "the other commands beep at an SI, and DLE shows it": {
      hints: [
        "Look at the new last cell of rows 1 to 4.",
        'In rows 1 to 3 it beeps, as its neighbours do. In row 4 it is ["Emit", 0].',
      ],
      run: (solution) =>
        play(solution, {
          "\v\x0f12": [0, 2, 1],
          "\t\x0f12": [0, 2, 1],
          "\x0e\x0f12": [0, 2, 1],
          "\x10\x0f12": [0, 3, 0],
        }),
    },
    "the old commands work as before": {
      hints: [
        "The old rows need one more cell each, at the end, and nothing else.",
        "Compare your first five rows with the starter's. Does the class of SI hold only 0x0f?",
      ],
      run: (solution) =>
        play(solution, {
          "\v2a": [2, 1, 0],
          "\v21": [2, 1, 0],
          "\t51": [0, 6, 0],
          "abc\b\n": [1, 2, 0],
          "ab\x0e1": [0, 0, 0],
        }),
    },
    "each kind of character is right in the place of the line, and of the column": {
      hints: [
        "While the driver waits for a digit, every other class is a wrong character.",
        'Each such cell is ["beep", 0]: it beeps, and goes back to the ready state. That goes for the move class and for SI too.',
      ],
      steps: 200_000,
      *run(solution) {
        const pairs = [...SOME, SI].flatMap((char): [string, string][] => [
          DIGITS.includes(char) ? [`${SI}${char}3`, `\v${char}\t3`] : [SI + char, "\vx"],
          [`${SI}3${char}`, `\v3\t${char}`],
        ]);
        yield* compare(solution, pairs);
      },
    },
    "no other cell of the matrix has changed, and no other character has a new class": {
      hints: [
        "The old rows need one more cell each, at the end, and nothing else.",
        "Compare your first five rows with the starter's. Does the class of SI hold only 0x0f?",
      ],
      steps: 200_000,
      *run(solution) {
        const commands = [..."\v\t\x0e\x10"].flatMap((first) => [...SOME, SI].map((char) => first + char));
        const texts = [...ALL.replace(SI, ""), ...commands];
        yield* compare(
          solution,
          texts.map((text) => [text, text]),
        );
      },
    },
  },
} satisfies Lab<typeof Solution>;

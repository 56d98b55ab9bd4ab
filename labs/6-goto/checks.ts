import {
  BBL,
  BBLINFO,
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

/** Writes each text to a new BBL device, and compares the line, the column and the number of beeps. */
function* play(
  { tables }: typeof Solution,
  cases: Record<string, [line: number, column: number, beeps: number]>,
): Call {
  for (const [text, wanted] of Object.entries(cases)) {
    let beeps = 0;
    // BBL beeps by writing to its window. This passes for the console, and counts.
    const spy: number = yield* install({
      name: "spy",
      putc: () => void beeps++,
      *control(_, func, ...args) {
        const result = yield* control(CONSOLE, func, ...args);
        return func === TCINFO ? { ...Object(result), dev: spy } : result;
      },
    });
    const big = yield* open(BBL, spy, { tables });
    if (big === SYSERR) throw new Error(`BBL refuses the tables: ${yield* reason()}`);
    yield* write(big, text);
    const { row, col } = Object(yield* control(big, BBLINFO));
    expect(`after ${JSON.stringify(text)}, the line, the column and the beeps`, [row, col, beeps], wanted);
    yield* close(big);
  }
}

export default {
  title: "a new BBL command, by changing only the tables",
  checks: {
    "SI and two digits go to a line and a column": {
      run: (solution) => play(solution, { "\x0f27": [2, 7, 0], "ab\x0f4012": [4, 2, 0], "\x0f11\x0f03x": [0, 4, 0] }),
    },
    "a wrong character beeps, and ends the command": {
      run: (solution) =>
        play(solution, { "\x0fx1": [0, 1, 1], "\x0f2x1": [2, 1, 1], "\x0f\x0f12": [0, 2, 1], "\x0f3\n1": [3, 1, 1] }),
    },
    "the other commands beep at an SI, and DLE shows it": {
      run: (solution) =>
        play(solution, {
          "\v\x0f12": [0, 2, 1],
          "\t\x0f12": [0, 2, 1],
          "\x0e\x0f12": [0, 2, 1],
          "\x10\x0f12": [0, 3, 0],
        }),
    },
    "the old commands work as before": {
      run: (solution) =>
        play(solution, {
          "\v2a": [2, 1, 0],
          "\v21": [2, 1, 0],
          "\t51": [0, 6, 0],
          "abc\b\n": [1, 2, 0],
          "ab\x0e1": [0, 0, 0],
        }),
    },
  },
} satisfies Lab<typeof Solution>;

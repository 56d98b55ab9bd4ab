import { type Call, type Lab, read, write } from "xinuwin";
import { expect, openTape } from "../expect.ts";
import type * as Solution from "./starter.ts";

/** What the plain terminal shows after this output. It shows a control character that it does not know as `?`. */
function screenOf(output: string): string {
  const rows: string[][] = [[]];
  let col = 0;
  for (const char of output) {
    if (char === "\n") [rows[rows.length], col] = [[], 0];
    else if (char === "\b") col = Math.max(0, col - 1);
    else rows.at(-1)?.splice(col++, 1, char < " " ? "?" : char);
  }
  return rows
    .map((row) => row.join("").trimEnd())
    .join("\n")
    .trimEnd();
}

function* typeAt({ openCooked }: typeof Solution, prompt: string, keys: string, line: string, screen: string): Call {
  const tape = yield* openTape(`${keys}\r`);
  const dev = yield* openCooked(tape.dev);
  yield* write(dev, prompt);
  const typed = `after the prompt ${JSON.stringify(prompt)} and the keys ${JSON.stringify(keys)}`;
  expect(`${typed}, what is read`, yield* read(dev, 100), `${line}\n`);
  expect(`${typed}, the screen`, screenOf(tape.written), screen);
}

export default {
  title: "cooked input with erase across tabs",
  checks: {
    "tabs are drawn as spaces, and read as tabs": {
      *run(solution) {
        yield* typeAt(solution, "", "a\tb", "a\tb", "a       b");
        yield* typeAt(solution, "12345678\tx\nabc", "\td", "\td", "12345678        x\nabc     d");
      },
    },
    "backspace stops at the prompt": {
      run: (solution) => typeAt(solution, "> ", "ab\b\b\b\bc", "c", "> c"),
    },
    "a control character takes two cells, and gives both back": {
      run: (solution) => typeAt(solution, "", "\x01\x02\bc\td", "\x01c\td", "^Ac     d"),
    },
    "erasing a tab gives back just the cells that it took": {
      *run(solution) {
        yield* typeAt(solution, "", "abc\t\bd", "abcd", "abcd");
        yield* typeAt(solution, "say> ", "a\t\tb\b\b\bc", "ac", "say> ac");
        yield* typeAt(solution, "> ", "abc\b\b\tx", "a\tx", "> a     x");
      },
    },
    "Ctrl-U erases the whole line": {
      run: (solution) => typeAt(solution, "> ", "a\t\x01b\x15\x15c\td", "c\td", "> c     d"),
    },
  },
} satisfies Lab<typeof Solution>;

import { type Call, getc, install, type Lab, read, SYSERR, write } from "xinuwin";
import { expect, openSlowTape, openTape, pass, sorted, spawnAll } from "../expect.ts";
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

/** Those that do not edit or end the line. */
const CONTROLS = String.fromCharCode(...Array(32).keys())
  .replace(/[\b\t\n\r]/g, "")
  .replace("\x15", "");

export default {
  title: "cooked input with erase across tabs",
  checks: {
    "tabs are drawn as spaces, and read as tabs": {
      hints: [
        "To draw a tab you must know the column, and all that is drawn moves it.",
        "Keep the column in the state, and change it in draw. A new line makes it 0.",
        "A tab is 8 - column % 8 spaces.",
      ],
      *run(solution) {
        yield* typeAt(solution, "", "a\tb", "a\tb", "a       b");
        yield* typeAt(solution, "12345678\tx\nabc", "\td", "\td", "12345678        x\nabc     d");
      },
    },
    "backspace stops at the prompt": {
      hints: ["The prompt is on the screen, but it is not in the line.", "If the line is empty, write nothing at all."],
      run: (solution) => typeAt(solution, "> ", "ab\b\b\b\bc", "c", "> c"),
    },
    "a control character takes two cells, and gives both back": {
      hints: [
        "A control character is any code below 0x20, and not only those of the letters.",
        "Echo ^ and then the character whose code is 0x40 more. Both cells count towards the column.",
      ],
      run: (solution) => typeAt(solution, "", "\x01\x02\bc\td", "\x01c\td", "^Ac     d"),
    },
    "erasing a tab gives back just the cells that it took": {
      hints: [
        "How many cells did the last character take when it was echoed?",
        "Keep a list of widths beside the line, and pop both.",
        "Erasing moves the column too.",
      ],
      *run(solution) {
        yield* typeAt(solution, "", "abc\t\bd", "abcd", "abcd");
        yield* typeAt(solution, "say> ", "a\t\tb\b\b\bc", "ac", "say> ac");
        yield* typeAt(solution, "> ", "abc\b\b\tx", "a\tx", "> a     x");
      },
    },
    "Ctrl-U erases the whole line": {
      hints: ["Ctrl-U is code 0x15. It does not go into the line.", "Do what Backspace does, until the line is empty."],
      run: (solution) => typeAt(solution, "> ", "a\t\x01b\x15\x15c\td", "c\td", "> c     d"),
    },
    "the real Backspace key, which sends DEL, erases too": {
      hints: ["A terminal's Backspace key sends DEL, which is 0x7f. Ctrl-H sends BS.", "Treat the two codes alike."],
      *run(solution) {
        yield* typeAt(solution, "> ", "ab\x7f\x7f\x7fc", "c", "> c");
        yield* typeAt(solution, "> ", "a\t\x01b\x7f\x7f\x7f\td", "a\td", "> a     d");
      },
    },
    "each control character from 0 to 31 takes two cells, and no other does": {
      hints: [
        "A control character is any code below 0x20, and not only those of the letters.",
        "Echo ^ and then the character whose code is 0x40 more. Both cells count towards the column.",
      ],
      *run(solution) {
        for (const char of CONTROLS) {
          const shown = `^${String.fromCharCode(char.charCodeAt(0) + 64)}`;
          yield* typeAt(solution, "", `${char}${char}\b\t.`, `${char}\t.`, `${shown}      .`);
        }
        yield* typeAt(solution, "", " ~é \b\t.", " ~é\t.", " ~é     .");
      },
    },
    "a tab is right from every column, and so is erasing it": {
      hints: [
        "How many cells did the last character take when it was echoed?",
        "Keep a list of widths beside the line, and pop both.",
        "Erasing moves the column too.",
      ],
      *run(solution) {
        for (let width = 0; width <= 17; width++) {
          const prompt = "-".repeat(width);
          const stop = 8 * Math.floor(width / 8 + 1);
          yield* typeAt(solution, prompt, "\ta", "\ta", `${prompt.padEnd(stop)}a`);
          yield* typeAt(solution, prompt, "\t\t\b\b\ba", "a", `${prompt}a`);
          yield* typeAt(solution, prompt, "\x01\tb\x15\ta", "\ta", `${prompt.padEnd(stop)}a`);
        }
        yield* typeAt(solution, "a\t>", "\x02\t\bx\t\b\b\b.", ".", "a       >.");
        yield* typeAt(solution, "", `${"x".repeat(300)}\t\x15y`, "y", "y");
        yield* typeAt(solution, "> ", "abcdefghijkl\x15x", "x", "> x");
      },
    },
    "a line that has ended is out of reach, and the next starts afresh": {
      hints: [
        "What do your column and your widths hold, just after Enter?",
        "Ask the line whether there is anything to erase, and start the column again at each new line.",
      ],
      *run({ openCooked }) {
        const tape = yield* openTape("a\t\x01\r\b\x15bc\b\t\bd\r\r\te\b\bf\n");
        const dev = yield* openCooked(tape.dev);
        for (const [prompt, line] of [
          ["one> ", "a\t\x01\n"],
          ["> ", "bd\n"],
          ["", "\n"],
          ["", "f\n"],
        ] as const) {
          yield* write(dev, prompt);
          expect("the next line that is read", yield* read(dev, line.length), line);
        }
        expect("the screen", screenOf(tape.written), "one> a  ^A\n> bd\n\nf");
        const other = yield* openCooked((yield* openTape("xy\r")).dev);
        tape.unread = "gh\r";
        const turns = [yield* read(dev, 1), yield* read(other, 1), yield* read(dev, 2), yield* read(other, 2)];
        expect("what is read in turns from this device and another", turns, ["g", "x", "h\n", "y\n"]);
      },
    },
    "two devices, each with two readers, share nothing": {
      hints: [
        "Each device has a column and a line of its own.",
        "Keep the column and the widths in the state, and not in the module.",
      ],
      *run({ openCooked }) {
        const tapes = [yield* openSlowTape("a\t\bb\r\r"), yield* openSlowTape("\x01c\b\b\td\r\r")];
        const got: unknown[][] = [];
        for (const [index, tape] of tapes.entries()) {
          // Only typing is slow.
          const below = yield* install({
            name: "below",
            getc: () => getc(tape.dev),
            putc(_, ch) {
              tape.written += String.fromCodePoint(ch);
            },
          });
          const dev = yield* openCooked(below);
          yield* write(dev, index === 0 ? "first> " : "> ");
          got.push(yield* spawnAll("reader", [30, 30], () => read(dev, 100)));
        }
        for (let key = 0; key < 4; key++) for (const tape of tapes) yield* pass(tape, 1);
        expect(
          "the screens before Enter",
          tapes.map(({ written }) => screenOf(written)),
          ["first> ab", ">"],
        );
        for (const tape of tapes) yield* pass(tape, 100);
        expect(
          "the screens",
          tapes.map(({ written }) => screenOf(written)),
          ["first> ab", ">       d"],
        );
        const texts = got.map((results) => sorted(results.filter((each) => each !== SYSERR).join("")));
        expect("what each device's two readers got, sorted", texts, ["\n\nab", "\t\n\nd"]);
      },
    },
  },
} satisfies Lab<typeof Solution>;

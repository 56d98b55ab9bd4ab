// BDOS function 10: reading a line, with editing.

import type { Call } from "../../kernel/calls.ts";
import { widthOf } from "../../windows/characters.ts";
import { type Bdos, CTRL_C, SPACE } from "./bdos.ts";
import { BS, CR, LF, TAB } from "./terminal.ts";

const [CTRL_P, CTRL_R, CTRL_U, CTRL_X, DEL] = [0x10, 0x12, 0x15, 0x18, 0x7f];

/** The line ends at CR or LF, or when it has `size` characters. */
export function* readLine(bdos: Bdos, size: number): Call<string> {
  const start = bdos.column;
  /** Each character, with the column at which its echo began. */
  let line: { ch: number; column: number }[] = [];

  function* print(text: string): Call {
    for (const char of text) yield* bdos.output(char.codePointAt(0) as number);
  }

  function* add(ch: number): Call {
    line.push({ ch, column: bdos.column });
    yield* print(ch < SPACE && ch !== TAB ? `^${String.fromCharCode(ch + 0x40)}` : String.fromCodePoint(ch));
  }

  function* eraseFrom(index: number): Call {
    const [first] = line.splice(index);
    if (first) yield* bdos.eraseTo(first.column);
  }

  /** An accent shares the cell of its letter, so both are erased and the letter is typed again. */
  function* eraseLast(): Call {
    const letter = line.findLastIndex(({ ch }) => widthOf(ch) !== 0);
    const kept = line.slice(letter, -1);
    yield* eraseFrom(letter);
    for (const { ch } of kept) yield* add(ch);
  }

  /** As on paper, where nothing can be erased: marks the line, and starts again under it. */
  function* startAgain(kept: typeof line): Call {
    line = [];
    yield* print(`#\r\n${" ".repeat(start)}`);
    for (const { ch } of kept) yield* add(ch);
  }

  while (line.length < size) {
    const ch = yield* bdos.next();
    if (ch === CR || ch === LF) break;
    if (ch === BS || ch === DEL) yield* eraseLast();
    else if (ch === CTRL_X) yield* eraseFrom(0);
    else if (ch === CTRL_U) yield* startAgain([]);
    else if (ch === CTRL_R) yield* startAgain(line);
    else if (ch === CTRL_P) bdos.isListing = !bdos.isListing;
    else yield* add(ch);
    if (ch === CTRL_C && line.length === 1) yield* bdos.abort();
  }
  yield* bdos.output(CR);
  return String.fromCodePoint(...line.map(({ ch }) => ch));
}

// One serial stream, read in three ways that take turns. A reader's share of the processor is what a
// counter of lower priority loses to it, and its lost bytes are those that were sent and not read.

import {
  BBLFIT,
  type Call,
  CONSOLE,
  chprio,
  close,
  control,
  getpid,
  plug,
  SYSERR,
  sleept,
  TCDRAW,
  TCNOECHO,
  TCSIZE,
  UART,
} from "xinuwin";
import { caption, centre, explanation, openDisplay, sayTaken } from "../display.ts";
import { OTHER_WORK, REFEREE_PRIORITY, STREAM, takeTurn, withGaps } from "./measure.ts";
import { CARD, READERS, setUp } from "./readers.ts";

const { disabled, enabled } = OTHER_WORK;
const SENTENCES = [
  `One stream at 115,200 baud is read by polling, by an interrupt for each byte, and by one for eight, while other work takes ${(disabled + enabled) / 1000} ms in 10, ${disabled / 1000} ms of it with interrupts off.`,
  "One stream is read in three ways, beside other work.",
  "one stream, three readers",
];
/** Between turns the other programs have the processor. */
const REST_TICKS = 60;
const DIGITS = 3;

interface Score {
  name: string;
  percent: string;
  sent: number;
  lost: number;
  /** The stream as it was last read, from a little before its first gap. */
  sample: string;
}

export function* polling(): Call {
  const far = yield* plug(UART, CARD);
  if (far === SYSERR) return yield* sayTaken("polling");
  try {
    yield* setUp();
    yield* compare(far);
  } finally {
    yield* close(far);
  }
}

/** Goes on until the window is closed. */
function* compare(far: number): Call {
  const big = yield* openDisplay(CONSOLE, "polling or interrupts", "+yel/blu", DIGITS);
  yield* control(CONSOLE, TCNOECHO);
  yield* chprio(yield* getpid(), REFEREE_PRIORITY);
  const rows = READERS.map((reader) => ({ reader, name: reader.name, percent: "?", sent: 0, lost: 0, sample: "" }));
  yield* show(big, rows);
  yield* sleept(REST_TICKS);
  for (;;) {
    const best = yield* takeTurn(far);
    for (const score of rows) {
      for (let tick = 0; tick < REST_TICKS; tick += 10) {
        if (!(yield* show(big, rows, score))) return;
        yield* sleept(10);
      }
      const { spare, text } = yield* takeTurn(far, score.reader);
      const marked = withGaps(text);
      score.percent = Math.max(0, 100 * (1 - spare / Math.max(1, best.spare))).toFixed(0);
      score.sent += STREAM.length;
      score.lost += STREAM.length - text.length;
      score.sample = marked.slice(Math.max(0, marked.indexOf("·") - 3));
    }
  }
}

/** Draws a column for each reader, and marks whose turn it is. Returns false if the window has gone. */
function* show(big: number, scores: Score[], next?: Score): Call<boolean> {
  const size = yield* control(CONSOLE, TCSIZE);
  if (size === SYSERR) return false;
  const isRoomy = size.rows >= 12;
  const sentence = explanation(SENTENCES, size.cols, isRoomy ? 3 : size.rows - 4);
  const above = size.rows > 12 ? 2 : 1;
  const below = sentence.length + (isRoomy ? 4 : 2);
  const { letters, width } = columnOf(size.cols / scores.length, size.rows - above - below);
  const row = (cell: (score: Score) => string): string =>
    scores.map((score) => centre(cell(score).slice(0, width - 1), width)).join("");

  const names = row((score) => (score === next && width > 14 ? `► ${score.name} ◄` : score.name));
  const heading = [...Array(above - 1).fill(""), names].map((line) => centre(line, size.cols));
  const numbers = scores.map(({ percent }) => centre(percent.padStart(percent.length | 1), letters)).join("");
  yield* control(big, BBLFIT, { cols: numbers.length, above, below }, numbers);
  yield* control(CONSOLE, TCDRAW, 0, 0, heading, "+wht");
  yield* caption(
    CONSOLE,
    row(() => (width >= 20 ? "% of the processor" : "% CPU")),
    row(({ lost, sent }) => (width >= 20 ? `lost ${lost} of ${sent}` : `${lost} lost`)),
    ...(isRoomy ? [row(({ sample }) => sample.slice(0, Math.min(width - 2, 26))), ""] : []),
    ...sentence,
  );
  return true;
}

/** How many of BBL's letters a column holds, and its width in cells. The count is odd, so that a digit is in the middle. */
function columnOf(cols: number, rows: number): { letters: number; width: number } {
  const scale = Math.floor(Math.min(cols / (8 * DIGITS), rows / 4));
  const narrow = cols >= 4 * DIGITS && rows >= 4 ? 4 : 1;
  const letterCols = scale > 0 ? 8 * scale : narrow;
  const letters = Math.max(DIGITS, (Math.floor(cols / letterCols) - 1) | 1);
  return { letters, width: letters * letterCols };
}

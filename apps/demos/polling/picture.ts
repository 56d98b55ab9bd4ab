// The scoreboard: a column for each reader, with its share of the processor over its lost bytes.

import { BBLFIT, type Call, CONSOLE, control, SYSERR, TCDRAW, TCSIZE } from "xinuwin";
import { caption, centre, explanation, LETTER } from "../display.ts";
import { OTHER_WORK, type Score, STREAM } from "./measure.ts";
import type { Reader } from "./readers.ts";

export const DIGITS = 3;
const BIG_LINES = 2;

const [BUSY, DEAF] = [(OTHER_WORK.disabled + OTHER_WORK.enabled) / 1000, OTHER_WORK.disabled / 1000];
const SENTENCES = [
  `A byte comes to a UART every 87 µs. Other work takes ${BUSY} ms in 10, and ${DEAF} ms of that with interrupts off. A poller is deaf for all of it, and a handler while interrupts are off. Only the FIFO, which holds 16 bytes, can wait so long.`,
  `A byte comes every 87 µs. Other work takes ${BUSY} ms in 10, and ${DEAF} ms of that with interrupts off. Only the FIFO, which holds 16 bytes, can wait so long.`,
  "One stream is read in three ways, beside other work.",
  "one stream, three readers",
];

export interface Column {
  reader: Reader;
  /** From its last turn. */
  score?: Score | undefined;
}

/** Marks whose turn is next. Returns false if the window has gone. */
export function* show(big: number, columns: Column[], next: Column): Call<boolean> {
  const size = yield* control(CONSOLE, TCSIZE);
  if (size === SYSERR) return false;
  const { cols, rows } = size;
  const gap = rows > 20 ? [""] : [];
  const hasSamples = rows >= 14;
  const labelRows = 3 + 3 * gap.length + Number(hasSamples);
  const spareRows = rows - labelRows - BIG_LINES * (rows >= 12 ? LETTER.rows : 1);
  const sentence = explanation(SENTENCES, Math.min(cols, 120), Math.min(spareRows, 3));
  const { letters, width, height } = layOut(cols / columns.length, rows - labelRows - sentence.length);
  const across = (cell: (column: Column) => string, room = width): string =>
    columns.map((column) => centre(cell(column).slice(0, room), room)).join("");

  const isWide = width >= 24;
  const margin = Array<string>(Math.max(0, rows - labelRows - sentence.length - height) >> 1).fill("");
  const head = [
    ...margin,
    across((column) => (column === next && isWide ? `► ${column.reader.name} ◄` : column.reader.name)),
    ...gap,
    across(() => (isWide ? "share of the processor" : "CPU")),
    ...gap,
  ].map((line) => centre(line, cols));
  const foot = [
    across(() => (isWide ? `bytes lost of ${STREAM.length}` : "lost")),
    ...(hasSamples ? [across(({ score }) => sampleOf(score?.text ?? "", width - 2))] : []),
    ...gap,
    ...sentence,
    ...margin,
  ];
  const shares = across(({ score }) => (score ? `${Math.round(score.percent)}%` : "?").padStart(DIGITS), letters);
  const losses = across(({ score }) => String(score?.lost ?? "?").padStart(DIGITS), letters);

  const fit = { cols: shares.length, rows: BIG_LINES, above: head.length, below: foot.length };
  yield* control(big, BBLFIT, fit, shares + losses);
  yield* control(CONSOLE, TCDRAW, 0, 0, head, "+wht");
  yield* caption(CONSOLE, ...foot);
  return true;
}

/** A piece of what was read, from a little before its first gap. */
function sampleOf(text: string, length: number): string {
  const start = Math.max(0, text.indexOf("·") - 3);
  return text.slice(start, start + Math.min(length, 26));
}

/** A column's size in BBL's letters and in cells, so that the labels stand over the numbers at any scale. */
function layOut(cols: number, rows: number): { letters: number; width: number; height: number } {
  const scale = Math.floor(Math.min(cols / (DIGITS * LETTER.cols), rows / (BIG_LINES * LETTER.rows)));
  const narrow = { cols: LETTER.cols / 2, rows: LETTER.rows };
  const hasRoomForNarrow = cols >= DIGITS * narrow.cols && rows >= BIG_LINES * narrow.rows;
  const small = hasRoomForNarrow ? narrow : { cols: 1, rows: 1 };
  const letter = scale > 0 ? { cols: scale * LETTER.cols, rows: scale * LETTER.rows } : small;
  const letters = Math.max(DIGITS, Math.floor(cols / letter.cols));
  return { letters, width: letters * letter.cols, height: BIG_LINES * letter.rows };
}

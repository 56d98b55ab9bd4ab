// A field's name may stand in a message too, as in ping's last lines or `WARNING: temp 85 ignored`, or in the lines
// of another sensor. The start of the line tells such lines from the field's readings.

import { LEVEL, nameOf } from "./names.ts";
import type { Quantity } from "./quantities.ts";
import { type Cell, Rank, type Row, rankOf } from "./rows.ts";
import { isUnit } from "./units.ts";

/** A word, a topic such as `home/lab`, or a numbered part; and then `=` or `:` and a digit, if they follow. */
const WORD =
  /((?:sensor|probe|channel|ch|device|node|zone|core) #?\d+(?=:)|[\p{L}\p{N}_]+(?:\/\p{L}[\p{L}\p{N}_]*)*)(["']?\s*[:=]\s*[-+−]?\d)?/giu;
const NUMERAL = /^(?:\d|[a-f]+\d[\da-f]*$|[a-f]{6,}$)/i;
/** Words that vary among the readings of one quantity: a one-letter log level, a balance's state, AM or PM, a time zone. */
const MARK = /^(?:[IWED]|ST|US|[AP]M|UTC|GMT|[CEW]ES?T|[ECMP][SD]T|BST)$/;
const DATE =
  /^(?:(?:mon|tues?|wed|wednes|thu|thurs|fri|sat|satur|sun)(?:day)?|jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)$/i;

export interface LineStart {
  /** The same for all lines that start alike. */
  key: string;
  /** How much the line looks like a reading: a log's sentence, `temp 21.5`, or `temp: 21.5`. */
  rank: number;
  /** Whether the label is exactly the field's name, and not a longer one such as `Max temp`. */
  isExact: boolean;
}

/** `cell` is the cell of `row` that holds the field's number. */
export function lineStartOf(row: Row, cell: Cell, quantity: Quantity, isExact: boolean): LineStart {
  const { isNamed, end } = quantity;
  // JSON's members may come in any order.
  const before = row.separator === "JSON" ? [] : row.cells.slice(0, row.cells.indexOf(cell));
  const text = [...before.map((each) => each.text), cell.text.slice(0, end)].join(" ");
  const isComment = /^\s*(?:#|\/\/)\s/.test(row.line);
  const key = [isComment, isNamed, firstWordOf(text), isExact ? "" : nameOf(quantity)].join();
  const isLog = rankOf(row) === Rank.LOG && !(isNamed && cell === row.cells.at(-1));
  return { key, rank: isLog ? Rank.LOG : isNamed ? Rank.MIXED : Rank.PROSE, isExact };
}

/** The first word that does not vary, after one star for each word that does. All lines that start with `name=number` are alike. */
function firstWordOf(text: string): string {
  let stars = "";
  for (const { 1: word = "", 2: naming, index } of text.matchAll(WORD)) {
    if (naming && /^\D/.test(word)) break;
    if (NUMERAL.test(word) || (index > 0 && isUnit(word))) continue;
    if (!MARK.test(word) && !LEVEL.test(word) && !DATE.test(word)) return stars + word.toLowerCase();
    stars += "*";
  }
  return stars;
}

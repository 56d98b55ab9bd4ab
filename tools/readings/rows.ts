// Splits a line into a row of cells, at a given separator or at the most likely one.

import { isNumber } from "./digits.ts";
import { hasHex, type Quantity, quantitiesIn } from "./quantities.ts";
import { splitFields, unwrapped, withGroups } from "./split.ts";
import { isUnit } from "./units.ts";

/** A space stands for any run of blanks. With `", "`, a comma between digits is part of a number. */
export type Separator = "\t" | ";" | "|" | "," | ", " | " " | "JSON";

export interface Cell {
  text: string;
  /** A `gap` is empty, or says that there is no value. A `flag` is a balance's mark, such as `N` or `ST`. */
  kind: "number" | "words" | "stamp" | "flag" | "gap";
  /** Their positions are offsets in `text`. */
  quantities: Quantity[];
}

export interface Row {
  line: string;
  separator: Separator;
  cells: Cell[];
  /** The columns as `--field` counts them. Between spaces, a number's name and unit are columns too, and share its cell. */
  columns: Cell[];
  /** Cached by `rankOf`. */
  rank?: number;
}

/** Longer than any line of readings, and short enough for the patterns to be quick. */
const MAX_CELL = 1000;
const NO_VALUE =
  /^(?:[^:=]*[:=]\s*)?(?:[-+]?(?:nan|inf|infinity|ovf|null|none|n\/?a|o\.?l|over(?:load|flow)?|1\.#\w+)|-{1,6})(?: \S{1,4})?$|^$/i;
/** Such as `#DIV/0!`, `#VALUE!`, `#NAME?` and `#N/A`, in any language. */
const SPREADSHEET_ERROR = /^#[¡¿]?[\p{Lu}./0]+[!?]$|^#N\/?[ADV]$/u;
const FLAG = /^(?!E$|ERR?$)[A-Z?*!]{1,3}$|^[-=>|/]+$/;
/** Words that are typical of a log message. */
const LOG_WORD =
  /\b(?:err|warn|retr|try|attempt|fail|timeout|(?:re|dis)?connect|(?:re)?boot|reset|restart|wait|sleep|init)/i;

function cellOf(text: string, quantities: Quantity[]): Cell {
  const [only] = quantities;
  if (NO_VALUE.test(text) || SPREADSHEET_ERROR.test(text)) return { text, kind: "gap", quantities: [] };
  if (!only)
    return { text, kind: FLAG.test(text) ? "flag" : /^\W?\d[^\p{Ll}]*$/u.test(text) ? "stamp" : "words", quantities };
  const isBare = !/\p{Ll}/u.test(text.slice(0, only.from) + text.slice(only.to));
  return {
    text,
    kind: quantities.length === 1 && (isBare || only.unit || only.isNamed) ? "number" : "words",
    quantities,
  };
}

export function rowOf(line: string, separator: Separator, dashIsSign: boolean): Row {
  const scan = (text: string): Quantity[] => (text.length > MAX_CELL ? [] : quantitiesIn(text, dashIsSign));
  const text = separator === "JSON" ? line : unwrapped(line);
  if (separator === " " && !text.includes('"')) return { line, separator, ...betweenSpaces(text, scan(text)) };
  const cells = fieldsOf(text, separator).map((field) => {
    // Spaces do not separate the columns here, so a space inside a number is a thousands separator.
    const joined = withGroups(field);
    return cellOf(joined, scan(joined));
  });
  for (const [
    index,
    {
      kind,
      quantities: [number],
    },
  ] of cells.entries()) {
    const unit =
      /^(?:(?:[\w.]*\.)?["']?units?["']?\s*[:=]\s*)?["']?(\S+?)["']?$/i.exec(cells[index + 1]?.text ?? "")?.[1] ?? "";
    if (kind === "number" && number && !number.unit && isUnit(unit)) number.unitApart = unit;
  }
  return { line, separator, cells, columns: cells };
}

function fieldsOf(text: string, separator: Separator): string[] {
  if (separator === "JSON") return membersOf(text) ?? [text];
  if (separator === ", ") return text.split(/,(?!\d)|(?<!\d),/).map((field) => field.trim());
  return splitFields(text, separator);
}

/** The members of a JSON object, each as `path: value`. */
function membersOf(text: string): string[] | undefined {
  const flat = (value: unknown, path: string[]): string[] =>
    typeof value === "object" && value !== null && path.length < 8
      ? Object.entries(value).flatMap(([key, each]) => flat(each, [...path, key]))
      : [`${path.join(".")}: ${value}`.replace(/\p{Cc}/gu, " ")];
  try {
    return /^\s*\{/.test(text) ? flat(JSON.parse(text), []) : undefined;
  } catch {
    return undefined;
  }
}

function betweenSpaces(text: string, quantities: Quantity[]): Pick<Row, "cells" | "columns"> {
  const made = new Map<Quantity, Cell>();
  const columns: Cell[] = [];
  let done = 0;
  for (const { 0: word, index } of text.matchAll(/[\S\u00a0\u202f\u2009]+/g)) {
    if (index < done) continue;
    const end = index + word.length;
    const touched = quantities.filter(({ from, to }) => from < end && to > index);
    const [only] = touched;
    // A sign with spaces after it is not a column of its own.
    if (only && only.start < end) done = only.end;
    if (!only || touched.length > 1)
      columns.push(
        cellOf(
          word,
          touched.map((each) => shifted(each, index)),
        ),
      );
    else {
      const from = text.slice(0, only.from).search(/[<>≤≥]?$/);
      if (!made.has(only)) made.set(only, cellOf(text.slice(from, only.to), [shifted(only, from)]));
      columns.push(made.get(only) as Cell);
    }
  }
  return { cells: [...new Set(columns)], columns };
}

const shifted = (each: Quantity, by: number): Quantity => ({
  ...each,
  ...{ start: each.start - by, end: each.end - by, from: each.from - by, to: each.to - by },
});

/** `21,5` may be one number or two. */
export const isOneOrTwo = (line: string): boolean => {
  const digits = /^[-+]?(\d[\d.]*,[\d.,]*\d)$/.exec(unwrapped(line).trim())?.[1];
  return digits !== undefined && isNumber(digits);
};

/** Guesses the separator of a line that fits no known shape. `wantsColumns` decides a line such as `21,5`. */
export function separatorOf(line: string, wantsColumns: boolean): Separator {
  if (membersOf(line)) return "JSON";
  const text = unwrapped(line).trim();
  const unquoted = text.replace(/"[^"]*"/g, '""');
  const strong = (["\t", ";", "|"] as const).find((each) => unquoted.includes(each));
  if (strong) return strong;
  if (!unquoted.includes(",")) return " ";
  if (isOneOrTwo(text)) return wantsColumns ? "," : " ";
  const clumps = unquoted.match(/[\d.:]*\d,\d[\d.,]*\d|[\d.:]*\d,\d/g) ?? [];
  if (clumps.length === 0 || !clumps.every((clump) => isNumber(clump.replace(/^:/, "")))) return ",";
  const pieces = fieldsOf(unquoted, ", ").filter(Boolean);
  if (pieces.length === 1) return unquoted.endsWith(",") && wantsColumns ? "," : " ";
  return /,\s/.test(unquoted) || pieces.every((piece) => /[:=]/.test(piece)) ? ", " : ",";
}

/** How much a row looks like readings. */
export const Rank = {
  WORDS: 0,
  /** A log's line with a number in it. */
  LOG: 1,
  /** Any other sentence with a number in it. */
  PROSE: 2,
  /** Numbers among names and words. */
  MIXED: 3,
  NUMBERS: 4,
};

export function rankOf(row: Row): number {
  row.rank ??= computeRank(row);
  return row.rank;
}

function computeRank({ line, separator, cells }: Row): number {
  const numbers = cells.filter(({ kind }) => kind === "number");
  const words = cells.filter(({ kind }) => kind === "words").length;
  const quantities = cells.flatMap((cell) => cell.quantities);
  const isTable = separator !== " " && numbers.length > 1;
  if (quantities.length === 0) return Rank.WORDS;
  if (!isTable && (hasHex(line) || LOG_WORD.test(line))) return Rank.LOG;
  if (numbers.length === 0) return Rank.PROSE;
  if (words === 0) return quantities.some(({ isNamed }) => isNamed) ? Rank.MIXED : Rank.NUMBERS;
  const isMeasured = quantities.every(({ unit, isNamed }) => unit || isNamed);
  const isList = cells[0]?.kind !== "words" && numbers.length > words;
  return separator !== " " || isMeasured || isList ? Rank.MIXED : Rank.PROSE;
}

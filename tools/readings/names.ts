// Finding a field by its name: in a header, or as a label in the line.

import { hasHex, type Quantity } from "./quantities.ts";
import { type Cell, Rank, type Row, rankOf, rowOf } from "./rows.ts";
import { splitFields, unwrapped } from "./split.ts";
import { isUnit } from "./units.ts";

/** A log level. */
export const LEVEL = /^(?:debug|dbg|info?|notice|warn|warning|wrn|err|error|critical)$/i;

const folded = (name: string): string => name.normalize("NFKC").toLowerCase().replace(/\s+/g, " ").trim();
const withoutUnit = (name: string): string => name.replace(/\s*(?:[([].*|\/.*|[°%].*)$/, "");

/** 2 if `name` is the wanted name, with or without a unit; 1 if it is a longer name that contains it; else 0. */
function likeness(name: string, wanted: string): number {
  const [given, sought] = [folded(name), folded(wanted)];
  if (given === sought || withoutUnit(given) === sought) return 2;
  return Number(` ${given.replace(/[._(,]/g, " ")} `.includes(` ${sought} `));
}

/** The items with the best score. Callers refuse a tie, because a guess might show a wrong number. */
function best<Item>(items: Item[], score: (item: Item) => number): { items: Item[]; isExact: boolean } {
  const scores = items.map(score);
  const top = scores.reduce((most, each) => Math.max(most, each), 1);
  return { items: items.filter((_, index) => scores[index] === top), isExact: top >= 2 };
}

export function columnsNamed(names: string[], wanted: string): number[] {
  const score = (index: number): number => likeness(names[index] ?? "", wanted) + Number(names[index] === wanted);
  return best([...names.keys()], score).items;
}

/** Removes what a log puts before a name: a tag in brackets, words that end in `!`, a year, or a level in capitals. */
function withoutPrefix(name: string): string {
  const rest = name.replace(/^.*(?:[\]!]|\b20\d\d)[\s-]+(?=\p{L})/u, "");
  return rest.replace(/^([A-Z]+)[\s-]+(?=\p{L})/u, (all, word) => (LEVEL.test(word) ? "" : all));
}

/** The names that a label may stand for. In `mode: auto temp`, `mode` is another name and `auto` may be its value. */
function namesOf({ label }: Quantity): string[] {
  const parts = label.split(/["']?\s*[:=]\s*[{"']*/).filter((part) => /\p{L}/u.test(part));
  const last = parts.at(-1) ?? "";
  return [withoutPrefix(last), last, ...(parts.length > 1 ? [last.replace(/^\S+\s+/, "")] : [])];
}

export const nameOf = (quantity: Quantity): string => namesOf(quantity)[0] ?? "";

export interface Labelled {
  cell: Cell;
  quantity?: Quantity;
  name: string;
}

export function cellsNamed(row: Row, wanted: string): { items: Labelled[]; isExact: boolean } {
  const isLog = rankOf(row) === Rank.LOG;
  const numbers = row.cells.flatMap((cell) =>
    cell.quantities.map((quantity) => ({ cell, quantity, name: nameOf(quantity) })),
  );
  const found = best<Labelled>(numbers, ({ quantity, name }) => {
    const score = Math.max(...namesOf(quantity as Quantity).map((each) => likeness(each, wanted)));
    // A partial match is not enough in a sentence, which may contain the word by chance.
    const isSure = !isLog && (quantity?.isNamed || quantity?.unit);
    return name === wanted ? 3 : score === 2 || isSure ? score : 0;
  });
  if (found.items.length > 0) return found;
  const texts = row.separator === " " ? [unwrapped(row.line)] : row.cells.map(({ text }) => text);
  const pairs = texts.flatMap((text) => [
    ...text.slice(0, 1000).matchAll(/([\p{L}_][\p{L}\d_.]*)["']?\s*[:=]\s*["']?([^\s"']+(?: [^\s:="']+(?= |$))*)/gu),
  ]);
  const words = pairs.flatMap(([, name = "", text = ""]): Labelled[] =>
    likeness(name, wanted) === 2 ? [{ name, cell: { text, kind: "words", quantities: [] } }] : [],
  );
  return words.length > 0 ? { items: words, isExact: true } : found;
}

/** The names in a line, if it could be the header of this row. */
export function headerIn(line: string, data: Row): string[] | undefined {
  const text = unwrapped(line.replace(/^\s*(?:#|%|\/\/)\s*/, ""));
  const { separator } = data;
  if (separator === "JSON" || hasHex(line) || data.cells.some(({ quantities }) => quantities[0]?.isNamed))
    return undefined;
  const isData = ({ kind, quantities: [first] }: Cell): boolean =>
    kind === "stamp" || first?.label === "" || first?.isNamed === true;
  if (separator !== " ") {
    const { cells } = rowOf(
      text.replace(/^\t+/, (tabs) => (separator === "\t" ? tabs : "")),
      separator,
      false,
    );
    const isWideEnough = cells.length > data.cells.findLastIndex(({ kind }) => kind !== "gap");
    const isWords = cells.some(({ kind }) => kind !== "gap") && !cells.some(isData);
    return isWideEnough && isWords ? cells.map((cell) => cell.text) : undefined;
  }
  // A name may have spaces in it, or a unit after it.
  const ways = [
    splitFields(text, " "),
    text.trim().split(/\s{2,}|\t/),
    text.trim().split(/\s+(?![([])/),
    [text.trim()],
  ];
  // A date and a time may share one name in the header.
  const hasTwoStamps = data.cells.length > 2 && data.cells.slice(0, 2).every(({ kind }) => kind === "stamp");
  if (hasTwoStamps) ways.push(["date of it", ...splitFields(text, " ")]);
  const names = ways.find(({ length }) => length === data.columns.length || length === data.cells.length);
  return names?.every((name) => /\p{L}|[%°]/u.test(name) && !/^\W?\d|[:=]\s*\d/.test(name)) ? names : undefined;
}

export function isRowOfUnits(names: string[]): boolean {
  const isOne = (name: string): boolean =>
    isUnit(name) || /^(?:-?|[([].*[)\]]|(?:\w*seconds|minutes|degrees|volts|percent)\b.*)$/i.test(name);
  return names.every(isOne);
}

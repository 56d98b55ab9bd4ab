// Finds the numbers in a piece of text, each with its sign, its label and its unit.

import { isNumber } from "./digits.ts";
import { isUnit } from "./units.ts";

export interface Quantity {
  /** The words before the number. `isNamed` is true if a `:` or a `=` shows that they are its name. */
  label: string;
  isNamed: boolean;
  sign: "" | "+" | "-";
  digits: string;
  exponent: string;
  unit: string;
  /** What the next cell holds, if that looks like a unit. */
  unitApart?: string;
  /** `start` to `end` covers the number and its sign. `from` to `to` covers its name and its unit too. */
  start: number;
  end: number;
  from: number;
  to: number;
  /** A dash before the number was read as punctuation, as in `Temp - 21.5`. */
  hasDash: boolean;
}

/** The first pattern that matches wins, so digits that are part of something else never become a number. */
const TOKEN = new RegExp(
  [
    String.raw`(?<hex>0[xX][\da-fA-F]+|\d+[a-f]\d[\da-f]{4,})(?![\d.])`,
    String.raw`(?:\d{4}-\d\d-\d\dT)?\d{1,3}(?::\d\d)+(?!\d)(?:\.\d+)?(?:Z|[-+]\d\d:?\d\d)?`,
    String.raw`\d+(?:[-/]\d+)+(?!\.?\d)`,
    String.raw`(?:±|\+/?-) ?[\d.,]+`,
    // A spreadsheet's `#DIV/0!`, in any language.
    String.raw`#¡?[\p{L}.]+/0!`,
    // In `T21.5` the digits are data; in `T2`, `PM2.5` and `v1.2` they are not.
    String.raw`(?:[pP][mM]|v)\d+[.,]\d+|\p{L}+(?=\d+\.\d)|[\p{L}_][\p{L}\p{N}_]*`,
    String.raw`(?<digits>(?:(?<![\p{L}\d.,])[.,])?\d+(?:[.,]\d+|['’_\u00a0\u202f\u2009]\d{3}(?!\d))*)(?<exponent>[eE][-+]?\d+)?`,
  ].join("|"),
  "gu",
);
const SIGN = /(?<lead>\s*)(?<sign>[-+−–])(?<gap>\s*)[$€£]?$/;
const UNIT = /^(?<gap>\s*)(?<word>[°º'*] ?[CF]\b|[^\s\d,;:=|()[\]{}<>"+-][^\s,;:=|()[\]{}<>"]*)(?<colon>\s*[:=])?/;

export const hasHex = (text: string): boolean => /\b0x[\da-f]/i.test(text);

/** With `dashIsSign`, even a dash between single spaces is a minus sign. */
export function quantitiesIn(text: string, dashIsSign: boolean): Quantity[] {
  const found: Quantity[] = [];
  /** Where the next label may begin. */
  let done = 0;
  for (const match of text.matchAll(TOKEN)) {
    const { digits, exponent = "" } = match.groups ?? {};
    const [at, end] = [match.index, match.index + match[0].length];
    if (at < done || /^[\p{L}_]/u.test(match[0])) continue;
    const before = text.slice(done, at);
    // As in `Sensor 1: 21.5`.
    if (digits && /\p{L}/u.test(before) && !/[:=]\s*[-+]?$/.test(before) && /^\s*[:=]/.test(text.slice(end))) continue;
    if (digits && /\p{L}:$/u.test(before) && /^:[-\d]/.test(text.slice(end))) continue;
    if (digits && isNumber(digits)) found.push(quantityAt(text, done, at, digits, exponent, dashIsSign));
    done = Math.max(end, found.at(-1)?.to ?? 0);
  }
  // As in `Temperature for device 1 (index 0) is: 21.5`.
  const [first, last] = [found[0], found.at(-1)];
  const isOneName =
    found.length > 1 &&
    last?.isNamed &&
    first?.label.includes(" ") &&
    found.slice(0, -1).every((each) => !each.isNamed && !each.unit);
  return isOneName
    ? [quantityAt(text, 0, text.lastIndexOf(last.digits, last.end), last.digits, last.exponent, dashIsSign)]
    : found;
}

function quantityAt(
  text: string,
  done: number,
  at: number,
  digits: string,
  exponent: string,
  dashIsSign: boolean,
): Quantity {
  const signed = SIGN.exec(text.slice(Math.max(done, at - 40), at));
  const { lead = "", sign = "", gap = "" } = signed?.groups ?? {};
  const signAt = at - (signed?.[0].length ?? 0) + lead.length;
  const previous = text.slice(0, signAt).trimEnd().at(-1) ?? ":";
  // A balance also puts spaces after its sign, but usually more than one.
  const isLoose = gap === " " && lead === " " && !/[:=]/.test(previous);
  const isRule = gap !== "" && lead === "" && /[-\p{L}]/u.test(previous) && previous.toLowerCase() === previous;
  const hasDash = isLoose && sign !== "+" && !dashIsSign;
  const isSigned = sign !== "" && !hasDash && !isRule;
  const start = isSigned ? signAt : at;

  let end = at + digits.length + exponent.length;
  const isTrailing = !isSigned && /^-(?:$| +\D)/.test(text.slice(end));
  if (isTrailing) end++;
  const after = UNIT.exec(text.slice(end, end + 40))?.groups ?? {};
  const { word = "" } = after;
  const hasUnit = !after.colon && (isUnit(word) || (after.gap === "" && /^[^.!?*]{1,5}$/.test(word)));

  const words = text.slice(done, start);
  const isNamed = /[\p{L}_].*[:=][\s"'<>≤≥$€£]*$/u.test(words);
  const label = words.replace(/^[^\p{L}_]+|[^\p{L}\p{N}_)\]%]+$/gu, "");
  return {
    ...{ label, isNamed, digits, exponent, hasDash, start, end },
    sign: isTrailing || (isSigned && sign !== "+") ? "-" : isSigned ? "+" : "",
    unit: hasUnit ? word.replace(" ", "").normalize() : "",
    from: isNamed ? done + words.indexOf(label) : start,
    to: hasUnit ? end + (after.gap ?? "").length + word.length : end,
  };
}

// Cutting a line into fields, and learning the separator and the header from the first lines.

import { isNumber, normalised } from "../../../../apps/lecture/numbers.ts";

const MARKS = ["\t", ";", ","];
/** How many lines of title and header there can be above the data. */
const PREAMBLE = 30;

/** A separator inside double quotes is text, and so is a doubled quote. A space stands for any run of blanks. */
export function splitFields(line: string, separator: string): string[] {
  const isSpace = separator === " ";
  const text = isSpace ? line.trim() : line;
  if (!text.includes('"')) return isSpace ? text.split(/\s+/) : text.split(separator).map((field) => field.trim());
  const fields = [""];
  let isQuoted = false;
  for (const [token] of text.matchAll(/"+|\s+|[^"\s;,]+|./gsu)) {
    const last = fields.length - 1;
    const field = fields[last] as string;
    if (token.startsWith('"') && (isQuoted || field.trim() === "")) {
      const inside: number = token.length - (isQuoted ? 0 : 1);
      fields[last] = field + '"'.repeat(inside >> 1);
      isQuoted = inside % 2 === 0;
    } else if (isQuoted) fields[last] = field + token;
    else if (isSpace && token.trim() === "") fields.push("");
    else
      for (const [index, part] of token.split(separator).entries())
        index ? fields.push(part) : fields.splice(last, 1, field + part);
  }
  return fields.map((field) => field.trim());
}

/** Of the marks in a line, the one that makes the largest share of its fields numbers. */
function guessSeparator(line: string, before: string): string {
  const share = (separator: string): number => {
    const fields = splitFields(line, separator).filter(Boolean);
    return fields.filter(isNumber).length / Math.max(1, fields.length);
  };
  // A tab at either end may be only padding, and a comma among semicolons is a decimal comma.
  const present = MARKS.filter((mark) => splitFields(mark === before ? line : line.trim(), mark).length > 1);
  if (present.includes(before) && share(before) > 0) return before;
  if (before !== " " && (present.length === 0 || isNumber(line.trim())) && splitFields(line, " ").length === 1) {
    if (before !== "," || present.length === 0) return before;
  }
  const [best] = present.toSorted((a, b) => share(b) - share(a));
  return best && (share(best) === 1 || share(" ") < 1 || !/\s/.test(line.trim())) ? best : " ";
}

/** What a row of units under the header holds. */
const UNIT = /^(-?|[([].*[)\]]|[°%].?|[mµkch]?(s|V|A|g|m|[lL]|Pa|Hz|W|Ω|N|J|mol)(\/\w+)?|min|h|K|ppm|rpm|lx|dB)$/;

const looksLikeData = (field: string): boolean => /(^|[:=]\s*)[-+−]?[.,]?\d/.test(field);

/** Serves one stream. */
export class Columns {
  /** The header, once data of its shape has followed it. */
  names: string[] | undefined;
  /** A line of words before the data: a header, a title, or a reading that is text. */
  candidate: string[] | undefined;
  private separator = " ";
  private isSettled = false;
  private lines = 0;
  private wordLines = 0;

  /** Until this is false, every line must be given to `learn`, in order. */
  get isLearning(): boolean {
    return !this.isSettled && this.lines < PREAMBLE;
  }

  /** Whether so many lines of words have come that they must be the readings themselves. */
  get isAllWords(): boolean {
    return this.wordLines > 3;
  }

  split(line: string): string[] {
    return splitFields(line, this.separator).map(normalised);
  }

  /** Returns whether the line is the first of the data under a header. */
  learn(line: string): boolean {
    this.lines++;
    const before = this.separator;
    this.separator = guessSeparator(line, before);
    const fields = this.split(line);
    const filled = fields.filter(Boolean);
    const { candidate } = this;
    if (filled.length === 0) return false;
    const isLike = candidate && before === this.separator && fields.length >= candidate.filter(Boolean).length;
    if (!filled.some(looksLikeData)) {
      this.wordLines = isLike && fields.length === candidate.length ? this.wordLines + 1 : 1;
      const isUnits = this.wordLines === 2 && filled.length > 1 && fields.every((field) => UNIT.test(field));
      this.candidate = isUnits && candidate?.every(Boolean) ? candidate : fields;
      return false;
    }
    this.candidate = undefined;
    const hasHeader = Boolean(isLike && candidate.filter(Boolean).length >= Math.min(2, filled.length));
    if (hasHeader) this.names = candidate;
    // A title may hold a number too, so only a row of data and nothing else settles it.
    this.isSettled = hasHeader || (filled.length > 1 && filled.every(looksLikeData));
    return hasHeader;
  }
}

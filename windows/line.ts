import { charOf, widthOf } from "./characters.ts";

/** What the second cell of a wide character holds. */
export const RIGHT_HALF = "";

/** A cell keeps a letter with a few accents, and not an endless pile of them. */
const MAX_CELL_LENGTH = 8;

/** One row of cells. It grows as it is written; a cell that was never written is `undefined`. */
export class Line {
  readonly chars: (string | undefined)[] = [];
  readonly attrs: (number | undefined)[] = [];

  /** Sets one cell, or two. Half a wide character cannot be shown, so the other half is blanked. */
  put(col: number, char: string, attr: number, width = 1): void {
    const { chars, attrs } = this;
    if (chars[col] === RIGHT_HALF) chars[col - 1] = " ";
    if (chars[col + width] === RIGHT_HALF) chars[col + width] = " ";
    chars[col] = char;
    attrs[col] = attr;
    if (width === 1) return;
    chars[col + 1] = RIGHT_HALF;
    attrs[col + 1] = attr;
  }

  /** Adds an accent to the character that ends just before `col`. */
  combine(col: number, mark: string): void {
    const start = this.chars[col - 1] === RIGHT_HALF ? col - 2 : col - 1;
    const char = this.chars[start];
    if (char && char.length < MAX_CELL_LENGTH) this.chars[start] = char + mark;
  }

  /** Writes as much of `text` as fits before the column `end`, and returns the column after it. */
  print(from: number, text: string, attr: number, end: number): number {
    let col = from;
    for (const char of text) {
      const code = char.codePointAt(0) as number;
      const width = widthOf(code);
      if (col + width > end) break;
      if (width === 0 && col > from) this.combine(col, char);
      if (width <= 0) continue;
      this.put(col, code < 0xd800 ? char : charOf(code), attr, width);
      col += width;
    }
    return col;
  }

  fill(from: number, end: number, char: string, attr: number): void {
    for (let col = from; col < end; col++) this.put(col, char, attr);
  }

  /** Copies `count` cells of `source`, from its column `from` to our column `to`. */
  copy(to: number, source: Line | undefined, from: number, count: number, blank: number): void {
    for (let offset = 0; offset < count; offset++) {
      const char = source?.chars[from + offset] ?? " ";
      const attr = source?.attrs[from + offset] ?? blank;
      const isWide = source?.chars[from + offset + 1] === RIGHT_HALF;
      const isCut = char === RIGHT_HALF || (isWide && offset === count - 1);
      if (isCut) this.put(to + offset, " ", attr);
      else if (isWide) this.put(to + offset++, char, attr, 2);
      else this.put(to + offset, char, attr);
    }
  }

  toString(): string {
    return Array.from(this.chars, (char) => char ?? " ").join("");
  }
}

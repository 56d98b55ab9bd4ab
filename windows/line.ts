import { ALL_BITS } from "./attributes.ts";
import { charOf, widthOf } from "./characters.ts";

// A cell is one number: its character's code, and below that the ten bits of its attribute.
const SHIFT = 10;
const UNWRITTEN = -1;
const SPACE = 0x20;
/** The code in the second cell of a wide character. It is just past the last of Unicode's. */
const RIGHT_HALF = 0x110000;

/** A cell keeps a few accents, and not an endless pile of them. */
const MAX_ACCENTS = 7;

/** One row of cells. It grows as it is written. */
export class Line {
  /** The cells from here on were never written. What `cells` holds there is only room to use again. */
  length = 0;
  private readonly cells: number[] = [];
  /** By column. It is made for the first accent or wide character, so that other lines need look for neither. */
  private accents: string[] | undefined = undefined;

  /** The text of a cell: a space if it was never written, and empty for the second half of a wide character. */
  char(col: number): string {
    const code = this.code(col);
    return code === RIGHT_HALF ? "" : charOf(code) + (this.accents?.[col] ?? "");
  }

  code(col: number): number {
    const cell = this.cell(col);
    return cell === UNWRITTEN ? SPACE : cell >> SHIFT;
  }

  /** `blank` is the attribute of a cell that was never written. */
  attr(col: number, blank: number): number {
    const cell = this.cell(col);
    return cell === UNWRITTEN ? blank : cell & ALL_BITS;
  }

  isWide(col: number): boolean {
    return this.code(col + 1) === RIGHT_HALF;
  }

  /** Sets one cell, or two. */
  put(col: number, code: number, attr: number, width = 1): void {
    if (this.accents) this.makeWay(col, width, this.accents);
    this.reach(col);
    this.cells[col] = (code << SHIFT) | attr;
    if (width > 1) {
      this.accents ??= [];
      this.cells[col + 1] = (RIGHT_HALF << SHIFT) | attr;
    }
    if (this.length < col + width) this.length = col + width;
  }

  /** Adds an accent to the character that ends just before `col`. */
  combine(col: number, code: number): void {
    const start = this.isWide(col - 2) ? col - 2 : col - 1;
    if (this.cell(start) === UNWRITTEN) return;
    this.accents ??= [];
    const earlier = this.accents[start] ?? "";
    if (earlier.length < MAX_ACCENTS) this.accents[start] = earlier + charOf(code);
  }

  /** Writes as much of `text` as fits before the column `end`, and returns the column after it. */
  print(from: number, text: string, attr: number, end = Infinity): number {
    let col = from;
    for (let index = 0; index < text.length; index++) {
      const code = text.codePointAt(index) as number;
      if (code > 0xffff) index++;
      const width = widthOf(code);
      if (col + width > end) break;
      if (width === 0 && col > from) this.combine(col, code);
      if (width <= 0) continue;
      this.put(col, code, attr, width);
      col += width;
    }
    return col;
  }

  /** A quick `print` for the common case. It stops at anything else, and returns how many characters it took. */
  printAscii(col: number, text: string, attr: number, end: number): number {
    if (this.accents) return 0;
    this.reach(col);
    const { cells } = this;
    const limit = Math.min(text.length, end - col);
    let count = 0;
    for (; count < limit; count++) {
      const code = text.charCodeAt(count);
      if (code < SPACE || code > 0x7e) break;
      cells[col + count] = (code << SHIFT) | attr;
    }
    this.length = Math.max(this.length, col + count);
    return count;
  }

  fill(from: number, end: number, char: string, attr: number): void {
    const code = char.charCodeAt(0);
    for (let col = from; col < end; col++) this.put(col, code, attr);
  }

  /** Copies `count` cells of `source`, from its column `from` to our column `to`. */
  copy(to: number, source: Line, from: number, count: number, blank: number): void {
    if (!source.accents) {
      for (let col = 0; col < count; col++) this.put(to + col, source.code(from + col), source.attr(from + col, blank));
      return;
    }
    for (let col = from, end = from + count; col < end; col++) {
      const width = source.isWide(col) ? 2 : 1;
      const isCut = source.code(col) === RIGHT_HALF || col + width > end;
      this.print(to + col - from, isCut ? " " : source.char(col), source.attr(col, blank));
      col += width - 1;
    }
  }

  /** Forgets the cells from `col` on. */
  cut(col: number): void {
    if (col >= this.length) return;
    if (this.accents) this.makeWay(col, this.length - col, this.accents);
    this.length = col;
    if (col === 0) this.accents = undefined;
  }

  recolour(attr: number): void {
    for (let col = 0; col < this.length; col++)
      if (this.cell(col) !== UNWRITTEN) this.cells[col] = (this.code(col) << SHIFT) | attr;
  }

  toString(from = 0, end = this.length): string {
    let text = "";
    for (let col = from; col < end; col++) text += this.char(col);
    return text;
  }

  private reach(col: number): void {
    while (this.length < col) this.cells[this.length++] = UNWRITTEN;
  }

  private cell(col: number): number {
    return col >= 0 && col < this.length ? (this.cells[col] as number) : UNWRITTEN;
  }

  /** Cells that are written over lose their accents. Half a wide character cannot be shown, so the other half is blanked. */
  private makeWay(col: number, count: number, accents: string[]): void {
    const first = this.isWide(col - 1) ? col - 1 : col;
    accents.fill("", first, col + count);
    if (first < col) this.cells[first] = (SPACE << SHIFT) | this.attr(first, 0);
    if (this.isWide(col + count - 1)) this.cells[col + count] = (SPACE << SHIFT) | this.attr(col + count, 0);
  }
}

/** To copy from, for a row that was never written. */
export const EMPTY = new Line();

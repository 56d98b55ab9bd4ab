// The virtual image: what a VT100's screen would show. Rows and columns count from 0 here.

import { BACKGROUND, WHITE_ON_BLACK } from "../../windows/attributes.ts";
import { widthOf } from "../../windows/characters.ts";
import { EMPTY, Line } from "../../windows/line.ts";
import { clamp } from "../../windows/screen.ts";
import type { VtModes } from "./functions.ts";

export const DEFAULT_MODES: VtModes = {
  addlf: false,
  keymode: false,
  insert: false,
  autowrap: true,
  keypad: false,
  origin: false,
  kblock: false,
};

/** After a box's line that runs on to the right, the second cell of a double-width character goes on with it. */
const RUNS_ON = /[─┌└├┬┴┼]/;

export class Image {
  lines: Line[];
  /** Those whose characters are twice as wide. Cells cannot show half a character, so that is all of double height too. */
  readonly doubled = new Set<Line>();
  /** The lines of the first screen while the second shows, or the other way round. */
  private otherLines: Line[] | undefined = undefined;
  isSecond = false;
  row = 0;
  /** After a character in the last column this equals `width`: the wrap waits for the next character. */
  col = 0;
  attr = WHITE_ON_BLACK;
  /** The scrolling region, both ends included. */
  top = 0;
  bottom: number;
  readonly tabStops: boolean[];

  constructor(
    public cols: number,
    readonly rows: number,
    readonly modes: VtModes,
  ) {
    this.lines = Array.from({ length: rows }, () => new Line());
    this.bottom = rows - 1;
    this.tabStops = Array.from({ length: cols }, (_, col) => col % 8 === 0);
  }

  get line(): Line {
    return this.lines[this.row] as Line;
  }

  /** How many characters the cursor's line holds. */
  get width(): number {
    return this.doubled.size > 0 && this.doubled.has(this.line) ? Math.max(1, this.cols >> 1) : this.cols;
  }

  /** What erasing leaves: the background colour, and no other attribute. */
  private get blank(): number {
    return (this.attr & BACKGROUND) | WHITE_ON_BLACK;
  }

  /** Plain text that fits on the row goes in at a stroke, and the rest one character at a time. */
  print(text: string): void {
    const plain = this.modes.insert ? 0 : this.line.printAscii(this.col, text, this.attr, this.width);
    this.col += plain;
    if (plain < text.length) for (const char of text.slice(plain)) this.printCharacter(char.codePointAt(0) as number);
  }

  private printCharacter(code: number): void {
    const width = widthOf(code);
    if (width === 0) this.line.combine(this.col, code);
    if (width <= 0 || width > this.width) return;
    if (this.col + width > this.width) {
      const { autowrap } = this.modes;
      if (autowrap) this.erase(this.row, this.col, this.cols);
      this.col = autowrap ? 0 : this.width - 1;
      if (autowrap) this.index();
      else if (width > 1) return;
    }
    if (this.modes.insert) this.shiftCells(width);
    this.line.put(this.col, code, this.attr, width);
    this.col += width;
  }

  /** In origin mode the cursor cannot leave the scrolling region. */
  moveTo(row: number, col: number): void {
    this.row = this.modes.origin ? clamp(row, this.top, this.bottom) : clamp(row, 0, this.rows - 1);
    this.col = clamp(col, 0, this.width - 1);
  }

  /** Moving up or down stops at the edge of the scrolling region, unless the cursor is past that edge already. */
  moveBy(rows: number, cols: number): void {
    const first = this.row >= this.top ? this.top : 0;
    const last = this.row <= this.bottom ? this.bottom : this.rows - 1;
    this.moveTo(clamp(this.row + rows, first, last), Math.min(this.col, this.width - 1) + cols);
  }

  /** Where row 1 is. */
  get home(): number {
    return this.modes.origin ? this.top : 0;
  }

  index(): void {
    if (this.row === this.bottom) this.scroll(this.top, 1);
    this.moveBy(1, 0);
  }

  reverseIndex(): void {
    if (this.row === this.top) this.scroll(this.top, -1);
    this.moveBy(-1, 0);
  }

  /** So many stops to the right, or to the left if `count` is negative. */
  tab(count: number): void {
    const last = this.width - 1;
    for (let left = Math.min(Math.abs(count), this.cols); left > 0 && this.col <= last; left--) {
      const stop =
        count > 0
          ? this.tabStops.indexOf(true, this.col + 1)
          : this.tabStops.lastIndexOf(true, Math.max(0, this.col - 1));
      this.col = stop < 0 ? (count > 0 ? last : 0) : Math.min(stop, last);
    }
  }

  /** The right half of the line is lost. */
  setDoubled(isDoubled: boolean): void {
    if (isDoubled) this.doubled.add(this.line);
    else this.doubled.delete(this.line);
    this.line.cut(this.width);
    this.moveBy(0, 0);
  }

  setColumns(cols: number): void {
    this.cols = cols;
    while (this.tabStops.length < cols) this.tabStops.push(this.tabStops.length % 8 === 0);
    for (const line of [...this.lines, ...(this.otherLines ?? [])]) line.cut(cols);
  }

  useScreen(isSecond: boolean): void {
    if (isSecond === this.isSecond) return;
    [this.lines, this.otherLines] = [this.otherLines ?? this.lines.map(() => new Line()), this.lines];
    this.isSecond = isSecond;
    this.col = Math.min(this.col, this.width);
  }

  /** Moves the rows from `first` to the region's bottom up, or down if `count` is negative. No cell is copied. */
  scroll(first: number, count: number): void {
    const { lines, bottom } = this;
    const distance = Math.min(Math.abs(count), bottom - first + 1);
    const [from, to, step] = count > 0 ? [first, bottom, 1] : [bottom, first, -1];
    for (let left = distance; left > 0; left--) {
      const leaving = lines[from] as Line;
      for (let row = from; row !== to; row += step) lines[row] = lines[row + step] as Line;
      lines[to] = leaving;
      this.eraseRows(to, to + 1);
    }
  }

  eraseRows(first: number, end: number): void {
    for (let row = first; row < end; row++) {
      if (this.doubled.size > 0) this.doubled.delete(this.lines[row] as Line);
      this.erase(row, 0, this.cols);
    }
  }

  /** A cell that was never written is blank, so the end of a line is erased by forgetting it. */
  erase(row: number, from: number, end: number): void {
    const line = this.lines[row] as Line;
    if (this.blank === WHITE_ON_BLACK && end >= line.length) line.cut(from);
    else line.fill(from, Math.min(end, this.cols), " ", this.blank);
  }

  /** Moves the rest of the cursor's row to the right, or to the left if `count` is negative. */
  shiftCells(count: number): void {
    const { line, col, width: cols } = this;
    const distance = Math.min(Math.abs(count), cols - col);
    const shifted = new Line();
    shifted.copy(0, line, 0, col, WHITE_ON_BLACK);
    shifted.fill(col, cols, " ", this.blank);
    shifted.copy(
      count > 0 ? col + distance : col,
      line,
      count > 0 ? col : col + distance,
      cols - col - distance,
      WHITE_ON_BLACK,
    );
    this.lines[this.row] = shifted;
    if (this.doubled.delete(line)) this.doubled.add(shifted);
  }

  /** A row as cells can show it. */
  shown(row: number): Line {
    const line = this.lines[row] ?? EMPTY;
    if (!this.doubled.has(line)) return line;
    const spread = new Line();
    for (let col = 0; col < Math.min(line.length, this.cols >> 1); col++) {
      const char = line.char(col) || " ";
      spread.print(
        2 * col,
        line.isWide(col) ? char : char + (RUNS_ON.test(char) ? "─" : " "),
        line.attr(col, WHITE_ON_BLACK),
      );
    }
    return spread;
  }

  text(row: number, col = 0, count = this.cols): string {
    const part = new Line();
    part.copy(0, this.lines[row] as Line, col, Math.min(count, this.cols - col), WHITE_ON_BLACK);
    return part.toString();
  }
}

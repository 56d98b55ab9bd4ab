import { Line } from "./line.ts";

/** How many lines that have gone off the top are kept, to come back if the surface grows. */
const MAX_HISTORY = 200;

export interface Size {
  cols: number;
  rows: number;
}

export interface Point {
  col: number;
  row: number;
}

/** A rectangle of cells with a cursor. Making it smaller only hides cells. */
export class Surface {
  readonly cursor: Point = { col: 0, row: 0 };
  /** How far it has scrolled. Added to a row, this gives a number that stays with the line. */
  scrolled = 0;
  private lines: (Line | undefined)[] = [];
  private history: (Line | undefined)[] = [];

  constructor(
    public cols: number,
    public rows: number,
    /** The attribute of the cells that hold nothing. */
    public blank: number,
  ) {}

  /** How many lines would come back at the top if it grew. */
  get linesAbove(): number {
    return this.history.length;
  }

  /** A row to read; `undefined` if it is empty. */
  peek(row: number): Line | undefined {
    return this.lines[row];
  }

  /** A row to write. */
  line(row: number): Line {
    this.lines[row] ??= new Line();
    return this.lines[row];
  }

  /** Moves the cursor down, scrolling if it is on the last row. */
  lineFeed(): void {
    if (this.cursor.row < this.rows - 1) this.cursor.row++;
    else {
      this.scrollUp();
      this.lines.length = Math.min(this.lines.length, this.rows - 1);
    }
  }

  /** Empties every cell, hidden ones too, and homes the cursor. */
  clear(): void {
    this.lines = [];
    this.history = [];
    this.scrolled += this.rows;
    this.cursor.col = this.cursor.row = 0;
  }

  /** Gives every cell one attribute. */
  recolour(attr: number): void {
    this.blank = attr;
    for (const line of [...this.history, ...this.lines]) line?.recolour(attr);
  }

  /** Changes the size, keeping the cursor's line in view. */
  resize({ cols, rows }: Size): void {
    for (; this.cursor.row >= rows; this.cursor.row--) this.scrollUp();
    for (let added = rows - this.rows; added > 0 && this.history.length > 0; added--) {
      this.lines.unshift(this.history.pop());
      this.scrolled--;
      this.cursor.row++;
    }
    this.cols = cols;
    this.rows = rows;
  }

  private scrollUp(): void {
    this.history.push(this.lines.shift());
    if (this.history.length > MAX_HISTORY) this.history.shift();
    this.scrolled++;
  }
}

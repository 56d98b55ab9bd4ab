// The text on a BBL device, and the picture of it.

import { isWhole } from "../../kernel/validate.ts";
import { EMPTY } from "../../windows/line.ts";
import { type Point, type Size, Surface } from "../../windows/surface.ts";
import { charOf } from "./charset.ts";
import { drawPlain, drawSetting } from "./fill.ts";
import { fillOf, type Layout, layOut, type Style, whyNoRoom } from "./layout.ts";
import { PLAIN } from "./typeface.ts";
import { typeset } from "./typeset.ts";

export const MODES = 3;

/** Lines of block characters, and where in the window they go. */
export interface Picture extends Point {
  lines: string[];
}

/** Each command returns false, and changes nothing, if it cannot be done. */
export class Board {
  layout: Layout;
  /** One cell for each big character. */
  readonly text: Surface;
  /** The characters that have changed since the last picture: a rectangle around them, or all. */
  changed: { left: number; top: number; right: number; bottom: number } | "all" | undefined;

  constructor(
    public style: Style,
    public window: Size,
  ) {
    this.layout = layOut(style, window);
    this.text = new Surface(this.layout.grid.cols, this.layout.grid.rows, 0);
  }

  /** The cursor may rest past the last column, so that a full last line does not scroll away. */
  emit(byte: number): true {
    const { cursor } = this.text;
    if (cursor.col >= this.text.cols) {
      cursor.col = 0;
      this.lineFeed();
    }
    this.text.line(cursor.row).put(cursor.col, byte, 0);
    this.touch(cursor.col++, cursor.row);
    return true;
  }

  clear(): true {
    this.text.clear();
    this.changed = "all";
    return true;
  }

  back(): true {
    const { cursor, cols } = this.text;
    cursor.col = Math.max(0, Math.min(cursor.col, cols) - 1);
    return true;
  }

  lineFeed(): true {
    if (this.text.cursor.row === this.text.rows - 1) this.changed = "all";
    this.text.lineFeed();
    return true;
  }

  goToLine(row: unknown): boolean {
    if (!isWhole(row, 0, this.text.rows - 1)) return false;
    this.text.cursor.row = row;
    return true;
  }

  goToColumn(col: unknown): boolean {
    if (!isWhole(col, 0, this.text.cols - 1)) return false;
    this.text.cursor.col = col;
    return true;
  }

  setMode(mode: unknown): boolean {
    return isWhole(mode, 0, MODES - 1) && this.setSize((mode + 1) * this.style.zoom);
  }

  setSize(size: Style["size"]): boolean {
    const style = { ...this.style, size };
    if (whyNoRoom(style, this.window)) return false;
    this.style = style;
    this.clear();
    this.resize(this.window);
    return true;
  }

  resize(window: Size): void {
    this.window = window;
    this.layout = layOut(this.style, window);
    this.text.resize(this.layout.grid);
    this.changed = "all";
  }

  /** What the big letters say. */
  spell(): string {
    const rows = this.codes().map((row) => row.map(charOf).join(""));
    return rows.join(" ").replace(/\s+/g, " ").trim();
  }

  /** What must be drawn to bring the window up to date. It is one piece, so that nothing flickers. */
  takePicture(): Picture | undefined {
    const { changed } = this;
    const { area, origin, typeface, grid } = this.layout;
    this.changed = undefined;
    if (!changed) return undefined;
    if (fillOf(this.style)) return { col: 0, row: area.row, lines: this.drawToFill() };
    if (changed !== "all") {
      const lines = this.draw(changed.left, changed.top, changed.right, changed.bottom);
      return { col: origin.col + changed.left * typeface.cols, row: origin.row + changed.top * typeface.rows, lines };
    }
    const drawn = this.draw(0, 0, grid.cols - 1, grid.rows - 1);
    const margin = " ".repeat(origin.col);
    const lineAt = (row: number): string => (margin + (drawn[row - origin.row] ?? "")).padEnd(area.cols);
    return { col: 0, row: area.row, lines: Array.from({ length: area.rows }, (_, index) => lineAt(area.row + index)) };
  }

  private codes(): number[][] {
    return Array.from({ length: this.text.rows }, (_, row) => {
      const line = this.text.peek(row) ?? EMPTY;
      return Array.from({ length: line.length }, (_, col) => line.code(col));
    });
  }

  private drawToFill(): string[] {
    const { font } = this.style;
    const { area } = this.layout;
    const paragraphs = this.codes();
    const setting = typeset(font, paragraphs, fillOf(this.style)?.spare ?? 0, area);
    this.layout.typeface = { ...PLAIN, scale: setting?.down ?? 0 };
    return setting ? drawSetting(font, setting, area) : drawPlain(paragraphs, area);
  }

  private draw(left: number, top: number, right: number, bottom: number): string[] {
    const { typeface } = this.layout;
    const lines: string[] = [];
    for (let row = top; row <= bottom; row++) {
      const line = this.text.peek(row) ?? EMPTY;
      const glyphs: string[][] = [];
      for (let col = left; col <= right; col++) glyphs.push(typeface.glyph(line.code(col)));
      for (let y = 0; y < typeface.rows; y++) lines.push(glyphs.map((glyph) => glyph[y]).join(""));
    }
    return lines;
  }

  private touch(col: number, row: number): void {
    if (this.changed === "all") return;
    const { left, top, right, bottom } = this.changed ?? { left: col, top: row, right: col, bottom: row };
    const { min, max } = Math;
    this.changed = { left: min(left, col), top: min(top, row), right: max(right, col), bottom: max(bottom, row) };
  }
}

import { REVERSE } from "./attributes.ts";
import { textWidth } from "./characters.ts";
import { EMPTY, Line } from "./line.ts";
import { type Point, type Size, Surface } from "./surface.ts";

export interface Rect extends Point, Size {}

export function contains(rect: Rect, { col, row }: Point): boolean {
  return col >= rect.col && col < rect.col + rect.cols && row >= rect.row && row < rect.row + rect.rows;
}

/** A surface with a place on the screen, and perhaps a border. */
export class Window {
  readonly surface: Surface;
  title = "";
  showsCursor = true;
  /** While it is zoomed, the frame to which it will go back. */
  unzoomed: Rect | undefined = undefined;

  constructor(
    /** Its device number, and so its function key. */
    readonly id: number,
    /** Where it is, border included. */
    public frame: Rect,
    public hasBorder: boolean,
    attr: number,
  ) {
    const { cols, rows } = this.interior;
    this.surface = new Surface(cols, rows, attr);
  }

  get interior(): Rect {
    const { col, row, cols, rows } = this.frame;
    return this.hasBorder ? { col: col + 1, row: row + 1, cols: cols - 2, rows: rows - 2 } : this.frame;
  }

  place(frame: Rect): void {
    this.frame = frame;
    this.surface.resize(this.interior);
  }

  /** Draws this window's part of the screen's row `row` over what `target` holds. */
  paint(target: Line, row: number, hasFocus: boolean): void {
    const { frame, interior, surface } = this;
    if (row < frame.row || row >= frame.row + frame.rows) return;
    if (row < interior.row) this.paintEdge(target, "╔", "╗", hasFocus ? REVERSE : 0, this.label(hasFocus));
    else if (row >= interior.row + interior.rows) this.paintEdge(target, "╚", "╝", 0, "");
    else {
      target.copy(interior.col, surface.peek(row - interior.row) ?? EMPTY, 0, interior.cols, surface.blank);
      if (!this.hasBorder) return;
      target.print(frame.col, "║", surface.blank);
      target.print(frame.col + frame.cols - 1, "║", surface.blank);
    }
  }

  private paintEdge(target: Line, left: string, right: string, style: number, label: string): void {
    const { col, cols } = this.interior;
    const attr = this.surface.blank | style;
    target.print(col - 1, left, attr);
    target.fill(col, col + cols, "═", attr);
    target.print(col + cols, right, attr);
    target.print(col + 1, label, attr, col + cols);
  }

  /** The key and as much of the title as fits. Brackets mark the focus where there is no colour. */
  private label(hasFocus: boolean): string {
    const key = `F${this.id || 10}`;
    const room = this.interior.cols - 4;
    if (room < key.length) return "";
    const text = new Line();
    const whole = this.title ? `${key} ${this.title}` : key;
    text.print(0, whole, 0, room);
    if (textWidth(whole) > room && room > key.length) text.print(room - 1, "…", 0);
    return hasFocus ? `[${text}]` : ` ${text} `;
  }
}

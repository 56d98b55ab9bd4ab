import { PC_BYTE, WHITE_ON_BLACK } from "./attributes.ts";
import { Line } from "./line.ts";
import type { Point, Size } from "./surface.ts";
import { contains, type Rect, Window } from "./window.ts";

/** The PC's screen. Ours is never smaller; a smaller terminal shows a part of it. */
export const PC_SIZE: Size = { cols: 80, rows: 25 };
export const MAX_SIZE: Size = { cols: 1000, rows: 500 };

export function clamp(value: number, min: number, max: number): number {
  return Math.max(min, Math.min(value, max));
}

/** The windows, stacked. Each keeps its own cells, and a row is put together when it is asked for. */
export class Screen {
  cols = 0;
  rows = 0;
  /** How much of the screen the user's terminal can show at once. */
  visible: Size = PC_SIZE;
  readonly console = new Window(0, { col: 0, row: 0, ...PC_SIZE }, false, WHITE_ON_BLACK);
  /** The other windows, bottom first. */
  windows: Window[] = [];
  /** The window that has the keyboard: the book's `winofcur`. */
  focus = this.console;
  bells = 0;
  /** Until a program places the console, it is as large as the screen. */
  consoleIsPlaced = false;

  constructor(visible: Size) {
    this.resize(visible);
  }

  /** Bottom first. The console lies under all others, unless it is zoomed. */
  get stack(): Window[] {
    return this.console.unzoomed ? [...this.windows, this.console] : [this.console, ...this.windows];
  }

  /** Where the focused window's cursor is on the screen. */
  get cursor(): Point {
    const { interior, surface } = this.focus;
    const col = Math.min(surface.cursor.col, interior.cols - 1);
    return { col: interior.col + col, row: interior.row + surface.cursor.row };
  }

  /** The screen as text, one string a row. */
  lines(): string[] {
    return Array.from({ length: this.rows }, (_, row) => this.line(row).toString());
  }

  /** The PC attribute byte of a cell. */
  attr(col: number, row: number): number {
    return this.line(row).attr(col, WHITE_ON_BLACK) & PC_BYTE;
  }

  line(row: number): Line {
    const line = new Line();
    line.fill(0, this.cols, " ", WHITE_ON_BLACK);
    for (const window of this.stack) window.paint(line, row, window === this.focus);
    // A window may reach past a screen that has shrunk.
    line.cut(this.cols);
    return line;
  }

  windowAt(point: Point): Window | undefined {
    return this.stack.findLast((window) => contains(window.frame, point));
  }

  /** Puts a window on top, adding it if it is new. */
  raise(window: Window): void {
    if (window !== this.console) this.windows = [...this.windows.filter((other) => other !== window), window];
  }

  remove(window: Window): void {
    this.windows = this.windows.filter((other) => other !== window);
    if (this.focus === window) this.focus = this.console;
  }

  place(window: Window, frame: Rect): void {
    if (window === this.console) this.consoleIsPlaced = true;
    window.unzoomed = undefined;
    window.place(frame);
  }

  /** Makes a window fill what the user can see, or puts it back. */
  zoom(window: Window, isZoomed: boolean): void {
    const normal = window.unzoomed ?? window.frame;
    const { cols, rows } = this.visible;
    window.unzoomed = isZoomed ? normal : undefined;
    window.place(isZoomed ? { col: 0, row: 0, cols: Math.max(cols, 3), rows: Math.max(rows, 3) } : normal);
  }

  resize({ cols, rows }: Size): void {
    this.visible = { cols: clamp(cols, 1, MAX_SIZE.cols), rows: clamp(rows, 1, MAX_SIZE.rows) };
    this.cols = Math.max(this.visible.cols, PC_SIZE.cols);
    this.rows = Math.max(this.visible.rows, PC_SIZE.rows);
    if (!this.consoleIsPlaced) {
      this.console.unzoomed = undefined;
      this.console.place({ col: 0, row: 0, cols: this.cols, rows: this.rows });
    }
    for (const window of this.stack) if (window.unzoomed) this.zoom(window, true);
  }

  /** Slides a window that a shrinking screen has left outside back in, as far as it will go. */
  bringIntoView(window: Window): void {
    const { col, row, cols, rows } = window.frame;
    window.frame = { col: clamp(col, 0, this.cols - cols), row: clamp(row, 0, this.rows - rows), cols, rows };
  }
}

// Paints the machine's cells on a canvas. Each cell is a whole number of the device's pixels, so nothing is blurred.

import { BLINK, coloursOf, UNDERLINE } from "../../../../windows/attributes.ts";
import { MAX_SIZE } from "../../../../windows/screen.ts";
import type { Picture } from "../../messages.ts";
import { shapesOf } from "./shapes.ts";

export const FONT = '"JetBrains Mono", monospace';
/** How wide the font's letters are, and how high its lines, for a size of 1. */
const [LETTER_WIDTH, LINE_HEIGHT] = [0.6, 1.12];
/** A cell's height over its width. The PC's was 16 over 9. */
const [FLATTEST, TALLEST] = [1.55, 2.1];

interface Row {
  chars: string[];
  attrs: Uint16Array;
}

/** The stretches of columns in which two rows differ. None cuts a wide character in two. */
function changesOf(row: Row, old: Row | undefined): [from: number, to: number][] {
  const changes: [number, number][] = [];
  for (const [col, char] of row.chars.entries()) {
    if (char === old?.chars[col] && row.attrs[col] === old.attrs[col]) continue;
    const [from, to] = [char === "" ? col - 1 : col, row.chars[col + 1] === "" ? col + 2 : col + 1];
    const last = changes.at(-1);
    if (last && from <= last[1]) last[1] = to;
    else changes.push([from, to]);
  }
  return changes;
}

export class Painter {
  hasBlinkers = false;
  private readonly context: CanvasRenderingContext2D;
  private cell = { width: 0, height: 0 };
  /** Each row as it was last painted. */
  private painted: Row[] = [];

  constructor(private readonly canvas: HTMLCanvasElement) {
    this.context = canvas.getContext("2d", { alpha: false }) as CanvasRenderingContext2D;
  }

  forget(): void {
    this.painted = [];
  }

  /** `room` is in the page's pixels. `isBlinkedOff` hides the characters that blink. */
  paint(picture: Picture, room: { width: number; height: number }, isBlinkedOff: boolean): void {
    const { cols, rows, cells, attrs } = picture;
    if (!(cols <= MAX_SIZE.cols && rows <= MAX_SIZE.rows)) return;
    this.fit(picture, room);
    this.hasBlinkers = attrs.some((attr) => attr & BLINK);
    for (let row = 0; row < rows; row++) {
      const [chars, looks] = [cells.slice(row * cols, (row + 1) * cols), attrs.subarray(row * cols, (row + 1) * cols)];
      const shown = isBlinkedOff ? chars.map((char, col) => ((looks[col] ?? 0) & BLINK ? " " : char)) : chars;
      const next = { chars: Array.from(looks, (_, col) => shown[col] ?? " "), attrs: looks };
      for (const [from, to] of changesOf(next, this.painted[row])) this.paintStretch(row, next, from, to);
      this.painted[row] = next;
    }
  }

  private fit({ cols, rows }: Picture, room: { width: number; height: number }): void {
    const { canvas, context } = this;
    const most = (length: number, count: number): number => Math.floor((length * devicePixelRatio) / count);
    const width = Math.max(1, Math.min(most(room.width, cols), Math.floor(most(room.height, rows) / FLATTEST)));
    const height = Math.max(2, Math.min(most(room.height, rows), Math.floor(width * TALLEST)));
    canvas.style.width = `${(cols * width) / devicePixelRatio}px`;
    canvas.style.height = `${(rows * height) / devicePixelRatio}px`;
    if (canvas.width === cols * width && canvas.height === rows * height && this.cell.width === width) return;
    [canvas.width, canvas.height, this.cell] = [cols * width, rows * height, { width, height }];
    context.font = `${Math.min(width / LETTER_WIDTH, height / LINE_HEIGHT)}px ${FONT}`;
    context.textAlign = "center";
    this.forget();
  }

  private paintStretch(row: number, { chars, attrs }: Row, from: number, to: number): void {
    const { context } = this;
    const { width, height } = this.cell;
    const top = row * height;
    const colours = Array.from(attrs.subarray(from, to), (attr, nth) => [from + nth, coloursOf(attr)] as const);
    function fill(colour: string, x: number, y: number, across: number, down: number): void {
      context.fillStyle = colour;
      context.fillRect(x, y, across, down);
    }
    // A large letter must not leave a part of itself in a cell that is not painted again.
    context.save();
    context.beginPath();
    context.rect(from * width, top, (to - from) * width, height);
    context.clip();
    for (const [col, [, back]] of colours) fill(back, col * width, top, width, height);
    for (const [col, [fore, back]] of colours) {
      const [char = "", left] = [chars[col], col * width];
      const shapes = shapesOf(char, width, height);
      for (const [x, y, across, down, ink] of shapes ?? []) {
        context.globalAlpha = ink || 1;
        fill(ink ? fore : back, left + x, top + y, across, down);
        context.globalAlpha = 1;
      }
      if ((attrs[col] ?? 0) & UNDERLINE) fill(fore, left, top + height - 1, width, 1);
      if (shapes || !char) continue;
      const room = chars[col + 1] === "" ? 2 * width : width;
      context.fillStyle = fore;
      context.fillText(char, left + room / 2, top + Math.round(height * 0.78), room + 1);
    }
    context.restore();
  }
}

// What a character does to a window's cells.

import { widthOf } from "../../windows/characters.ts";
import type { Point, Surface } from "../../windows/surface.ts";
import { INPUT_SIZE, type Tty } from "./tty.ts";

const BELL = 0x07;
const BACKSPACE = 0x08;
const TAB = 0x09;
export const LF = 0x0a;
export const CR = 0x0d;
const DEL = 0x7f;
const TAB_STOP = 8;

// Besides characters, the echo queue carries these two orders.
export const ECHO_ERASE = -1;
export const ECHO_QUEUE_FULL = -2;

/** Draws one character at the cursor, or obeys it. Other control characters do nothing. */
export function wput(tty: Tty, ch: number): void {
  const { surface } = tty.window;
  const { cursor } = surface;
  switch (ch) {
    case CR:
    case LF:
      if (ch === CR || tty.settings.ocrlf) cursor.col = 0;
      if (ch === LF || tty.settings.ocrlf) surface.lineFeed();
      break;
    case BELL:
      tty.desk.screen.bells++;
      break;
    case BACKSPACE:
      if (cursor.col > 0) cursor.col--;
      break;
    case TAB:
      cursor.col += TAB_STOP - (cursor.col % TAB_STOP);
      wrapUnlessRoom(surface, 1);
      break;
    default:
      drawCharacter(surface, ch, tty.pen);
  }
}

function drawCharacter(surface: Surface, ch: number, attr: number): void {
  const { cursor } = surface;
  const width = widthOf(ch);
  if (width < 0) return;
  if (width === 0) {
    if (cursor.col > 0) surface.line(cursor.row).combine(cursor.col, ch);
    else surface.peek(cursor.row - 1)?.combine(surface.cols, ch);
    return;
  }
  if (cursor.col > 0) wrapUnlessRoom(surface, width);
  surface.line(cursor.row).put(cursor.col, ch, attr, width);
  cursor.col += width;
  wrapUnlessRoom(surface, 1);
}

function wrapUnlessRoom(surface: Surface, cells: number): void {
  if (surface.cursor.col + cells <= surface.cols) return;
  surface.cursor.col = 0;
  surface.lineFeed();
}

/** Draws the echo of one key, and remembers where, since only the server knows how wide a tab came out. */
export function drawEcho(tty: Tty, ch: number): void {
  if (ch === ECHO_ERASE) eraseEcho(tty);
  else if (ch === ECHO_QUEUE_FULL) wput(tty, BELL);
  else {
    const { surface } = tty.window;
    const from = position(surface);
    if (ch === LF) surface.cursor.col = 0;
    const isCaret = (ch < 0x20 || ch === DEL) && ch !== LF && ch !== TAB && ch !== BELL;
    if (isCaret) wput(tty, "^".charCodeAt(0));
    wput(tty, isCaret ? ch ^ 0x40 : ch);
    tty.drawn.push({ from, to: position(surface) });
    if (tty.drawn.length > INPUT_SIZE) tty.drawn.shift();
  }
}

/** Blanks the cells of the last echo. The cursor goes back too, unless output has moved it on since. */
function eraseEcho({ drawn, window: { surface } }: Tty): void {
  const span = drawn.pop();
  if (!span) return;
  const { from, to } = span;
  const now = position(surface);
  for (let row = Math.max(from.row, surface.scrolled); row <= to.row; row++) {
    const [start, end] = [row === from.row ? from.col : 0, row === to.row ? to.col : surface.cols];
    surface.peek(row - surface.scrolled)?.fill(start, end, " ", surface.blank);
  }
  if (now.col !== to.col || now.row !== to.row) return;
  const isInView = from.row >= surface.scrolled;
  surface.cursor.col = isInView ? from.col : 0;
  surface.cursor.row = isInView ? from.row - surface.scrolled : 0;
}

function position({ cursor, scrolled }: Surface): Point {
  return { col: cursor.col, row: cursor.row + scrolled };
}

/**
 * Draws a message of the host's on the console at once, but after what is queued. Each queued
 * character is drawn now and left in the queue as a NUL, so the server's accounts stay right.
 */
export function announce(tty: Tty, text: string): void {
  for (let left = tty.isHeld ? 0 : tty.output.length; left > 0; left--) {
    wput(tty, tty.output.shift());
    tty.output.push(0);
  }
  for (const char of text) wput(tty, char.codePointAt(0) as number);
}

// Focusing, moving, resizing and zooming windows, whether by key, by mouse or through `control`.

import { type Call, CONSOLE, sreset } from "../../kernel/calls.ts";
import { clamp } from "../../windows/screen.ts";
import type { Point, Size } from "../../windows/surface.ts";
import { contains, type Rect } from "../../windows/window.ts";
import { STEPS } from "./keys.ts";
import { paste } from "./paste.ts";
import type { Desk, Tty } from "./tty.ts";

/** Gives a window the keyboard and puts it on top. */
export function* focus(tty: Tty): Call {
  const { screen, ttys } = tty.desk;
  screen.focus = tty.window;
  screen.raise(tty.window);
  screen.bringIntoView(tty.window);
  // A zoomed window would hide the console, and a zoomed console any window.
  for (const other of ttys) {
    const hides = other !== tty && (other.device.dev === CONSOLE || tty.device.dev === CONSOLE);
    if (hides && other.isOpen && other.window.unzoomed) yield* zoom(other, false);
  }
}

export function* place(tty: Tty, frame: Rect): Call {
  const { cols, rows } = tty.window.surface;
  tty.desk.screen.place(tty.window, frame);
  if (tty.window.surface.cols !== cols || tty.window.surface.rows !== rows) yield* announceSize(tty);
}

export function* zoom(tty: Tty, isZoomed: boolean): Call {
  if (isZoomed === (tty.window.unzoomed !== undefined)) return;
  tty.desk.screen.zoom(tty.window, isZoomed);
  if (isZoomed) tty.desk.screen.raise(tty.window);
  yield* announceSize(tty);
}

export function* resizeScreen({ screen, ttys }: Desk, size: Size): Call {
  screen.resize(size);
  for (const tty of ttys) {
    if (tty.isOpen && (tty.device.dev === CONSOLE || tty.window.unzoomed)) yield* announceSize(tty);
  }
}

function* announceSize(tty: Tty): Call {
  tty.resizes++;
  yield* sreset(tty.resized, 0);
}

/** `tty` has the focus, and `key` is one of the window keys. */
export function* arrangeByKey(tty: Tty, key: string): Call {
  const { ttys } = tty.desk;
  const [verb, direction = ""] = key.split("-");
  const step = STEPS[direction];
  if (step) yield* (verb === "Move" ? move : resize)(tty, ...step);
  else if (key === "Zoom") yield* zoom(tty, !tty.window.unzoomed);
  else {
    const later = [...ttys.slice(tty.device.minor + 1), ...ttys];
    const target = key === "Next" ? later.find((other) => other.isOpen) : ttys[Number(key.slice(1)) % 10];
    if (target?.isOpen) yield* focus(target);
  }
}

/** A press focuses a window. Dragging its top row moves it, and dragging its bottom row resizes it. */
export function* arrangeByMouse(desk: Desk, action: string, { col, row }: Point): Call {
  const { grip } = desk;
  if (action === "drag" && grip && grip.tty.seq === grip.seq) {
    const { from } = grip;
    grip.from = { col, row };
    return yield* (grip.part === "title" ? move : resize)(grip.tty, col - from.col, row - from.row);
  }
  desk.grip = undefined;
  const window = action === "press" ? desk.screen.windowAt({ col, row }) : undefined;
  if (!window) return;
  const tty = desk.ttys[window.id] as Tty;
  const { frame, hasBorder } = window;
  if (hasBorder && (row === frame.row || row === frame.row + frame.rows - 1)) {
    desk.grip = { tty, seq: tty.seq, part: row === frame.row ? "title" : "corner", from: { col, row } };
    // The top right corner is the zoom button.
    if (row === frame.row && col === frame.col + frame.cols - 1) yield* zoom(tty, !window.unzoomed);
  }
  if (tty.window === window && tty.isOpen) yield* focus(tty);
  const { interior } = window;
  if (tty.wantsClicks && tty.window === window && contains(interior, { col, row })) {
    yield* paste(tty, `\x1b[<0;${col - interior.col + 1};${row - interior.row + 1}M`);
  }
}

function* move(tty: Tty, right: number, down: number): Call {
  const { screen } = tty.desk;
  const { col, row, cols, rows } = tty.window.frame;
  const corner = { col: clamp(col + right, 0, screen.cols - cols), row: clamp(row + down, 0, screen.rows - rows) };
  if (corner.col !== col || corner.row !== row) yield* place(tty, { ...corner, cols, rows });
}

function* resize(tty: Tty, wider: number, taller: number): Call {
  const { screen } = tty.desk;
  const { col, row, cols, rows } = tty.window.frame;
  const least = tty.window.hasBorder ? 3 : 1;
  const size = {
    cols: clamp(cols + wider, least, screen.cols - col),
    rows: clamp(rows + taller, least, screen.rows - row),
  };
  yield* place(tty, { col, row, ...size });
}

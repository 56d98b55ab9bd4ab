// Shares the screen out: the console along the bottom, and the windows in rows above it.

import { type Call, CONSOLE, control, SYSERR, TCINFO, TCPLACE, TCZOOM, type WindowInfo } from "xinuwin";
import { borderOf, HANDHELD, type Rect } from "../layout.ts";

const LAST_WINDOW = 9;
/** What an 80x24 terminal leaves beside the status line. A smaller one shows a part of this. */
const LEAST = { cols: 80, rows: 23 };
/** The handheld has a size of its own, and the next two show only two digits. The others weigh 7. */
const WEIGHTS = new Map(Object.entries({ Links: 0, producer: 3, consumer: 3 }));

/** The open windows, the console first. */
export function* listWindows(): Call<WindowInfo[]> {
  const windows: WindowInfo[] = [];
  for (let dev = CONSOLE; dev <= LAST_WINDOW; dev++) {
    const info = yield* control(dev, TCINFO);
    if (info !== SYSERR) windows.push(info);
  }
  return windows;
}

/** The room for windows, and for the console. */
export function* areas(): Call<{ desk: Rect; console: Rect }> {
  const info = yield* control(CONSOLE, TCINFO);
  const visible = info === SYSERR ? LEAST : info.visible;
  const [cols, rows] = [Math.max(visible.cols, LEAST.cols), Math.max(visible.rows, LEAST.rows)];
  const top = rows - Math.max(7, Math.round(rows / 4));
  return { desk: { col: 0, row: 0, cols, rows: top }, console: { col: 0, row: top, cols, rows: rows - top } };
}

/** Cuts a length into parts that are in proportion to `weights`. */
function share(length: number, weights: number[]): { start: number; length: number }[] {
  const total = weights.reduce((sum, weight) => sum + weight, 0) || 1;
  let sum = 0;
  return weights.map((weight) => {
    const start = Math.round((length * sum) / total);
    sum += weight;
    return { start, length: Math.round((length * sum) / total) - start };
  });
}

function arrange(windows: WindowInfo[], desk: Rect): Rect[] {
  const rowCount = windows.length <= 2 ? 1 : windows.length <= 6 ? 2 : 3;
  return share(desk.rows, Array(rowCount).fill(1)).flatMap((band, index) => {
    const [first, end] = [index, index + 1].map((row) => Math.floor((windows.length * row) / rowCount));
    const row = windows.slice(first, end);
    const fixed = row.filter(({ title }) => title === "Links").length * HANDHELD.cols;
    const widths = share(
      desk.cols - fixed,
      row.map(({ title }) => WEIGHTS.get(title) ?? 7),
    );
    let col = 0;
    return widths.map(({ length }) => {
      const size = length > 0 ? { cols: length, rows: band.length } : HANDHELD;
      col += size.cols;
      return { col: col - size.cols, row: band.start, ...size };
    });
  });
}

export class Tiler {
  /** The windows as the last tiling left them, the console first. */
  private tiled: WindowInfo[] = [];
  private fittedTo = "";

  *tile(): Call {
    for (const { dev } of yield* listWindows()) yield* control(dev, TCZOOM, false);
    this.tiled = yield* listWindows();
    this.fittedTo = "";
    yield* this.refit();
  }

  /** Fits the last tiling to the screen's size. A window that the user has moved since stays put. */
  *refit(): Call {
    const { desk, console } = yield* areas();
    if (borderOf(console) === this.fittedTo) return;
    this.fittedTo = borderOf(console);
    const frames = [console, ...arrange(this.tiled.slice(1), desk)];
    for (const [index, window] of this.tiled.entries()) {
      const now = yield* control(window.dev, TCINFO);
      const frame = frames[index];
      if (now === SYSERR || now.seq !== window.seq || !frame) continue;
      if (!now.isZoomed && borderOf(now.frame) !== borderOf(window.frame)) continue;
      window.frame = frame;
      yield* control(window.dev, TCPLACE, borderOf(frame));
      if (now.isZoomed) yield* control(window.dev, TCZOOM, true);
    }
  }
}

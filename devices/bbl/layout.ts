// How large the letters are, how many there is room for, and where in the window they stand.

import type { Point, Size } from "../../windows/surface.ts";
import type { Rect } from "../../windows/window.ts";
import type { Font } from "./font.ts";
import type { Fill, Fit } from "./functions.ts";
import { makeTypeface, type Pixels, PLAIN, type Typeface } from "./typeface.ts";

export const MAX_SCALE = 125;
/** A text that fills the window is kept on this grid, but not drawn on it. */
const FILL_GRID: Size = { cols: 1000, rows: 25 };

export interface Style {
  font: Font;
  pixels: Pixels;
  zoom: number;
  /** A scale; or the grid from which the scale follows; or neither, and it follows from the text. */
  size: number | Required<Fit> | Required<Fill>;
}

export interface Layout {
  typeface: Typeface;
  /** In characters. */
  grid: Size;
  /** The part of the window that is BBL's, and the cell at which the grid starts. */
  area: Rect;
  origin: Point;
}

export function layOut({ font, pixels, size }: Style, window: Size): Layout {
  if (typeof size !== "number") {
    if ("cols" in size) return layOutToFit(font, pixels, size, window);
    return { typeface: PLAIN, grid: FILL_GRID, area: areaOf(size, window), origin: { col: 0, row: 0 } };
  }
  const typeface = makeTypeface(font, pixels, size);
  // A window that shrinks below one character shows a part of one.
  const cols = Math.max(1, Math.floor(window.cols / typeface.cols));
  const rows = Math.max(1, Math.floor(window.rows / typeface.rows));
  const origin = { col: 0, row: 0 };
  return { typeface, grid: { cols, rows }, area: { ...origin, ...window }, origin };
}

function areaOf({ above, below }: Required<Fill>, window: Size): Rect {
  const top = Math.min(above, window.rows - 1);
  return { col: 0, row: top, cols: window.cols, rows: Math.max(1, window.rows - top - below) };
}

export const fillOf = ({ size }: Style): Required<Fill> | undefined =>
  typeof size === "number" || "cols" in size ? undefined : size;

function layOutToFit(font: Font, pixels: Pixels, fit: Required<Fit>, window: Size): Layout {
  const area = areaOf(fit, window);
  const fits = ({ cols, rows }: Size): boolean =>
    cols * (fit.cols + fit.spare) <= area.cols && rows * fit.rows <= area.rows;

  let typeface = makeTypeface(font, "quad", 1);
  if (!fits(typeface)) typeface = PLAIN;
  for (let scale = 1; scale <= MAX_SCALE; scale++) {
    const larger = makeTypeface(font, pixels, scale);
    if (!fits(larger)) break;
    typeface = larger;
  }
  const origin = {
    col: Math.max(0, Math.ceil((area.cols - typeface.cols * fit.cols) / 2)),
    row: area.row + Math.max(0, Math.ceil((area.rows - typeface.rows * fit.rows) / 2)),
  };
  return { typeface, grid: { cols: fit.cols, rows: fit.rows }, area, origin };
}

/** Says what size is needed, if not even one character of this style fits the window. */
export function whyNoRoom(style: Style, window: Size): string | undefined {
  const { cols, rows } = layOut(style, window).typeface;
  if (cols <= window.cols && rows <= window.rows) return undefined;
  return `one character needs ${cols}x${rows} cells, and the window has ${window.cols}x${window.rows} inside`;
}

// How a BBL device is opened, and what `control` can ask of it. Other functions go on to its window.

import type { ControlFunction } from "../../kernel/calls.ts";
import type { Font } from "./font.ts";
import type { BblTables } from "./tables.ts";
import type { Pixels } from "./typeface.ts";

export interface BblOptions {
  /** 0, 1 or 2, which scale the font by 1, 2 and 3. */
  mode?: number;
  /** Multiplies the scale of every mode, for a screen that is larger than the PC's. */
  zoom?: number;
  pixels?: Pixels;
  font?: Font | Uint8Array;
  /** In place of a mode. */
  fit?: Fit;
  /** In place of a mode and of `pixels`: no grid, but whatever has been written, as large as the window allows. */
  fill?: Fill;
  /** Other commands than the manual's. */
  tables?: BblTables;
}

/** A grid of so many characters, centred and as large as the window allows, whatever its size. */
export interface Fit {
  cols: number;
  rows?: number;
  /** Characters more for which there must be room, so that a text can grow and keep its size. */
  spare?: number;
  /** Rows of the window to leave alone, for captions. */
  above?: number;
  below?: number;
}

/** Of `spare`, `above` and `below`, as in a `Fit`. */
export type Fill = Omit<Fit, "cols" | "rows">;

/** In characters, counted from 0. A scale of 0 means plain text. */
export interface BblInfo {
  cols: number;
  rows: number;
  col: number;
  row: number;
  scale: number;
}

// The commands of the character stream. Where the stream beeps, these fail.

/** FF */
export const BBLCLEAR: ControlFunction = 100;
/** BS */
export const BBLBACK: ControlFunction = 101;
/** CR */
export const BBLRETURN: ControlFunction = 102;
/** LF */
export const BBLFEED: ControlFunction = 103;
/** `(line)`: VT and a digit. */
export const BBLLINE: ControlFunction = 104;
/** `(column)`: HT and a digit. */
export const BBLCOLUMN: ControlFunction = 105;
/** `(mode)`: SO and a digit. */
export const BBLMODE: ControlFunction = 106;

/** `(scale)`: any scale that fits. Like a mode, it clears. */
export const BBLSCALE: ControlFunction = 107;
/** `(fit, text?)`: clears, and shows the text in the same stroke. */
export const BBLFIT: ControlFunction = 108;
export const BBLINFO: ControlFunction<BblInfo> = 109;
/** `(fill, text?)`: clears, and shows the text in the same stroke. */
export const BBLFILL: ControlFunction = 110;

import type { ControlFunction } from "../../kernel/calls.ts";

/** The seven set-up modes of the article's Listing Two. */
export interface VtModes {
  /** LF also returns, and the Enter key sends CR LF. */
  addlf: boolean;
  /** The arrows send their application codes. */
  keymode: boolean;
  insert: boolean;
  autowrap: boolean;
  /** The keypad sends its alternate codes. */
  keypad: boolean;
  /** Rows count from the top of the scrolling region. */
  origin: boolean;
  /** The keyboard is locked. */
  kblock: boolean;
}

/** A mode may also be given as 0 or 1, as in the article. */
export interface VtOptions extends Partial<Record<keyof VtModes, boolean | 0 | 1>> {
  /** What it sends when the host asks with ENQ. */
  answerback?: string;
  cols?: number;
  rows?: number;
}

export interface VtStatus {
  /** Something has come since the flag was last cleared. */
  active: boolean;
  /** All the characters received, and the line feeds and carriage returns among them. */
  chars: number;
  lfs: number;
  crs: number;
}

/** `(row, col, count)`: a string of the image, cut at the row's end. Rows and columns count from 1. */
export const VTREAD: ControlFunction<string> = 300;
/** In origin mode, the row is counted from the top of the scrolling region. */
export const VTCURSOR: ControlFunction<{ row: number; col: number }> = 301;
/** `(changes?)`: returns the status, and then sets any part of it, as with `{ active: false }`. */
export const VTSTATUS: ControlFunction<VtStatus> = 302;
/** `(changes?)`: sets any of the modes, and returns them all. */
export const VTMODES: ControlFunction<VtModes> = 303;
/** `(key)`: presses a character, `Enter`, `Backspace`, `Tab`, `Esc`, `Delete`, an arrow such as `Up`, `PF1` to `PF4`, or a key such as `Keypad7`. */
export const VTKEY: ControlFunction = 304;
/** `(window, view?)`: draws the image in a window, or as much as fits around the cursor. */
export const VTPAINT: ControlFunction = 305;
/** `(version?)`: waits until the image's version is another, and returns that. */
export const VTWAIT: ControlFunction = 306;

/** The image's size, which the host can change to 132 columns. */
export const VTSIZE: ControlFunction<{ cols: number; rows: number }> = 307;

/** Which part of the image a window shows. `VTPAINT` keeps it up to date. */
export interface VtView {
  /** The image's cell at the window's top left, from 0. */
  col: number;
  row: number;
  followsCursor: boolean;
  /** The most that it shows, if that is less than the window. */
  size?: { cols: number; rows: number };
}

/** `(cols, rows)`: pans the handheld by so much. It follows the cursor again once that moves. */
export const LINKSPAN: ControlFunction = 320;

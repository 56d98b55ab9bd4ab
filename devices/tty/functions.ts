// What `control` can ask of the console or a window. The first seven have PC-Xinu's numbers.

import type { ControlFunction } from "../../kernel/calls.ts";
import type { Point, Size } from "../../windows/surface.ts";
import type { Rect } from "../../windows/window.ts";

/** Waits for a character and returns it, leaving it to be read. */
export const TCNEXTC: ControlFunction = 3;
/** Raw mode: keys are queued as they are, without echo. */
export const TCMODER: ControlFunction = 4;
/** Cooked mode: a line can be edited, and is read once it has ended. */
export const TCMODEC: ControlFunction = 5;
/** Cbreak mode: keys are echoed, and read at once. */
export const TCMODEK: ControlFunction = 6;
/** How many characters can be read without waiting. */
export const TCICHARS: ControlFunction = 8;
export const TCECHO: ControlFunction = 9;
export const TCNOECHO: ControlFunction = 10;
/** `(settings)`: changes some of the special characters and mappings, and returns them all. */
export const TCSET: ControlFunction<TtySettings> = 11;
/** `(isHeld)`: does what Ctrl-S and Ctrl-Q do. */
export const TCHOLD: ControlFunction = 12;

// These first wait until all that was written before has been drawn, so Ctrl-S holds them too.

/** Does nothing more than that. */
export const TCDRAIN: ControlFunction = 20;
/** `(col, row)`: moves the cursor, counting from 0 inside the border. */
export const TCCURSOR: ControlFunction = 21;
/** Erases the window and homes the cursor. */
export const TCCLEAR: ControlFunction = 22;
/** `(attributes)`: sets the colours of what is written from now on. */
export const TCATTR: ControlFunction = 23;
/** `(attributes)`: sets the colours of the whole window. */
export const TCCOLOR: ControlFunction = 24;
/** `(col, row, lines, attributes?)`: puts text in place, cut at the edges, and leaves the cursor alone. */
export const TCDRAW: ControlFunction = 25;

/** The size inside the border. */
export const TCSIZE: ControlFunction<Size> = 30;
export const TCINFO: ControlFunction<WindowInfo> = 31;
/** `(title)` */
export const TCTITLE: ControlFunction = 32;
/** `(border)`: moves and resizes the window to a border string. */
export const TCPLACE: ControlFunction = 33;
/** `(isZoomed)` */
export const TCZOOM: ControlFunction = 34;
export const TCRAISE: ControlFunction = 35;
/** Gives the window the keyboard, and raises it. */
export const TCFOCUS: ControlFunction = 36;
/** `(resizes)`: waits until the window's count of resizes is another, and returns that. */
export const TCWAITSIZE: ControlFunction = 37;
/** `(isShown)`: whether the cursor shows when the window has the keyboard. */
export const TCSHOWCURSOR: ControlFunction = 38;
/** `(isWanted)`: a click inside the border is then read as `ESC [ < 0 ; col ; row M`, counting from 1. */
export const TCMOUSE: ControlFunction = 39;

export type InputMode = "raw" | "cbreak" | "cooked";

/** Each string lists the characters that have that meaning; it may be empty. */
export interface TtySettings {
  erase: string;
  kill: string;
  stop: string;
  start: string;
  interrupt: string;
  /** Whether a CR that is typed becomes LF. */
  icrlf: boolean;
  /** Whether CR and LF each start a new line. If not, CR only returns and LF only feeds. */
  ocrlf: boolean;
}

/** `cols` and `rows` are the size inside the border. */
export interface WindowInfo extends Size {
  dev: number;
  /** The sequence number, which tells this window from others that have had its slot. */
  seq: number;
  title: string;
  frame: Rect;
  /** Inside the border, as far as the output has been drawn. */
  cursor: Point;
  /** The characters that are queued and not yet drawn. */
  undrawn: number[];
  hasBorder: boolean;
  /** The PC attribute byte. */
  attr: number;
  hasFocus: boolean;
  isZoomed: boolean;
  isHeld: boolean;
  mode: InputMode;
  /** Counts the changes of the window's size; for the console, those of the screen too. */
  resizes: number;
  /** How much of the screen the user can see at once. */
  visible: Size;
}

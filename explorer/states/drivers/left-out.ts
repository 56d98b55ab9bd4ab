// The fields of our drivers that their models leave out, grouped by the reason why that is safe.

const within = (path: string, ...keys: string[]): string[] => keys.map((key) => `${path}.${key}`);

export const LEFT_OUT: Record<string, string[]> = {
  "is only seen or heard by the user, and no kernel call gives it back": [
    ...["tty.pen", "tty.window.showsCursor", "tty.window.surface.lines", "tty.desk.screen.bells"],
  ],
  "is only shown in the inspector": ["bbl.interpreter.last"],
  "points to something that is hashed in its own place": ["tty.desk.screen.console"],
  "follows from fields that are hashed": [
    "serial.chip.cost",
    ...within("bbl.board.layout", "area", "grid", "origin", "typeface.cols", "typeface.rows", "typeface.glyph"),
  ],
  "is never read": [
    ...within("bbl.window", "attr", "cursor", "frame", "title", "undrawn", "visible"),
    ...within("bbl.window", "hasBorder", "hasFocus", "isHeld", "isZoomed", "mode"),
  ],
  "counts only by its length, because no kernel call gives back its cells": ["tty.window.surface.history"],
  "only numbers the lines, and BBL never uses those numbers": ["bbl.board.text.scrolled"],
};

/** These are left out while "ignores the screen" holds. Of the two queues, the lengths are always hashed. */
export const ONLY_ON_SCREEN: string[] = [
  ...within("tty", "output", "echo", "drawn", "window.title"),
  ...within("tty.window.surface", "blank", "cursor", "scrolled"),
  ...within("bbl.board", "layout", "text.blank", "text.cursor", "text.history", "text.lines"),
];

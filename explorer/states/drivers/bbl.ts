// BBL's part of a state hash. Its text and its cursor are in it only for a program that can tell what they are.

import type { Bbl } from "../../../devices/bbl/driver.ts";
import { ROM } from "../../../devices/bbl/rom.ts";
import { TABLES } from "../../../devices/bbl/tables.ts";
import type { WindowInfo } from "../../../devices/tty/functions.ts";
import { type DriverModel, nothing } from "./model.ts";

export const BBL: DriverModel<Bbl> = {
  state(bbl, seesScreen) {
    const { window, board, interpreter, server } = bbl;
    const { text, layout, changed } = board;
    const values = [...usedByBbl(window), server, ...styleOf(bbl), interpreter.state, interpreter.classes];
    values.push(board.window.cols, board.window.rows, text.cols, text.rows, changed);
    // The scale at which a text fills the window depends on the text.
    if (seesScreen) values.push(layout.typeface.scale, JSON.stringify({ ...text, scrolled: 0 }));
    return values;
  },
  copies: { write: styleOf, putc: styleOf, control: styleOf, read: nothing, getc: nothing },
};

/** All that BBL uses of a window's answer to TCINFO. */
export function usedByBbl({ dev, seq, cols, rows, resizes }: WindowInfo): unknown[] {
  return [dev, seq, cols, rows, resizes];
}

/** A font or a matrix that the program has given is still the program's, which may change it. */
function styleOf({ board: { style }, interpreter: { matrix } }: Bbl): unknown[] {
  const { font, pixels, zoom, size } = style;
  const given = [font.bitmap !== ROM && font.bitmap, matrix !== TABLES.matrix && matrix];
  return [font.width, font.height, pixels, zoom, size, ...given];
}

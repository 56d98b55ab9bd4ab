// The modes that ESC [ ... h sets and ESC [ ... l resets. One that is not here does nothing.

import type { Emulator } from "./emulator.ts";
import type { Image } from "./image.ts";

const WIDE_COLS = 132;

// biome-ignore format: one mode to a line
export const MODES = new Map<string, (vt: Emulator, isOn: boolean) => unknown>(Object.entries({
  2: ({ image }, kblock) => Object.assign(image.modes, { kblock }),
  4: ({ image }, insert) => Object.assign(image.modes, { insert }),
  20: ({ image }, addlf) => Object.assign(image.modes, { addlf }),
  "?1": ({ image }, keymode) => Object.assign(image.modes, { keymode }),
  "?2": (vt, isAnsi) => vt.setVt52(!isAnsi),
  "?3": (vt, isWide) => setColumns(vt.image, isWide ? Math.max(WIDE_COLS, vt.size.cols) : vt.size.cols),
  "?5": (vt, isReversed) => Object.assign(vt, { isReversed }),
  "?6": ({ image }, origin) => { image.modes.origin = origin; image.moveTo(image.home, 0); },
  "?7": ({ image }, autowrap) => Object.assign(image.modes, { autowrap }),
  // Of later terminals: the cursor, and the second screen
  "?25": (vt, showsCursor) => Object.assign(vt, { showsCursor }),
  "?47": ({ image }, isOn) => image.useScreen(isOn),
  "?1047": ({ image }, isOn) => { if (!isOn && image.isSecond) image.eraseRows(0, image.rows); image.useScreen(isOn); },
  "?1048": (vt, isOn) => (isOn ? vt.save() : vt.restore()),
  "?1049": (vt, isOn) => (isOn ? enterSecond(vt) : leaveSecond(vt)),
} satisfies Record<string, (vt: Emulator, isOn: boolean) => unknown>));

export function setRegion(image: Image, top: number, bottom: number): void {
  if (top >= Math.min(bottom, image.rows)) return;
  image.top = top - 1;
  image.bottom = Math.min(bottom, image.rows) - 1;
  image.moveTo(image.home, 0);
}

/** It clears the screen even if the width stays. */
function setColumns(image: Image, cols: number): void {
  image.setColumns(cols);
  image.eraseRows(0, image.rows);
  setRegion(image, 1, image.rows);
  image.moveTo(0, 0);
}

function enterSecond(vt: Emulator): void {
  vt.save();
  vt.image.useScreen(true);
  vt.image.eraseRows(0, vt.image.rows);
}

function leaveSecond(vt: Emulator): void {
  vt.image.useScreen(false);
  vt.restore();
}

// What each control character and sequence does. One that is not here does nothing.

import {
  BACKGROUND,
  BLINK,
  BRIGHT,
  FOREGROUND,
  REVERSE,
  swapRedAndBlue,
  UNDERLINE,
  WHITE_ON_BLACK,
} from "../../windows/attributes.ts";
import type { Emulator } from "./emulator.ts";
import type { VtModes } from "./functions.ts";
import type { Image } from "./image.ts";

/** `n` is the first parameter, where none or 0 means 1. */
type Command = (vt: Emulator, n: number, parameters: number[]) => unknown;

const IDENTITY = "\x1b[?6c";

function lineFeed({ image }: Emulator): void {
  image.index();
  if (image.modes.addlf) image.col = 0;
}

// biome-ignore format: one command to a line
export const CONTROLS: Record<number, (vt: Emulator) => unknown> = {
  7: (vt) => vt.bells++,
  8: ({ image }) => image.moveBy(0, -1),
  9: ({ image }) => image.tab(),
  10: lineFeed,
  11: lineFeed,
  12: lineFeed,
  13: ({ image }) => image.moveTo(image.row, 0),
  14: (vt) => vt.useCharset(1),
  15: (vt) => vt.useCharset(0),
};

// biome-ignore format: one command to a line
export const ESCAPES = new Map<string, (vt: Emulator) => unknown>(Object.entries({
  D: ({ image }) => image.index(),
  E: ({ image }) => { image.index(); image.col = 0; },
  M: ({ image }) => image.reverseIndex(),
  H: ({ image }) => setTab(image, true),
  7: (vt) => vt.save(),
  8: (vt) => vt.restore(),
  "=": ({ image }) => Object.assign(image.modes, { keypad: true }),
  ">": ({ image }) => Object.assign(image.modes, { keypad: false }),
  Z: (vt) => vt.reply(IDENTITY),
  c: (vt) => vt.reset(),
  "#8": ({ image }) => alignmentTest(image),
} satisfies Record<string, (vt: Emulator) => unknown>));

// biome-ignore format: one command to a line
export const SEQUENCES = new Map<string, Command>(Object.entries({
  // The cursor
  A: ({ image }, n) => image.moveBy(-n, 0),
  B: ({ image }, n) => image.moveBy(n, 0),
  C: ({ image }, n) => image.moveBy(0, n),
  D: ({ image }, n) => image.moveBy(0, -n),
  E: ({ image }, n) => image.moveBy(n, -image.cols),
  F: ({ image }, n) => image.moveBy(-n, -image.cols),
  G: ({ image }, n) => image.moveTo(image.row, n - 1),
  d: ({ image }, n) => image.moveTo(image.home + n - 1, image.col),
  H: position,
  f: position,
  s: (vt) => vt.save(),
  u: (vt) => vt.restore(),
  // Erasing and editing
  J: ({ image }, _, [part]) => eraseInDisplay(image, part),
  K: ({ image }, _, [part]) => eraseInLine(image, part),
  L: ({ image }, n) => editLines(image, -n),
  M: ({ image }, n) => editLines(image, n),
  "@": ({ image }, n) => { image.moveBy(0, 0); image.shiftCells(n); },
  P: ({ image }, n) => { image.moveBy(0, 0); image.shiftCells(-n); },
  X: ({ image }, n) => { image.moveBy(0, 0); image.erase(image.row, image.col, image.col + n); },
  S: ({ image }, n) => image.scroll(image.top, n),
  T: ({ image }, n) => image.scroll(image.top, -n),
  // Settings
  r: ({ image }, n, [, bottom]) => setRegion(image, n, bottom || image.rows),
  g: ({ image }, _, [which]) => (which === 3 ? image.tabStops.fill(false) : which === 0 && setTab(image, false)),
  m: ({ image }, _, parameters) => setAttributes(image, parameters),
  h: (vt, _, parameters) => setModes(vt, "", parameters, true),
  l: (vt, _, parameters) => setModes(vt, "", parameters, false),
  "?h": (vt, _, parameters) => setModes(vt, "?", parameters, true),
  "?l": (vt, _, parameters) => setModes(vt, "?", parameters, false),
  // Questions
  c: (vt, _, [which]) => which === 0 && vt.reply(IDENTITY),
  n: (vt, n) => (n === 5 ? vt.reply("\x1b[0n") : n === 6 && vt.reply(`\x1b[${vt.cursor.row};${vt.cursor.col}R`)),
  x: (vt, _, [which = 0]) => which < 2 && vt.reply(`\x1b[${which + 2};1;1;112;112;1;0x`),
} satisfies Record<string, Command>));

function position({ image }: Emulator, row: number, [, col]: number[]): void {
  image.moveTo(image.home + row - 1, (col || 1) - 1);
}

function setTab(image: Image, isSet: boolean): void {
  if (image.col < image.cols) image.tabStops[image.col] = isSet;
}

/** Part 0 is from the cursor on, 1 is up to and with the cursor, and 2 is all. */
function eraseInLine(image: Image, part = 0): void {
  if (part <= 2) image.erase(image.row, part === 0 ? image.col : 0, part === 1 ? image.col + 1 : image.cols);
}

function eraseInDisplay(image: Image, part = 0): void {
  if (part === 0) image.eraseRows(image.row + 1, image.rows);
  if (part === 1) image.eraseRows(0, image.row);
  if (part === 2) image.eraseRows(0, image.rows);
  else eraseInLine(image, part);
}

function editLines(image: Image, count: number): void {
  image.moveBy(0, 0);
  if (image.row < image.top || image.row > image.bottom) return;
  image.scroll(image.row, count);
  image.col = 0;
}

function setRegion(image: Image, top: number, bottom: number): void {
  if (top >= Math.min(bottom, image.rows)) return;
  image.top = top - 1;
  image.bottom = Math.min(bottom, image.rows) - 1;
  image.moveTo(image.home, 0);
}

function alignmentTest(image: Image): void {
  setRegion(image, 1, image.rows);
  for (const line of image.lines) line.fill(0, image.cols, "E", WHITE_ON_BLACK);
}

const MODES: Record<string, keyof VtModes> = {
  2: "kblock",
  4: "insert",
  20: "addlf",
  "?1": "keymode",
  "?6": "origin",
  "?7": "autowrap",
};

function setModes(vt: Emulator, mark: string, parameters: number[], isOn: boolean): void {
  const { image } = vt;
  for (const name of parameters.map((parameter) => mark + parameter)) {
    const mode = MODES[name];
    if (mode) image.modes[mode] = isOn;
    if (mode === "origin") image.moveTo(image.home, 0);
    if (name === "?5") vt.isReversed = isOn;
    if (name === "?25") vt.showsCursor = isOn;
    if (name !== "?3") continue;
    // The change between 80 and 132 columns clears the screen. Our width stays as it is.
    setRegion(image, 1, image.rows);
    image.eraseRows(0, image.rows);
  }
}

/** Each of these turns its bit on, and the same plus 20 turns it off. For bold that is 22. */
const STYLES: Record<number, number> = { 1: BRIGHT, 4: UNDERLINE, 5: BLINK, 7: REVERSE };

function setAttributes(image: Image, parameters: number[]): void {
  let { attr } = image;
  for (let index = 0; index < parameters.length; index++) {
    const code = parameters[index] as number;
    const colour = code % 10 === 9 ? undefined : swapRedAndBlue(code % 10);
    // The colours of later terminals are not shown, but their numbers must not be taken for attributes.
    if (code === 38 || code === 48 || code === 58) index += parameters[index + 1] === 2 ? 4 : 2;
    else if (code === 0) attr = WHITE_ON_BLACK;
    else if (code < 20) attr |= STYLES[code] ?? 0;
    else if (code < 30) attr &= ~(code === 22 ? BRIGHT : (STYLES[code - 20] ?? 0));
    else if (code < 40 || (code >= 90 && code < 98)) attr = (attr & ~FOREGROUND) | (colour ?? WHITE_ON_BLACK);
    else if (code < 50 || (code >= 100 && code < 108)) attr = (attr & ~BACKGROUND) | ((colour ?? 0) << 4);
  }
  image.attr = attr;
}

// What each control character and sequence does. One that is not here does nothing.

import { WHITE_ON_BLACK } from "../../windows/attributes.ts";
import { setAttributes } from "./attributes.ts";
import type { Emulator } from "./emulator.ts";
import type { Image } from "./image.ts";
import { MODES, setRegion } from "./modes.ts";

/** `n` is the first parameter, where none or 0 means 1. */
type Command = (vt: Emulator, n: number, parameters: number[]) => unknown;

const IDENTITY = "\x1b[?6c";

function lineFeed({ image }: Emulator): void {
  image.index();
  if (image.modes.addlf) image.col = 0;
}

// biome-ignore format: one command to a line
export const CONTROLS: Record<number, (vt: Emulator) => unknown> = {
  5: (vt) => vt.reply(vt.answerback),
  7: (vt) => vt.bells++,
  8: ({ image }) => image.moveBy(0, -1),
  9: ({ image }) => image.tab(1),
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
  // The top and the bottom of a line of double height; single width, and double
  "#3": ({ image }) => image.setDoubled(true),
  "#4": ({ image }) => image.setDoubled(true),
  "#5": ({ image }) => image.setDoubled(false),
  "#6": ({ image }) => image.setDoubled(true),
  "#8": ({ image }) => alignmentTest(image),
  // G2 and G3: for one character, and until further notice
  N: (vt) => vt.useCharset(2, "once"),
  O: (vt) => vt.useCharset(3, "once"),
  n: (vt) => vt.useCharset(2),
  o: (vt) => vt.useCharset(3),
} satisfies Record<string, (vt: Emulator) => unknown>));

/** In VT52 mode these are all that there is. `place` is the row and the column after a Y, from 0. */
// biome-ignore format: one command to a line
export const VT52 = new Map<string, (vt: Emulator, place: number[]) => unknown>(Object.entries({
  A: ({ image }) => image.moveBy(-1, 0),
  B: ({ image }) => image.moveBy(1, 0),
  C: ({ image }) => image.moveBy(0, 1),
  D: ({ image }) => image.moveBy(0, -1),
  F: (vt) => Object.assign(vt, { hasVt52Graphics: true }),
  G: (vt) => Object.assign(vt, { hasVt52Graphics: false }),
  H: ({ image }) => image.moveTo(0, 0),
  I: ({ image }) => image.reverseIndex(),
  J: ({ image }) => eraseInDisplay(image),
  K: ({ image }) => eraseInLine(image),
  Y: ({ image }, [row = 0, col = 0]) => image.moveTo(row < image.rows ? row : image.row, col),
  Z: (vt) => vt.reply("\x1b/Z"),
  "=": ({ image }) => Object.assign(image.modes, { keypad: true }),
  ">": ({ image }) => Object.assign(image.modes, { keypad: false }),
  "<": (vt) => vt.setVt52(false),
} satisfies Record<string, (vt: Emulator, place: number[]) => unknown>));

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
  "`": ({ image }, n) => image.moveTo(image.row, n - 1),
  a: ({ image }, n) => image.moveBy(0, n),
  e: ({ image }, n) => image.moveTo(image.row + n, image.col),
  I: ({ image }, n) => image.tab(n),
  Z: ({ image }, n) => { image.moveBy(0, 0); image.tab(-n); },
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
  b: (vt, n) => vt.repeat(n),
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
  x: (vt, _, [which = 0]) => which < 2 && reportLine(vt, which + 2),
} satisfies Record<string, Command>));

function position({ image }: Emulator, row: number, [, col]: number[]): void {
  image.moveTo(image.home + row - 1, (col || 1) - 1);
}

function setTab(image: Image, isSet: boolean): void {
  if (image.col < image.width) image.tabStops[image.col] = isSet;
}

/** Part 0 is from the cursor on, 1 is up to and with the cursor, and 2 is all. A wrap that was due is called off. */
function eraseInLine(image: Image, part = 0): void {
  if (part > 2) return;
  image.col = Math.min(image.col, image.width - 1);
  image.erase(image.row, part === 0 ? image.col : 0, part === 1 ? image.col + 1 : image.cols);
}

function eraseInDisplay(image: Image, part = 0): void {
  if (part === 0) image.eraseRows(image.row + Number(image.col > 0), image.rows);
  if (part === 1) image.eraseRows(0, image.row);
  if (part === 2) image.eraseRows(0, image.rows);
  eraseInLine(image, part);
}

function editLines(image: Image, count: number): void {
  image.moveBy(0, 0);
  if (image.row < image.top || image.row > image.bottom) return;
  image.scroll(image.row, count);
  image.col = 0;
}

function alignmentTest(image: Image): void {
  setRegion(image, 1, image.rows);
  image.eraseRows(0, image.rows);
  for (const line of image.lines) line.fill(0, image.cols, "E", WHITE_ON_BLACK);
}

function setModes(vt: Emulator, mark: string, parameters: number[], isOn: boolean): void {
  for (const parameter of parameters) MODES.get(mark + parameter)?.(vt, isOn);
}

/** The report's codes are places in this list, times 8. A VT100's ends at 19,200. */
const BAUDS = [
  50, 75, 110, 134, 150, 200, 300, 600, 1200, 1800, 2000, 2400, 3600, 4800, 9600, 19_200, 38_400, 57_600, 76_800,
  115_200, 230_400,
];
const PARITIES = { none: 1, odd: 4, even: 5 };

function reportLine(vt: Emulator, kind: number): void {
  const { baud, parity, dataBits } = vt.line;
  const speed =
    8 *
    Math.max(
      0,
      BAUDS.findLastIndex((each) => each <= baud),
    );
  vt.reply(`\x1b[${kind};${PARITIES[parity]};${dataBits === 8 ? 1 : 2};${speed};${speed};1;0x`);
}

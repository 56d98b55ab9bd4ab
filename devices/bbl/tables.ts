// BBL's commands, as the two tables of its manual. A new command needs only new entries here.

export const STATES = ["ready", "after VT", "after HT", "after SO", "after DLE"] as const;
export const CLASSES = ["char", "digit", "move", "HT", "VT", "SO", "DLE"] as const;

export const BS = 0x08;
const HT = 0x09;
export const LF = 0x0a;
const VT = 0x0b;
export const FF = 0x0c;
export const CR = 0x0d;
const SO = 0x0e;
const DLE = 0x10;
export const ZERO = 0x30;

/** The characters of each class. All that are not listed are in class 0. */
const MEMBERS: number[][] = [
  [],
  Array.from({ length: 10 }, (_, digit) => ZERO + digit),
  [FF, BS, CR, LF],
  [HT],
  [VT],
  [SO],
  [DLE],
];

export const ACTION_NAMES = ["Emit", "Act", "Noop", "beep", "VPos", "HPos", "SetMode"] as const;
export type Action = (typeof ACTION_NAMES)[number];

/**
 * For each state and class, the action and the next state. The manual prints SetMode under SO; its
 * prose says that it belongs under digit. The last row and column are the escape that it suggests.
 */
// biome-ignore format: a matrix
const MATRIX: [Action, number][][] = [
  // char       digit           move         HT           VT           SO           DLE
  [["Emit", 0], ["Emit", 0],    ["Act", 0],  ["Noop", 2], ["Noop", 1], ["Noop", 3], ["Noop", 4]], // ready
  [["beep", 0], ["VPos", 0],    ["beep", 0], ["beep", 0], ["beep", 0], ["beep", 0], ["beep", 0]], // after VT
  [["beep", 0], ["HPos", 0],    ["beep", 0], ["beep", 0], ["beep", 0], ["beep", 0], ["beep", 0]], // after HT
  [["beep", 0], ["SetMode", 0], ["beep", 0], ["beep", 0], ["beep", 0], ["beep", 0], ["beep", 0]], // after SO
  [["Emit", 0], ["Emit", 0],    ["Emit", 0], ["Emit", 0], ["Emit", 0], ["Emit", 0], ["Emit", 0]], // after DLE
];

export interface BblTables {
  /** For each class, its characters. */
  classes: number[][];
  /** For each state and class, the action and the next state. */
  matrix: [Action, number][][];
}

export const TABLES: BblTables = { classes: MEMBERS, matrix: MATRIX };

/** The token class table, two characters to a byte: the even one in the left nibble. */
export function packClasses(classes: number[][]): Uint8Array {
  const packed = new Uint8Array(128);
  for (const [tokenClass, codes] of classes.entries()) {
    for (const code of codes) packed[code >> 1] = (packed[code >> 1] as number) | (tokenClass << (code & 1 ? 0 : 4));
  }
  return packed;
}

export function classOf(packed: Uint8Array, code: number): number {
  return ((packed[code >> 1] ?? 0) >> (code & 1 ? 0 : 4)) & 0xf;
}

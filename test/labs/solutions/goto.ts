import type { BblTables } from "xinuwin";

// biome-ignore format: a matrix
export const tables: BblTables = {
  classes: [
    [], // char: all that are not listed
    [0x30, 0x31, 0x32, 0x33, 0x34, 0x35, 0x36, 0x37, 0x38, 0x39], // digit
    [0x0c, 0x08, 0x0d, 0x0a], // move: FF, BS, CR, LF
    [0x09], // HT
    [0x0b], // VT
    [0x0e], // SO
    [0x10], // DLE
    [0x0f], // SI
  ],
  matrix: [
    // char       digit           move         HT           VT           SO           DLE          SI
    [["Emit", 0], ["Emit", 0],    ["Act", 0],  ["Noop", 2], ["Noop", 1], ["Noop", 3], ["Noop", 4], ["Noop", 5]], // 0: ready
    [["beep", 0], ["VPos", 0],    ["beep", 0], ["beep", 0], ["beep", 0], ["beep", 0], ["beep", 0], ["beep", 0]], // 1: after VT
    [["beep", 0], ["HPos", 0],    ["beep", 0], ["beep", 0], ["beep", 0], ["beep", 0], ["beep", 0], ["beep", 0]], // 2: after HT
    [["beep", 0], ["SetMode", 0], ["beep", 0], ["beep", 0], ["beep", 0], ["beep", 0], ["beep", 0], ["beep", 0]], // 3: after SO
    [["Emit", 0], ["Emit", 0],    ["Emit", 0], ["Emit", 0], ["Emit", 0], ["Emit", 0], ["Emit", 0], ["Emit", 0]], // 4: after DLE
    [["beep", 0], ["VPos", 2],    ["beep", 0], ["beep", 0], ["beep", 0], ["beep", 0], ["beep", 0], ["beep", 0]], // 5: after SI
  ],
};

const beep = ["beep", 0];
const emit = ["Emit", 0];
const digitOnly = (cell) => [beep, cell, beep, beep, beep, beep, beep, beep];

export const tables = {
  classes: [[], [48, 49, 50, 51, 52, 53, 54, 55, 56, 57], [12, 8, 13, 10], [9], [11], [14], [16], [15]],
  matrix: [
    [emit, emit, ["Act", 0], ["Noop", 2], ["Noop", 1], ["Noop", 3], ["Noop", 4], ["Noop", 5]],
    digitOnly(["VPos", 0]),
    digitOnly(["HPos", 0]),
    digitOnly(["SetMode", 0]),
    [emit, emit, emit, emit, emit, emit, emit, emit],
    digitOnly(["VPos", 2]),
  ],
};

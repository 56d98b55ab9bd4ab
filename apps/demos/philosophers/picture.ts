// The table as a picture: a round table if there is room, a line for each philosopher, and what it all means.

import { explanation, type Size } from "../display.ts";
import type { Seat, Table } from "./table.ts";

export interface Label {
  col: number;
  row: number;
  text: string;
  colours: string;
}

/** A fork has the colour of the philosopher who holds it. */
const COLOURS = ["cyn", "yel", "grn", "mag", "wht"];
const ALARM = "+wht/red";
const FACES = { thinks: "(-.-)", waits: "(o_o)", reaches: "(^_^)", eats: "(^O^)" };
/** The widths of the list in full and in short, and the least that the round table needs. */
const [LONG_LIST, SHORT_LIST] = [52, 34];
const ROUND = { cols: 32, rows: 9 };

const WHY = {
  lower: [
    "All take the lower-numbered fork (Ψ) first: no circle can form.",
    "Lower-numbered fork first: no circle of waiting.",
    "Lower fork first",
  ],
  left: ["Each takes the left fork (Ψ) first. What if all five do so at once?", "Left fork first"],
  deadlock: [
    "DEADLOCK: each holds the left fork and waits for the right one, which a neighbour holds. Nobody will eat again.",
    "DEADLOCK: each holds one fork and waits for the next.",
    "DEADLOCK",
  ],
};
const OFFER = {
  lower: [": take the left fork first, and deadlock", ": deadlock"],
  left: [": start again, lower-numbered fork first", ": go back"],
};

/** `keys` is what the user must press to change the order. */
export function picture(table: Table, { cols, rows }: Size, keys: string): Label[] {
  const offers = OFFER[table.order].flatMap((offer) => [`Press ${keys}${offer}`, keys + offer]);
  const spare = rows - table.seats.length;
  const why = explanation(WHY[table.isDeadlocked ? "deadlock" : table.order], cols, Math.min(2, spare - 1));
  const offer = explanation(offers, cols, Math.min(1, spare));
  // The room for words does not depend on them, so that the table stays where it is.
  const above = rows - Math.max(0, Math.min(spare > 12 ? 4 : 3, spare));
  const words = [
    ...why.map((line, index) =>
      centred(cols / 2, rows - 1 - why.length + index, line, table.isDeadlocked ? ALARM : "+wht"),
    ),
    ...offer.map((line) => centred(cols / 2, rows - 1, line, "-wht")),
  ];

  const isRound = above >= ROUND.rows && cols >= ROUND.cols + SHORT_LIST;
  const roundCols = isRound
    ? Math.min(Math.max(ROUND.cols, Math.round(above * 3.2)), Math.max(cols - LONG_LIST - 2, (cols >> 1) - 1))
    : 0;
  const room = cols - roundCols;
  const width = room >= LONG_LIST ? LONG_LIST : Math.min(room, SHORT_LIST);
  const margin = (room - width) >> 1;
  const step = above >= ROUND.rows ? 2 : 1;
  const top = Math.max(0, (above - 1 - step * (table.seats.length - 1)) >> 1);
  const list = table.seats.map((seat, index) => ({
    col: roundCols + margin + (isRound ? margin >> 1 : 0),
    row: top + step * index,
    text: lineOf(table, seat, width),
    colours: table.isDeadlocked && !isRound ? ALARM : colourOf(seat),
  }));
  const round = isRound ? roundTable(table, { cols: roundCols, rows: above }) : [];
  return [...round.map((label) => ({ ...label, col: label.col + (margin >> 1) })), ...list, ...words];
}

function lineOf(table: Table, seat: Seat, width: number): string {
  const held = [seat.left, seat.right].filter((fork) => table.holders[fork] === seat);
  const forks = held.map((fork) => `Ψ${fork}`).join("");
  const blocker = table.blockerOf(seat)?.name;
  const [name, meals] = [seat.name.padEnd(6), `ate ${seat.meals}`];
  if (width >= LONG_LIST) {
    const doing = blocker ? `waits for Ψ${seat.wants}, which ${blocker} has` : seat.state;
    return `${name}${(forks && `has ${forks}`).padEnd(9)}${doing.padEnd(30)}${meals}`;
  }
  const doing = blocker ? `waits for ${blocker}` : seat.state;
  if (width >= SHORT_LIST) return `${name}${forks.padEnd(5)}${doing.padEnd(16)}${meals}`;
  return `${name}${forks.padEnd(5)}${blocker ? `→ ${blocker}` : doing}`;
}

/** A free fork lies between two seats, and a held one beside its holder's face. */
function roundTable(table: Table, { cols, rows }: Size): Label[] {
  const height = Math.min(rows, Math.round(cols / 3.2));
  /** `turn` counts seats from the top, and `out` is 1 at the seats. */
  function at(turn: number, out: number): [number, number] {
    const angle = (2 * Math.PI * turn) / table.seats.length;
    const [across, down] = [(cols - 10) / 2, (height - 2) / 1.81];
    return [cols / 2 - across * out * Math.sin(angle), (rows - height) / 2 + down * (1 - out * Math.cos(angle))];
  }
  const cloth = table.isDeadlocked ? "+red" : "+blu";
  const labels: Label[] = [];
  const [[middle, top], [, bottom], [edge]] = [at(0, 0.62), at(2.5, 0.62), at(1.25, 0.58)];
  const [first, last] = [Math.max(Math.round(top), Math.round(at(0, 1)[1]) + 2), Math.round(bottom)];
  for (let row = first; row <= last; row++) {
    const fromMiddle = (2 * row - first - last) / (last - first + 1);
    const half = Math.round((middle - edge) * Math.sqrt(1 - fromMiddle ** 2));
    labels.push(centred(middle, row, "░".repeat(2 * half), cloth));
  }
  if (table.isDeadlocked) labels.push(centred(middle, (first + last) >> 1, " DEADLOCK ", ALARM));

  for (const seat of table.seats) {
    const [col, row] = at(seat.left, 1);
    // Seen from above, the next seat is on the right hand of one who faces the table.
    const sides = [seat.left, seat.right].sort((a, b) => at(a - 0.5, 1)[0] - at(b - 0.5, 1)[0]);
    const [west, east] = sides.map((fork) => (table.holders[fork] === seat ? `Ψ${fork}` : "  "));
    labels.push(centred(col, row, `${west}${FACES[seat.state]}${east}`, colourOf(seat)));
    labels.push(centred(col, row + 1, seat.name, colourOf(seat)));
    if (!table.holders[seat.left]) labels.push(centred(...at(seat.left - 0.5, 0.92), `Ψ${seat.left}`, "-wht"));
  }
  return labels;
}

function colourOf(seat: Seat): string {
  return `+${COLOURS[seat.left]}`;
}

function centred(col: number, row: number, text: string, colours: string): Label {
  return { col: Math.max(0, Math.round(col - text.length / 2)), row: Math.round(row), text, colours };
}

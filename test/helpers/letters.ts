// Reads big letters back off a screen, from the font alone and without the driver's drawing code.

import { ROM } from "../../devices/bbl/rom.ts";
import { CP437 } from "../../windows/cp437.ts";

function pixelsOf(lines) {
  return lines.flatMap((line) => ["█▀", "█▄"].map((lit) => [...line].map((char) => lit.includes(char))));
}

/** The characters of a grid whose top left is the cell `col`, `row`, in half-block pixels. `¿` marks a smudge. */
export function readGrid(lines, { col = 0, row = 0, cols, rows = 1, scale = 1 }) {
  const pixels = pixelsOf(lines);
  const charAt = (left, top) => {
    const matches = (code) =>
      [...Array(64 * scale * scale).keys()].every((index) => {
        const [x, y] = [index % (8 * scale), Math.floor(index / (8 * scale))];
        const isLit = ROM[code * 8 + Math.floor(y / scale)] & (0x80 >> Math.floor(x / scale));
        return Boolean(pixels[top + y]?.[left + x]) === Boolean(isLit);
      });
    return CP437[[0x20, ...Array(256).keys()].find(matches)] ?? "¿";
  };
  return Array.from({ length: rows }, (_, line) =>
    Array.from({ length: cols }, (_, index) => charAt(col + index * 8 * scale, 2 * row + line * 8 * scale))
      .join("")
      .trimEnd(),
  );
}

/** The scale at which `text` stands somewhere on the screen in half-block letters, or 0. */
export function scaleOf(lines, text) {
  const pixels = pixelsOf(lines).map((row) => row.map(Number).join(""));
  const codes = [...text].map((char) => CP437.indexOf(char));
  for (let scale = 1; scale <= 12; scale++) {
    const wanted = Array.from({ length: 8 * scale }, (_, y) =>
      codes.map((code) => ROM[code * 8 + Math.floor(y / scale)].toString(2).padStart(8, "0")).join(""),
    ).map((bits) => bits.replace(/./g, (bit) => bit.repeat(scale)));
    const width = wanted[0].length;
    for (let top = 0; top + wanted.length <= pixels.length; top += 2) {
      for (let left = 0; left < pixels[top].length + width; left++) {
        if (wanted.every((bits, y) => pixels[top + y].slice(left, left + width).padEnd(width, "0") === bits))
          return scale;
      }
    }
  }
  return 0;
}

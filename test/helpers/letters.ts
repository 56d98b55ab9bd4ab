// Reads big letters back off a screen, from the font alone and without the driver's drawing code.

import { encode } from "../../devices/bbl/charset.ts";
import { drawSetting } from "../../devices/bbl/fill.ts";
import { ROM_FONT } from "../../devices/bbl/font.ts";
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

const QUADRANTS = " ▘▝▀▖▌▞▛▗▚▐▜▄▙▟█";

/** The lit quarters of the cells, as rows of `#` and blanks. Rows with anything but blocks in them count as empty. */
export function dotsOf(lines) {
  const bitsOf = (line) => [...line].map((char) => Math.max(0, QUADRANTS.indexOf(char)));
  return lines.flatMap((line) =>
    [0, 2].map((shift) =>
      bitsOf(/[▁▂▃▅▆▇]/.test(line) ? "" : line)
        .map((bits) => ["  ", "# ", " #", "##"][(bits >> shift) & 3])
        .join(""),
    ),
  );
}

/** The smallest rectangle of dots that has all the ink. */
export function inkOf(lines) {
  const dots = dotsOf(lines).map((row) => row.trimEnd());
  const rows = dots.slice(dots.findIndex(Boolean), dots.findLastIndex(Boolean) + 1);
  const left = Math.min(...rows.filter(Boolean).map((row) => row.indexOf("#")));
  return rows.map((row) => row.slice(left));
}

const widthOf = (rows) => Math.max(...rows.map((row) => row.length));

/** How many rows high `text` is, if it is all the big letters that these lines have, as `fill` draws them; or else 0. */
export function heightOf(lines, text) {
  const seen = inkOf(lines);
  const codes = text.split("\n").map((line) => encode(line, true).map((code) => (code >= 0x200 ? code : code & 0xff)));
  const size = { cols: widthOf(lines) + 4, rows: lines.length };
  for (let down = 1; seen.length > 0 && 2 * down <= seen.length; down += 0.5) {
    if (8 * down * codes.length + 2 < seen.length) continue;
    for (const bottom of [7, 8]) {
      for (let across = down; across <= 2 * down; across += 0.5) {
        const drawn = inkOf(drawSetting(ROM_FONT, { lines: codes, across, down, top: 0, bottom }, size));
        if (drawn.join() === seen.join()) return seen.length / 2;
        // Drawing is slow, and wider letters would be no nearer.
        if (drawn.length !== seen.length || widthOf(drawn) >= widthOf(seen)) break;
      }
    }
  }
  return 0;
}

/** What is inside the bordered window that has this in its title. */
export function windowOf(lines, title) {
  const top = lines.findIndex((line) => line.includes(title));
  const at = lines[top]?.indexOf(title) ?? 0;
  const [left, right] = [lines[top]?.lastIndexOf("╔", at), lines[top]?.indexOf("╗", at)];
  const below = lines.slice(top + 1);
  return below
    .slice(
      0,
      below.findIndex((line) => line[left] !== "║"),
    )
    .map((line) => line.slice(left + 1, right));
}

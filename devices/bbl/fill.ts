// The picture of a text that fills its window.

import { wrapText } from "../../windows/characters.ts";
import type { Size } from "../../windows/surface.ts";
import { charOf } from "./charset.ts";
import { type Font, isLit } from "./font.ts";
import { DENSITIES } from "./typeface.ts";
import { gapOf, inkOf, type Setting, widthOf } from "./typeset.ts";

/** Each line is centred. A glyph starts on a whole dot, so that it looks the same wherever it stands. */
export function drawSetting(font: Font, { lines, across, down, top, bottom }: Setting, { cols, rows }: Size): string[] {
  const dots = Array.from({ length: 2 * rows }, () => new Uint8Array(2 * cols));
  const pitch = Math.ceil((bottom - top) * down) + Math.floor(gapOf(font) * down);
  const height = lines.length * pitch - Math.floor(gapOf(font) * down);
  /** Where it can, the text starts at the edge of a cell, and so needs fewer part blocks. */
  const marginOf = (spare: number): number => 2 * Math.max(0, Math.min(Math.round(spare / 4), Math.floor(spare / 2)));

  for (const [nth, codes] of lines.entries()) {
    const y0 = marginOf(2 * rows - height) + nth * pitch;
    const x0 = marginOf(2 * cols - Math.ceil(widthOf(font, codes) * across));
    let pen = 0;
    for (const code of codes) {
      const { left, advance } = inkOf(font, code);
      const start = x0 + Math.floor(pen * across);
      for (let y = top; y < bottom; y++) {
        for (const line of dots.slice(y0 + Math.round((y - top) * down), y0 + Math.round((y - top + 1) * down))) {
          for (let x = Math.max(0, -left); x < advance; x++)
            if (isLit(font, code, left + x, y))
              line.fill(1, start + Math.floor(x * across), start + Math.floor((x + 1) * across));
        }
      }
      pen += advance;
    }
  }

  return Array.from({ length: rows }, (_, row) => {
    const [upper = [], lower = []] = dots.slice(2 * row, 2 * row + 2);
    const pairOf = (line: ArrayLike<number>, col: number): number =>
      (line[2 * col] ?? 0) + 2 * (line[2 * col + 1] ?? 0);
    return Array.from({ length: cols }, (_, col) =>
      DENSITIES.quad.char(pairOf(upper, col) + 4 * pairOf(lower, col)),
    ).join("");
  });
}

/** For when not even the smallest big letters fit. */
export function drawPlain(paragraphs: number[][], { cols, rows }: Size): string[] {
  const lines = paragraphs.flatMap((codes) => wrapText(codes.map(charOf).join("").trim(), cols)).slice(0, rows);
  const above = (rows - lines.length) >> 1;
  return Array.from({ length: rows }, (_, row) => {
    const line = lines[row - above] ?? "";
    return line.padStart((cols + line.length) >> 1).padEnd(cols);
  });
}

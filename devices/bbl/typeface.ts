// From a font's pixels to a terminal's block characters.

import type { Size } from "../../windows/surface.ts";
import { charOf } from "./charset.ts";
import { type Font, isLit } from "./font.ts";

/** How many of the font's pixels share a cell: 1, 1x2 (which makes them square), 2x2 or 2x4. */
export type Pixels = "full" | "half" | "quad" | "braille";

/** The bit that each pixel of a cell stands for, row by row, and the character for a sum of bits. */
export const DENSITIES: Record<Pixels, { bits: number[][]; char(bits: number): string }> = {
  full: { bits: [[1]], char: (bits) => " █".charAt(bits) },
  half: { bits: [[1], [2]], char: (bits) => " ▀▄█".charAt(bits) },
  // biome-ignore format: the rows of one cell
  quad: { bits: [[1, 2], [4, 8]], char: (bits) => " ▘▝▀▖▌▞▛▗▚▐▜▄▙▟█".charAt(bits) },
  // biome-ignore format: the rows of one cell
  braille: { bits: [[1, 8], [2, 16], [4, 32], [64, 128]], char: (bits) => (bits ? String.fromCharCode(0x2800 + bits) : " ") },
};

/** A way to draw characters. Each takes `cols` by `rows` cells. */
export interface Typeface extends Size {
  scale: number;
  glyph(code: number): string[];
}

/** For when no big letter will fit. */
export const PLAIN: Typeface = { cols: 1, rows: 1, scale: 0, glyph: (code) => [charOf(code)] };

export function makeTypeface(font: Font, pixels: Pixels, scale: number): Typeface {
  const { bits, char } = DENSITIES[pixels];
  const [across, down] = [bits[0]?.length ?? 1, bits.length];
  const cols = Math.ceil((font.width * scale) / across);
  const rows = Math.ceil((font.height * scale) / down);

  function cell(code: number, col: number, row: number): string {
    let sum = 0;
    for (const [y, rowBits] of bits.entries()) {
      for (const [x, bit] of rowBits.entries()) {
        if (isLit(font, code, Math.floor((col * across + x) / scale), Math.floor((row * down + y) / scale))) sum += bit;
      }
    }
    return char(sum);
  }

  const drawn: string[][] = [];
  function glyph(code: number): string[] {
    drawn[code] ??= Array.from({ length: rows }, (_, row) =>
      Array.from({ length: cols }, (_, col) => cell(code, col, row)).join(""),
    );
    return drawn[code];
  }
  return { cols, rows, scale, glyph };
}

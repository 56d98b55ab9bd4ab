import { isWhole } from "../../kernel/validate.ts";
import { EXTRA, isExtraLit } from "./extras.ts";
import { ROM } from "./rom.ts";

export const GLYPHS = 256;
export const MAX_GLYPH_SIZE = 32;

/** 256 glyphs in the order of code page 437. Each row is padded to whole bytes, high bit leftmost. */
export interface Font {
  width: number;
  height: number;
  bitmap: Uint8Array;
}

export const ROM_FONT: Font = { width: 8, height: 8, bitmap: ROM };

export function bytesPerGlyph(width: number, height: number): number {
  return Math.ceil(width / 8) * height;
}

/** Takes a `Font`, or the bytes of a ROM that is 8 pixels wide. Returns the reason if it is neither. */
export function toFont(given: unknown): Font | string {
  const isRom = given instanceof Uint8Array;
  const { width, height, bitmap } = isRom ? { width: 8, height: given.length / GLYPHS, bitmap: given } : Object(given);
  const isSized = isWhole(width, 1, MAX_GLYPH_SIZE) && isWhole(height, 1, MAX_GLYPH_SIZE);
  if (isSized && bitmap instanceof Uint8Array && bitmap.length === GLYPHS * bytesPerGlyph(width, height)) {
    return { width, height, bitmap };
  }
  return `a font is { width, height, bitmap } with ${GLYPHS} glyphs of up to ${MAX_GLYPH_SIZE}x${MAX_GLYPH_SIZE}`;
}

export function isLit({ width, height, bitmap }: Font, code: number, x: number, y: number): boolean {
  if (x >= width || y >= height) return false;
  if (code >= EXTRA) return isExtraLit(code, Math.floor((8 * x) / width), Math.floor((8 * y) / height));
  const byte = bitmap[(code * height + y) * Math.ceil(width / 8) + (x >> 3)] ?? 0;
  return (byte & (0x80 >> (x & 7))) !== 0;
}

// Font files: the Linux console's PSF1 and PSF2, gzipped or not, and raw dumps of 8-wide ROMs.

import { gunzipSync } from "node:zlib";
import { encode } from "../../../devices/bbl/charset.ts";
import { bytesPerGlyph, type Font, GLYPHS, MAX_GLYPH_SIZE } from "../../../devices/bbl/font.ts";
import { UsageError } from "../../../diagnosis/errors.ts";
import { CP437 } from "../../../windows/cp437.ts";
import { MB, readBytes } from "../files.ts";

const MAX_FONT_SIZE = 4 * MB;

const GZIP = 0x1f8b;
const PSF1 = 0x3604;
const PSF2 = 0x72b54a86;
/** The PC's BIOS has only the first 128 characters of its 8x8 font. */
const BIOS_ROM_SIZE = 1024;

/** Where a file's glyphs are. `table` gives the characters that each one stands for. */
interface Shape {
  width: number;
  height: number;
  count: number;
  start: number;
  table?: (bytes: Buffer) => string[];
}

export function loadFont(path: string): Font {
  const font = parseFont(readBytes(path, MAX_FONT_SIZE));
  if (typeof font === "string") throw new UsageError(`cannot use ${path} as a font: ${font}`);
  return font;
}

/** Returns the reason if the bytes are not a font. */
export function parseFont(file: Buffer): Font | string {
  const bytes = file.length >= 2 && file.readUInt16BE() === GZIP ? unzip(file) : file;
  if (typeof bytes === "string") return bytes;
  const shape = shapeOf(bytes);
  if (typeof shape === "string") return shape;
  const { width, height, count, start } = shape;
  if (Math.min(width, height, count) < 1) return "its header gives a size of 0";
  if (Math.max(width, height) > MAX_GLYPH_SIZE)
    return `its glyphs are ${width}x${height}, and the limit is ${MAX_GLYPH_SIZE}x${MAX_GLYPH_SIZE}`;
  const size = bytesPerGlyph(width, height);
  const end = start + count * size;
  if (end > bytes.length) return `it is cut short: ${count} glyphs need ${end} bytes, and it has ${bytes.length}`;

  const table = shape.table?.(bytes.subarray(end)).slice(0, count);
  if (table && table.length < count) return "its table of characters is cut short";
  const bitmap = new Uint8Array(GLYPHS * size);
  for (const [code, glyph] of (table ? arrange(table) : [...Array(Math.min(count, GLYPHS)).keys()]).entries()) {
    if (glyph !== undefined) bitmap.set(bytes.subarray(start + glyph * size, start + (glyph + 1) * size), code * size);
  }
  return { width, height, bitmap };
}

function unzip(file: Buffer): Buffer | string {
  try {
    return gunzipSync(file, { maxOutputLength: MAX_FONT_SIZE });
  } catch (error) {
    return error instanceof RangeError
      ? `unzipped, it is larger than the limit of ${MAX_FONT_SIZE / MB} MB`
      : "its gzip data is broken";
  }
}

function shapeOf(bytes: Buffer): Shape | string {
  if (bytes.length >= 4 && bytes.readUInt16BE() === PSF1) {
    const [, , mode = 0, height = 0] = bytes;
    // Each glyph's characters, then any sequences, which start with FFFE; FFFF ends its entry.
    const table = (rest: Buffer): string[] => entries(rest.toString("utf16le"), "\uffff", "\ufffe");
    return { width: 8, height, count: mode & 1 ? 512 : 256, start: 4, table: mode & 6 ? table : undefined };
  }
  if (bytes.length >= 4 && bytes.readUInt32BE() === PSF2) {
    if (bytes.length < 32) return "its header is cut short";
    const [start = 0, flags = 0, count = 0, size, height = 0, width = 0] = [8, 12, 16, 20, 24, 28].map((at) =>
      bytes.readUInt32LE(at),
    );
    if (start < 32 || size !== bytesPerGlyph(width, height)) return "the sizes in its header do not agree";
    const table = (rest: Buffer): string[] =>
      entries(rest.toString("latin1"), "\xff", "\xfe").map((entry) => Buffer.from(entry, "latin1").toString());
    return { width, height, count, start, table: flags & 1 ? table : undefined };
  }
  const count = bytes.length === BIOS_ROM_SIZE ? 128 : GLYPHS;
  const height = bytes.length / count;
  const isRom = Number.isInteger(height) && height >= 1 && height <= MAX_GLYPH_SIZE;
  return isRom
    ? { width: 8, height, count, start: 0 }
    : `it is neither PSF nor a ROM dump of 256 glyphs, 8 wide and up to ${MAX_GLYPH_SIZE} high`;
}

function entries(text: string, end: string, sequence: string): string[] {
  return text
    .split(end)
    .slice(0, -1)
    .map((entry) => entry.split(sequence)[0] ?? "");
}

/** For each place of code page 437: the font's glyph for it, or for a look-alike, or its question mark. */
function arrange(table: string[]): (number | undefined)[] {
  const glyphs = new Map(table.flatMap((chars, glyph) => [...chars].map((char) => [char, glyph] as const)).reverse());
  const alike = new Map([...glyphs].map(([char, glyph]) => [encode(char)[0], glyph]));
  return [...CP437].map((char, code) => {
    const isBlank = code === 0 || char.trim() === "";
    return glyphs.get(isBlank ? " " : char) ?? (isBlank ? undefined : (alike.get(code) ?? glyphs.get("?")));
  });
}

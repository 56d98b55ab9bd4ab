// Sets a text as large as a window allows. Lengths are in the font's pixels, or in dots: a cell has two by two of those.

import type { Size } from "../../windows/surface.ts";
import { type Font, isLit } from "./font.ts";

const [SPACE, ZERO, NINE] = [0x20, 0x30, 0x39];
/** The ROM's upright strokes are two pixels thick, so half a dot more for each pixel still leaves them all alike. */
const STEP = 0.5;

/** Where a glyph's ink is. `advance` is how far the next one stands from it. */
export interface Ink {
  left: number;
  top: number;
  bottom: number;
  advance: number;
  /** How much of that is a gap, which the last glyph of a line does without. */
  slack: number;
}

export interface Setting {
  /** The codes of each line. */
  lines: number[][];
  /** Dots to a pixel. A pixel is square when `across` is twice `down`, and as tall as the original's when they are equal. */
  across: number;
  down: number;
  /** The rows of a glyph that any line uses. */
  top: number;
  bottom: number;
}

const INKS = new WeakMap<Font, Map<number, Ink>>();

function measure(font: Font, code: number): Ink {
  const [xs, ys]: [number[], number[]] = [[], []];
  for (let y = 0; y < font.height; y++) {
    for (let x = 0; x < font.width; x++) {
      if (!isLit(font, code, x, y)) continue;
      xs.push(x);
      ys.push(y);
    }
  }
  if (xs.length === 0) return { left: 0, top: font.height, bottom: 0, advance: Math.ceil(font.width / 2), slack: 0 };
  const left = Math.min(...xs);
  const width = Math.max(...xs) - left + 1;
  const advance = Math.min(font.width, width + gapOf(font));
  return { left, top: Math.min(...ys), bottom: Math.max(...ys) + 1, advance, slack: advance - width };
}

/** Between two glyphs, and between two lines. */
export const gapOf = ({ width }: Font): number => Math.ceil(width / 8);

/** Digits all have the width of the widest, so that a number does not dance as it changes. */
export function inkOf(font: Font, code: number): Ink {
  let inks = INKS.get(font);
  if (!inks) {
    const digits = Array.from({ length: NINE - ZERO + 1 }, (_, digit) => measure(font, ZERO + digit));
    const advance = Math.max(...digits.map((ink) => ink.advance));
    inks = new Map(
      digits.map((ink, digit) => [ZERO + digit, { ...ink, advance, left: ink.left - ((advance - ink.advance) >> 1) }]),
    );
    INKS.set(font, inks);
  }
  if (!inks.has(code)) inks.set(code, measure(font, code));
  return inks.get(code) as Ink;
}

export const widthOf = (font: Font, codes: number[]): number =>
  codes.reduce((sum, code) => sum + inkOf(font, code).advance, 0) - inkOf(font, codes.at(-1) ?? SPACE).slack;

interface Word {
  codes: number[];
  width: number;
  slack: number;
  startsLine: boolean;
}

function wordsOf(font: Font, paragraphs: number[][], spare: number): Word[] {
  const words = paragraphs.flatMap((codes) => {
    const parts = String.fromCharCode(...codes)
      .split(/[ \0]+/)
      .filter(Boolean);
    return parts.map((part, index) => {
      const own = [...part].map((char) => char.charCodeAt(0));
      return {
        codes: own,
        width: widthOf(font, own),
        slack: inkOf(font, own.at(-1) ?? SPACE).slack,
        startsLine: index === 0,
      };
    });
  });
  const number = words.findLast(({ codes }) => codes.some((code) => code >= ZERO && code <= NINE)) ?? words[0];
  if (number) number.width += spare * inkOf(font, ZERO).advance;
  return words;
}

/** The fewest lines of that width, unless a word is too long for one. */
function wrap(font: Font, words: Word[], width: number): number[][] | undefined {
  const lines: number[][] = [];
  const space = inkOf(font, SPACE).advance;
  let used = 0;
  for (const word of words) {
    if (word.width > width) return undefined;
    const isNew = word.startsLine || used + space + word.width > width;
    if (isNew) lines.push([...word.codes]);
    else lines.at(-1)?.push(SPACE, ...word.codes);
    used = (isNew ? 0 : used + space) + word.width + word.slack;
  }
  return lines;
}

/** The tallest letters that fit, and of those the widest. There must be room for `spare` more digits. */
export function typeset(font: Font, paragraphs: number[][], spare: number, { cols, rows }: Size): Setting | undefined {
  const words = wordsOf(font, paragraphs, spare);
  const inks = [ZERO, ...words.flatMap(({ codes }) => codes)].map((code) => inkOf(font, code));
  const top = Math.min(font.height - 1, ...inks.map((ink) => ink.top));
  const bottom = Math.max(top + 1, ...inks.map((ink) => ink.bottom));
  const gap = gapOf(font);

  function linesAt(across: number, down: number): number[][] | undefined {
    const lines = wrap(font, words, (2 * cols) / across);
    const height =
      lines && lines.length * Math.ceil((bottom - top) * down) + (lines.length - 1) * Math.floor(gap * down);
    return height !== undefined && height <= 2 * rows ? lines : undefined;
  }

  for (let down = STEP * Math.floor((2 * rows) / (bottom - top) / STEP); down >= 1; down -= STEP) {
    if (!linesAt(down, down)) continue;
    let across = 2 * down;
    while (!linesAt(across, down)) across -= STEP;
    // The narrowest wrap that needs no more lines has the most even ones.
    let lines = linesAt(across, down) as number[][];
    for (let width = Math.floor((2 * cols) / across); lines.length > 1; width -= gap) {
      const narrower = wrap(font, words, width);
      if (narrower?.length !== lines.length) break;
      lines = narrower;
    }
    return { lines, across, down, top, bottom };
  }
  return undefined;
}

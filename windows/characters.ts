import { eastAsianWidth } from "get-east-asian-width";

/** Controls, and the marks that reorder or join text. In a cell they could act on the real terminal. */
const INVISIBLE = /[\p{Cc}\p{Cf}\p{Zl}\p{Zp}\p{Variation_Selector}]/u;
const COMBINING = /[\p{Mn}\p{Me}]/u;

/** How many cells a character takes: 0 if it joins the one before, and -1 if it must not be shown. */
export function widthOf(code: number): number {
  const isAscii = code >= 0x20 && code < 0x7f;
  const isBoxOrBlock = code >= 0x2500 && code < 0x25a0;
  if (isAscii || isBoxOrBlock) return 1;
  const char = String.fromCodePoint(code);
  if (INVISIBLE.test(char)) return -1;
  return COMBINING.test(char) ? 0 : eastAsianWidth(code);
}

/** The character that shows a code. Half a surrogate pair has none of its own. */
export function charOf(code: number): string {
  if (code < 0xd800) return String.fromCharCode(code);
  return code <= 0xdfff ? "\ufffd" : String.fromCodePoint(code);
}

/** What we print may quote a user's text, which must not act on the terminal. */
export function plain(text: string): string {
  return text.replace(/\x1b\[[\d;]*m/g, "").replace(/[^\P{Cc}\n]/gu, "?");
}

/** How many cells a text takes. */
export function textWidth(text: string): number {
  let width = 0;
  for (const char of text) width += Math.max(0, widthOf(char.codePointAt(0) as number));
  return width;
}

/** Puts as many pieces on each line as `width` cells hold, and at least one. Spaces at a break are dropped. */
function pack(pieces: Iterable<string>, width: number): string[] {
  const lines: string[] = [];
  let line = "";
  let used = 0;
  for (const piece of pieces) {
    const needed = textWidth(piece);
    if (line !== "" && needed > 0 && used + needed > width) {
      lines.push(line);
      line = piece.trimStart();
      used = textWidth(line);
    } else {
      line += piece;
      used += needed;
    }
  }
  return [...lines, line];
}

/** Breaks a text between words into lines of at most `width` cells. A longer word, such as a path, stays whole. */
export function wrap(text: string, width: number): string[] {
  return text.split("\n").flatMap((line) => pack(line.trimEnd().match(/ *[^ ]+/g) ?? [], width));
}

/** Breaks a text into lines of at most `width` cells: between words, and inside a word that is longer. */
export function wrapText(text: string, width: number): string[] {
  return wrap(text, width).flatMap((line) => pack(line, width));
}

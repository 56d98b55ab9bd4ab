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

/** How many cells a text takes. */
export function textWidth(text: string): number {
  let width = 0;
  for (const char of text) width += Math.max(0, widthOf(char.codePointAt(0) as number));
  return width;
}

/** Breaks a text between words into lines of at most `width` characters. A longer word gets a line to itself. */
export function wrap(text: string, width: number): string[] {
  const line = new RegExp(`(?:^ +)?(?:\\S.{0,${Math.max(0, width - 1)}}(?= |$)|\\S+)`, "gu");
  return text.match(line)?.map((part) => part.trimEnd()) ?? [""];
}

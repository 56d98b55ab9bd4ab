// From Unicode to the 256 characters that a BBL font has, and the few that we add.

import { widthOf } from "../../windows/characters.ts";
import { CP437 } from "../../windows/cp437.ts";
import { EXTRA, EXTRAS } from "./extras.ts";

/** Added to the byte of a picture such as `♪`, whose place in the font is that of a command (CR). */
const PICTURE = 0x100;
const QUESTION_MARK = 0x3f;

/** For a character of the font, others that look like it. */
const LOOK_ALIKES = {
  µ: "μ",
  "-": "−‐‑‒–—",
  "'": "‘’′",
  '"': "“”″",
  " ": "\u2002\u2003\u2007\u2009\u202f",
  "°": "˚",
  "∙": "⋅",
  ß: "β",
  Σ: "∑",
  φ: "ϕ∅",
  ε: "∈",
  x: "×✕✗",
  Θ: "θ",
  o: "ø",
  O: "Ø",
  l: "ł",
  L: "Ł",
  i: "ı",
  "/": "⁄∕",
};

const CODES = new Map(EXTRAS.map((char, nth) => [char, EXTRA + nth]));
for (const [byte, char] of [...CP437].entries()) CODES.set(char, byte < 0x20 ? byte + PICTURE : byte);
for (const [char, others] of Object.entries(LOOK_ALIKES)) {
  for (const other of others) CODES.set(other, CP437.indexOf(char));
}

export const charOf = (code: number): string => EXTRAS[code - EXTRA] ?? (code ? CP437.charAt(code) : " ");

/** Without its accents, or as `1/3` for `⅓`; if the font can show that. */
function spellingOf(char: string): number[] | undefined {
  const parts = [...char.normalize("NFKD").replace(/\p{M}/gu, "")].map((part) => CODES.get(part));
  return parts.length > 0 && parts.every((code) => code !== undefined) ? parts : undefined;
}

/** The codes of a text. A character takes one place, as a grid needs; unless it `maySpell`. */
export function encode(text: string, maySpell = false): number[] {
  const codes: number[] = [];
  for (const char of text.normalize()) {
    const code = char.codePointAt(0) as number;
    if (code < 0x80) codes.push(code);
    else if (CODES.has(char)) codes.push(CODES.get(char) as number);
    else if (widthOf(code) >= 0) {
      const spelt = spellingOf(char);
      // 2⅓ is not 21/3.
      if (maySpell && /\p{No}/u.test(char) && /\d/.test(String.fromCharCode(codes.at(-1) ?? 0))) codes.push(0x20);
      codes.push(...(spelt && (maySpell || spelt.length === 1) ? spelt : [QUESTION_MARK]));
    }
  }
  return codes;
}

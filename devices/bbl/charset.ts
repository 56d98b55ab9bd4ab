// From Unicode to the 256 characters that a BBL font has.

import { widthOf } from "../../windows/characters.ts";
import { CP437 } from "../../windows/cp437.ts";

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
  x: "×",
};

const CODES = new Map<string, number>();
for (const [byte, char] of [...CP437].entries()) CODES.set(char, byte < 0x20 ? byte + PICTURE : byte);
for (const [char, others] of Object.entries(LOOK_ALIKES)) {
  for (const other of others) CODES.set(other, CP437.indexOf(char));
}

/** The codes of a text. The low byte of each is its place in the font. */
export function encode(text: string): number[] {
  const codes: number[] = [];
  for (const char of text.normalize()) {
    const code = char.codePointAt(0) as number;
    if (code < 0x80) codes.push(code);
    else if (widthOf(code) >= 0) codes.push(CODES.get(char) ?? QUESTION_MARK);
  }
  return codes;
}

// Control characters by the names of their keys.

import { show } from "../../kernel/validate.ts";

const NAMES: Record<string, string> = { "\r": "Enter", "\t": "Tab", "\b": "Backspace", "\x1b": "Esc", "\x7f": "Del" };
/** In text, these are better known as `\n`, `\r`, `\t` and `\b`. */
const LAYOUT = "\n\r\t\b";

/** Such as `Ctrl-Q` or `Enter`. A character that can be seen has no name. */
export function keyName(char: string): string | undefined {
  if (char.length !== 1) return undefined;
  return NAMES[char] ?? (char < " " ? `Ctrl-${String.fromCharCode(char.charCodeAt(0) + 0x40)}` : undefined);
}

/** A key that was typed: `"a"`, or `Ctrl-Q`. */
export const showKey = (char: string): string => keyName(char) ?? show(char);

/** Text as it would stand between quotes, with `<Ctrl-Q>` for a control character. */
export function spelled(text: string): string {
  const spell = (char: string): string =>
    keyName(char) && !LAYOUT.includes(char) ? `<${keyName(char)}>` : show(char).slice(1, -1);
  return Array.from(text, spell).join("");
}

/** Names the control characters in each quoted string of a sentence. One that stands alone needs no quotes. */
export function withKeyNames(sentence: string): string {
  return sentence.replace(/"(?:[^"\\\p{Cc}]|\x7f|\\["\\bfnrt]|\\u[\da-f]{4})*"/gu, (quoted) => {
    const text: string = JSON.parse(quoted);
    return (!LAYOUT.includes(text) && keyName(text)) || `"${spelled(text)}"`;
  });
}

// Stand-ins for a terminal, or a reader, that has nothing but ASCII.

import { textWidth } from "./characters.ts";

const STAND_INS = {
  "#": "█▓▌▐▛▜▙▟▚▞■●",
  '"': "▀",
  m: "▄",
  "'": "▘▝",
  ".": "▖▗·∙░…▁▂",
  o: "▒▃▅▆▇°○",
  "=": "═",
  "-": "─",
  "|": "║│",
  "+": "╔╗╚╝╠╣╦╩╬┌┐└┘├┤┬┴┼",
  "<": "←◄",
  ">": "→►",
  "^": "↑▲",
  v: "↓▼",
  u: "µ",
  _: "␣",
  $: "¶",
};

const ASCII = new Map(Object.entries(STAND_INS).flatMap(([ascii, chars]) => [...chars].map((char) => [char, ascii])));

/** The same text in ASCII, taking the same number of cells. */
export function toAscii(text: string): string {
  return text.replace(/[^ -~\n]/gu, (char) => {
    const letter = char.normalize("NFD").charAt(0);
    if (letter <= "~") return letter;
    const isBraille = char > "\u2800" && char <= "\u28ff";
    return ASCII.get(char) ?? (isBraille ? "#" : "?".repeat(textWidth(char)));
  });
}

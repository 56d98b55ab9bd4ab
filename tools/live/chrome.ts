// What the host draws around and over the machine's screen: the status line and the list of keys.

import type { Note } from "../../diagnosis/notes.ts";
import { REVERSE } from "../../windows/attributes.ts";
import { textWidth } from "../../windows/characters.ts";
import { Line } from "../../windows/line.ts";
import type { Size } from "../../windows/surface.ts";
import type { Frame } from "../../windows/viewport.ts";
import { KEY_HELP } from "./hotkeys.ts";

export type Hint = [keys: string, meaning: string];

export interface Notice {
  text: string;
  isBad?: boolean;
}

/** A row has little room, so the process is left out. */
export function noticeOf({ where, text }: Note): Notice {
  return { text: `Note: ${text.slice(text.indexOf(where))}`, isBad: true };
}

const KEY = 0x0f;
const MEANING = 0x03 | REVERSE;
const GOOD_NEWS = 0x02 | REVERSE;
const BAD_NEWS = 0x4f;
const HELP = 0x70;
const HELP_KEY = 0x71;

/** A notice takes the place of the hints, and any that do not fit are left out; but the last always shows. */
export function statusLine(cols: number, hints: Hint[], notice?: Notice): Line {
  const line = new Line();
  const widthOf = ([keys, meaning]: Hint): number => textWidth(keys + meaning) + 4;
  const print = (col: number, [keys, meaning]: Hint): number =>
    line.print(line.print(col, ` ${keys} `, KEY, cols), ` ${meaning} `, MEANING, cols);
  const last = hints.at(-1) ?? ["", ""];
  const end = Math.max(0, cols - widthOf(last));
  const attr = notice ? (notice.isBad ? BAD_NEWS : GOOD_NEWS) : MEANING;
  line.fill(0, cols, " ", attr);
  if (notice) {
    line.print(1, notice.text.replace(/\s*\n\s*/g, " "), attr, end - 1);
    if (textWidth(notice.text) > end - 2 && end > 2) line.print(end - 2, "…", attr);
  } else {
    let col = 0;
    for (const hint of hints.slice(0, -1)) if (col + widthOf(hint) <= end) col = print(col, hint);
  }
  print(end, last);
  return line;
}

export function drawKeyHelp(frame: Frame, { cols, rows }: Size): void {
  const keysWidth = Math.max(...KEY_HELP.map(([keys]) => keys.length)) + 2;
  const width = keysWidth + Math.max(...KEY_HELP.map(([, meaning]) => meaning.length)) + 2;
  const body = [["", ""], ...KEY_HELP, ["", ""]];
  const texts = [
    `┌${" Keys ".padStart(7, "─").padEnd(width, "─")}┐`,
    ...body.map(([, meaning = ""]) => `│ ${" ".repeat(keysWidth)}${meaning.padEnd(width - keysWidth - 1)}│`),
    `└${" any key goes back ─".padStart(width, "─")}┘`,
  ];
  const left = Math.max(0, (cols - width - 2) >> 1);
  const top = Math.max(0, (rows - texts.length) >> 1);
  for (const [index, text] of texts.entries()) {
    frame.lines[top + index]?.print(left, text, HELP, cols);
    frame.lines[top + index]?.print(left + 2, body[index - 1]?.[0] ?? "", HELP_KEY, cols);
  }
  frame.cursor = undefined;
}

// A verdict as text. Whatever the program, it fits on two screens of 80 by 24.

import { plain, textWidth, wrapText } from "../windows/characters.ts";
import type { Account } from "./account.ts";
import { abridge, byRank, isGap } from "./rows.ts";
import { tableOf, WIDTH } from "./table.ts";
import type { Verdict } from "./verdict.ts";
import { counted, oneLine } from "./words.ts";

export const MAX_LINES = 48;
const COLUMNS = 80;
/** An account keeps at least so many rows, and so many lines of the fault's message. */
const MIN_ROWS = 4;
const MIN_MESSAGE = 4;
/** So many lines are kept for the account, however much comes before it. */
const MIN_ACCOUNT = 20;
/** For each row of its table, an account may have so many lines of source text, and of the fault's message. */
const QUOTED_PER_ROW = 0.4;
const MESSAGE_PER_ROW = 0.7;
/** How many lines of the screen all the notes may take, and how many one note may. */
const NOTES_LINES = 7;
const NOTE_LINES = 4;

/** The text has at most `room` lines. */
export function describe(verdict: Verdict, room = MAX_LINES): string {
  const { account, advice } = verdict;
  const opening = linesOf(`${openingOf(verdict)}${account?.heading ?? ""}`.trim());
  if (!account) return clip(opening, room).join("\n");
  const before = clip(opening, room - MIN_ACCOUNT);
  const after = advice ? linesOf(advice) : [];
  const middle = fit(account, room - before.length - after.length).flatMap((line) => linesOf(line));
  return [...before, ...middle, ...after].join("\n");
}

/** For a lab, which indents the text and breaks the lines of the message itself. It then has at most `room` lines. */
export function describeFailure(account: Account, room: number): string {
  return [account.heading, ...fit(account, room - 1)].join("\n");
}

/** All that comes before the account's heading. No line is broken. */
export function openingOf({ outcome, headline, coverage, conditions, reasons, warnings }: Verdict): string {
  const first = [headline, ...coverage, ...conditions].join("\n");
  const paragraphs = [first, reasons.join("\n"), ...warnings].filter(Boolean);
  return paragraphs.join("\n\n") + (outcome === "fails" ? " " : "\n");
}

/** The first few notes, each with the prefix. A note stays one line of text, which the terminal may break. */
export function describeNotes(notes: string[], prefix: string): string[] {
  const all = notes.map((note) => oneLine(prefix + note, NOTE_LINES * COLUMNS));
  if (heightOf(all) <= NOTES_LINES) return all;
  const shown: string[] = [];
  for (const note of all) {
    if (heightOf([...shown, note]) >= NOTES_LINES) break;
    shown.push(note);
  }
  return [...shown, `${prefix}and ${all.length - shown.length} more`];
}

/** How many lines of the screen these lines of text take. */
export function heightOf(lines: string[]): number {
  return lines.reduce((sum, line) => sum + Math.max(1, Math.ceil(textWidth(line) / COLUMNS)), 0);
}

/** Breaks long lines. If such a line is indented, or is an item of a list, so is the rest of it. */
function linesOf(text: string, width = COLUMNS): string[] {
  return plain(text)
    .split("\n")
    .flatMap((line) => {
      if (textWidth(line) <= width) return line;
      const margin = /^(- | {1,8})?/.exec(line)?.[0] ?? "";
      const parts = wrapText(line.slice(margin.length), width - margin.length);
      return parts.map((part, index) => (index === 0 ? margin : " ".repeat(margin.length)) + part);
    });
}

/** Leaves out the middle of a text that has too many lines. */
function clip(lines: string[], limit: number): string[] {
  if (lines.length <= limit) return lines;
  const tail = Math.floor((limit - 1) / 3);
  const gap = `  ... ${counted(lines.length - limit + 1, "more line")}`;
  return [...lines.slice(0, limit - 1 - tail), gap, ...lines.slice(lines.length - tail)];
}

/** Leaves out the rows that explain the least, until the account fits. The fault's message shrinks along with the table. */
function fit(account: Account, room: number): string[] {
  const broken = linesOf(account.verdict, WIDTH);
  for (let size = 2 * room; ; size--) {
    const steps = linesOfSteps(account, size);
    const message = clip(broken, Math.max(MIN_MESSAGE, Math.ceil(MESSAGE_PER_ROW * size)));
    if (steps.length + 1 + message.length > room && size > MIN_ROWS) continue;
    const isWhole = message.length === broken.length;
    return [...clip(steps, room - 1 - message.length), "", ...(isWhole ? plain(account.verdict).split("\n") : message)];
  }
}

/** A table of `size` rows, and the source text of those that explain the most. */
function linesOfSteps({ columns, rows: all, listings, where }: Account, size: number): string[] {
  const rows = abridge(all, size);
  const steps = rows.flatMap((row) => (isGap(row) ? [] : row)).sort(byRank);
  const places = [...new Set([where, ...steps.map(({ place }) => place)])];
  const isListed = (place: string): boolean => listings.flat().some((line) => line.place === place);
  const quoted = places.filter(isListed).slice(0, Math.ceil(QUOTED_PER_ROW * size));
  const source = listings.flatMap((listing) => listingOf(listing.filter(({ place }) => quoted.includes(place))));
  return [tableOf(columns, rows), source].flatMap((lines) => (lines.length > 0 ? ["", ...lines] : []));
}

function listingOf(lines: Account["listings"][number]): string[] {
  const width = Math.max(...lines.map(({ place }) => place.length));
  return lines.map(({ place, text }) => oneLine(`  ${place.padEnd(width)}  ${text}`, WIDTH));
}

// A field's name may stand in a message too, as in ping's last lines or `WARNING: temp 85 ignored`, or in the lines
// of another sensor. What tells these from its readings is how the line opens.

import { LEVEL } from "./names.ts";
import type { Quantity } from "./quantities.ts";
import { type Cell, Rank, type Row, rankOf } from "./rows.ts";
import type { Pick } from "./series.ts";
import { isUnit } from "./units.ts";

/** How many lines in a row it takes to make an opening the usual one. */
const NEEDED = 3;
/** A word, and whether it names a number. */
const WORD = /([\p{L}\p{N}_]+)(["']?\s*[:=]\s*[-+−]?\d)?/gu;
const NUMERAL = /^(?:\d|[a-f]+\d[\da-f]*$)/i;
/** These change while the lines stay readings of one thing: a state in capitals, a log's level, a date. */
const STATE = /^\p{Lu}+$/u;
const DATE =
  /^(?:(?:mon|tues?|wed|wednes|thu|thurs|fri|sat|satur|sun)(?:day)?|jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)$/i;

export interface Opening {
  /** The same for all lines that open alike. */
  key: string;
  /** How much the line looks like a reading: a log's line, `temp 21.5`, or `temp: 21.5`. */
  rank: number;
}

/** Of a row in which `cell` has the field's number. */
export function openingOf(row: Row, cell: Cell, { isNamed, end }: Quantity): Opening {
  // JSON's members may come in any order.
  const before = row.separator === "JSON" ? [] : row.cells.slice(0, row.cells.indexOf(cell));
  const text = [...before.map((each) => each.text), cell.text.slice(0, end)].join(" ");
  const rank = rankOf(row) === Rank.NEWS ? Rank.NEWS : isNamed ? Rank.MIXED : Rank.PROSE;
  return { key: `${isNamed} ${firstWordOf(text)}`, rank };
}

/** With a star for each changing word before it. All lines that open with `name=number` are alike. */
function firstWordOf(text: string): string {
  let stars = "";
  for (const [, word = "", naming] of text.matchAll(WORD)) {
    if (NUMERAL.test(word) && !(naming && /^\D/.test(word))) continue;
    if (naming) break;
    if (isUnit(word)) continue;
    if (!STATE.test(word) && !LEVEL.test(word) && !DATE.test(word)) return stars + word.toLowerCase();
    stars += "*";
  }
  return stars;
}

/** Follows the usual opening of one field's lines. */
export class Openings {
  private usual: (Opening & { count: number }) | undefined;
  private displaced: string | undefined;
  /** The latest lines, if they agree on another opening. */
  private rival: { key: string; picks: Pick[] } | undefined;
  /** How often the first lines have proved to be no readings. Their numbers must not stay among the extremes. */
  private falseStarts = 0;

  /** One line alone may have been start-up noise. */
  get isInDoubt(): boolean {
    return this.usual?.count === 1;
  }

  /** Another writer may send anything. */
  restart(): void {
    [this.usual, this.displaced, this.rival] = [undefined, undefined, undefined];
  }

  /** Whether such a line would be a reading at once. */
  admits(opening: Opening): boolean {
    return this.linesNeeded(opening) === 1;
  }

  /** Gives the picks that are readings now: none for a message, and several when the opening has just changed. */
  read(opening: Opening, pick: Pick): Pick[] {
    const { key } = opening;
    const needed = this.linesNeeded(opening);
    const picks = [...(this.rival?.key === key && needed < Infinity ? this.rival.picks : []), pick];
    this.rival = picks.length < needed ? { key, picks } : undefined;
    if (this.rival) return [];
    if (this.usual?.key === key) this.usual.count++;
    else {
      if (this.usual && needed < NEEDED) this.falseStarts++;
      // Of lines that come in turns, the one that came first keeps its place.
      const count = picks.length + (key === this.displaced ? NEEDED : 0);
      [this.displaced, this.usual] = [this.usual?.key, { ...opening, count }];
    }
    return picks.map((each) => ({ ...each, source: `${each.source} ${this.falseStarts}` }));
  }

  private linesNeeded({ key, rank }: Opening): number {
    const { usual } = this;
    if (!usual || key === usual.key) return 1;
    const mayBeNoise = usual.count < (usual.rank === Rank.NEWS ? NEEDED : 2);
    if (mayBeNoise && (rank >= usual.rank || key === this.displaced)) return 1;
    if (rank === Rank.NEWS) return Infinity;
    return mayBeNoise ? 2 : NEEDED;
  }
}

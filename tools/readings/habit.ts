// Follows how one field's lines usually open. A line that opens otherwise is a message, until enough agree.

import type { Opening } from "./openings.ts";
import { Rank } from "./rows.ts";
import type { Pick } from "./series.ts";

/** How many lines in a row make an opening the usual one; and how many turns show it to be another quantity's. */
const NEEDED = 3;
const MAX_OTHERS = 32;

export class Habit {
  private usual: (Opening & { count: number }) | undefined;
  private displaced: string | undefined;
  /** The latest lines, if they agree on another opening. */
  private rival: { key: string; picks: Pick[] } | undefined;
  /** The other openings since the last usual line; and for each that came before it, in how many turns running. */
  private readonly since = new Set<string>();
  private turns = new Map<string, number>();
  /** How often the first lines have proved to be no readings. Their numbers must not stay among the extremes. */
  private falseStarts = 0;

  /** One line alone may have been start-up noise, and the skimmer cannot tell `Sensor 1` from `Sensor 2`. */
  get needsEachLine(): boolean {
    return this.usual !== undefined && (this.usual.count === 1 || /\d/.test(this.usual.key));
  }

  /** Another writer may send anything. */
  restart(): void {
    [this.usual, this.displaced, this.rival] = [undefined, undefined, undefined];
    this.since.clear();
    this.turns.clear();
  }

  /** Whether such a line would be a reading at once. */
  admits(opening: Opening): boolean {
    return this.linesNeeded(opening) === 1;
  }

  /** Whether such a line is only the turn of a longer name, as `Max temp` may follow each `Temp`. */
  expects({ key, isExact }: Opening): boolean {
    return !isExact && this.usual?.isExact === true && this.turns.has(key) && !this.since.has(key);
  }

  /** Gives the picks that are readings now: none for a message, and several when the opening has just changed. */
  read(opening: Opening, pick: Pick): Pick[] {
    const { key } = opening;
    const needed = this.linesNeeded(opening);
    const picks = [...(this.rival?.key === key && needed < Infinity ? this.rival.picks : []), pick];
    this.rival = picks.length < needed ? { key, picks } : undefined;
    if (this.rival) {
      if (this.since.size < MAX_OTHERS) this.since.add(key);
      return [];
    }
    if (this.usual?.key === key) this.usual.count++;
    else this.adopt(opening, picks.length);
    this.turns = new Map([...this.since].map((each) => [each, (this.turns.get(each) ?? 0) + 1]));
    this.since.clear();
    return picks.map((each) => ({ ...each, source: `${each.source} ${this.falseStarts}` }));
  }

  private adopt(opening: Opening, lines: number): void {
    const { usual, displaced } = this;
    if (usual && lines < NEEDED && (usual.count < NEEDED || displaced === undefined)) this.falseStarts++;
    // Of lines that come in turns, the one that came first keeps its place.
    this.usual = { ...opening, count: lines + (opening.key === displaced ? NEEDED : 0) };
    this.displaced = usual?.key;
    this.since.clear();
  }

  private linesNeeded({ key, rank, isExact }: Opening): number {
    const { usual } = this;
    if (!usual || key === usual.key) return 1;
    const mayBeNoise = usual.count < (usual.rank === Rank.NEWS ? NEEDED : 2);
    if (mayBeNoise && key === this.displaced) return 1;
    if (isExact && rank >= usual.rank && (mayBeNoise || !usual.isExact)) return 1;
    if (rank === Rank.NEWS || (this.turns.get(key) ?? 0) >= NEEDED) return Infinity;
    return mayBeNoise ? 2 : NEEDED;
  }
}

// Learns how the lines of one field usually start. A line that starts in another way is treated as a message.
// When enough lines in a row share a new start, that start becomes the usual one.

import type { LineStart } from "./line-start.ts";
import { Rank } from "./rows.ts";
import type { Pick } from "./series.ts";

/** This many lines in a row make a start the usual one. A start that alternates with it this often is another quantity. */
const NEEDED = 3;
const MAX_OTHERS = 32;

export class StartFilter {
  private usual: (LineStart & { count: number }) | undefined;
  /** The key of the start that was the usual one before. */
  private displaced: string | undefined;
  /** The latest lines, if they share a start that is not the usual one. */
  private candidate: { key: string; picks: Pick[] } | undefined;
  /** The other starts that have come since the last usual line. */
  private readonly since = new Set<string>();
  /** For each other start, how many times in a row it has come between two usual lines. */
  private turns = new Map<string, number>();
  /** How often the first lines turned out not to be readings. Their numbers must not count for the minimum or maximum. */
  private falseStarts = 0;

  /** Forbids skimming. A single line may be start-up noise, and the skimmer cannot tell `Sensor 1` from `Sensor 2`. */
  get needsEachLine(): boolean {
    return this.usual !== undefined && (this.usual.count === 1 || /\d/.test(this.usual.key));
  }

  /** Forgets what has been learned, because a new writer may use another format. */
  restart(): void {
    [this.usual, this.displaced, this.candidate] = [undefined, undefined, undefined];
    this.since.clear();
    this.turns.clear();
  }

  /** Whether a line with this start would be a reading at once. */
  admits(lineStart: LineStart): boolean {
    return this.linesNeeded(lineStart) === 1;
  }

  /** Whether this start belongs to a longer name that alternates with the field, as `Max temp` may follow each `Temp`. */
  expects({ key, isExact }: LineStart): boolean {
    return !isExact && this.usual?.isExact === true && this.turns.has(key) && !this.since.has(key);
  }

  /** Returns the picks that are readings now: none for a message, and several when the usual start has just changed. */
  read(lineStart: LineStart, pick: Pick): Pick[] {
    const { key } = lineStart;
    const needed = this.linesNeeded(lineStart);
    const picks = [...(this.candidate?.key === key && needed < Infinity ? this.candidate.picks : []), pick];
    this.candidate = picks.length < needed ? { key, picks } : undefined;
    if (this.candidate) {
      if (this.since.size < MAX_OTHERS) this.since.add(key);
      return [];
    }
    if (this.usual?.key === key) this.usual.count++;
    else this.adopt(lineStart, picks.length);
    this.turns = new Map([...this.since].map((each) => [each, (this.turns.get(each) ?? 0) + 1]));
    this.since.clear();
    return picks.map((each) => ({ ...each, source: `${each.source} ${this.falseStarts}` }));
  }

  private adopt(lineStart: LineStart, lines: number): void {
    const { usual, displaced } = this;
    if (usual && lines < NEEDED && (usual.count < NEEDED || displaced === undefined)) this.falseStarts++;
    // When two kinds of line alternate, the kind that came first stays the usual one.
    this.usual = { ...lineStart, count: lines + (lineStart.key === displaced ? NEEDED : 0) };
    this.displaced = usual?.key;
    this.since.clear();
  }

  private linesNeeded({ key, rank, isExact }: LineStart): number {
    const { usual } = this;
    if (!usual || key === usual.key) return 1;
    const mayBeNoise = usual.count < (usual.rank === Rank.LOG ? NEEDED : 2);
    if (mayBeNoise && key === this.displaced) return 1;
    if (isExact && rank >= usual.rank && (mayBeNoise || !usual.isExact)) return 1;
    if (rank === Rank.LOG || (this.turns.get(key) ?? 0) >= NEEDED) return Infinity;
    return mayBeNoise ? 2 : NEEDED;
  }
}

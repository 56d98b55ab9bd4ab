// The history of one quantity: its recent values, its minimum and its maximum, all in the unit of its first reading.

import { isAmbiguous, type Mark, markShownBy, withPoint } from "./digits.ts";

/** More than any plot is wide. */
export const HISTORY = 1000;
/** A reading that is within this factor of the last is taken to be near it. */
const NEAR = 10;

interface Entry {
  value: number;
  /** The comma was read as a decimal mark without evidence, so the true value may be a thousand times as large. */
  isGuess: boolean;
}

export class Track {
  unit: string | undefined;
  private recent: Entry[] = [];
  /** The minimum and maximum of the certain values, and those of the guesses. */
  private extremes: Entry[] = [];
  /** The decimal mark that this quantity's own numbers have shown. */
  private mark: Mark | undefined;
  /** The size of the last number, as it was written. */
  private last: Entry | undefined;

  get history(): number[] {
    return this.recent.slice(-HISTORY).map(({ value }) => value);
  }

  get min(): number {
    return Math.min(...this.extremes.map(({ value }) => value));
  }

  get max(): number {
    return Math.max(...this.extremes.map(({ value }) => value));
  }

  /** The unit to convert a new reading to. After numbers without a unit, `k` and `M` only multiply. */
  unitFor(unit: string): string {
    return this.unit ?? (this.last && /^[kM]$/.test(unit) ? "" : unit);
  }

  /** The decimal mark of these digits. `given` comes from `--decimal-mark`, and `others` from the other columns. */
  markFor(digits: string, given: Mark | undefined, others: Mark | undefined): Mark | undefined {
    if (!isAmbiguous(digits)) return markShownBy(digits) ?? ".";
    const known = given ?? this.mark ?? (digits.includes(".") ? "." : others);
    return (
      known ?? (this.last?.isGuess === false ? nearerOf(Number(withPoint(digits, ",")), this.last.value) : undefined)
    );
  }

  /** Learns the decimal mark if the digits prove it, and corrects earlier guesses. `mark` is the result of `markFor`. */
  learn(digits: string, mark: Mark | undefined): void {
    const size = Number(withPoint(digits, mark ?? ","));
    const shown = isAmbiguous(digits) ? (digits.includes(",") ? mark : undefined) : markShownBy(digits);
    const proof = shown ?? (this.last?.isGuess && mark ? nearerOf(this.last.value, size) : undefined);
    this.mark = proof ?? this.mark;
    this.last = { value: size, isGuess: mark === undefined };
    if (!proof || !this.extremes.some(({ isGuess }) => isGuess)) return;
    for (const entry of new Set([...this.recent, ...this.extremes])) {
      if (entry.isGuess && proof === ".") entry.value = Number((entry.value * 1000).toPrecision(15));
      entry.isGuess = false;
    }
  }

  add(value: number, isGuess: boolean): void {
    const entry = { value, isGuess };
    if (this.recent.push(entry) > 2 * HISTORY) this.recent.splice(0, HISTORY);
    const sorted = [...this.extremes, entry].sort((a, b) => a.value - b.value);
    const endsOf = (kind: boolean): Entry[] =>
      sorted.filter((each) => each.isGuess === kind).filter((_, index, all) => index === 0 || index === all.length - 1);
    this.extremes = [...endsOf(false), ...endsOf(true)];
  }
}

/** `small` was read with its comma as the decimal mark. Returns the decimal mark, if any, that brings it near `sure`. */
function nearerOf(small: number, sure: number): Mark | undefined {
  const isNear = (size: number): boolean => size < sure * NEAR && sure < size * NEAR;
  return isNear(small) ? "," : isNear(small * 1000) ? "." : undefined;
}

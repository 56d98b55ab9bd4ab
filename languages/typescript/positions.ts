// From an offset in a file's translation back to the line of the source, by way of the translator's source map.

import { decode } from "@jridgewell/sourcemap-codec";
import type { Budget } from "./budget.ts";

/** The end of a line of the map, or up to 1,000 of its segments. Decoding a large map at once takes too much memory. */
const PIECE = /;|[^;,]+(?:,[^;,]+){0,999}/g;

/** At most about this much is needed for each character of a map. */
const BYTES_PER_CHARACTER = 8;

export class SourcePositions {
  /** Entry `n` of the three lists says: from this offset on, the code comes from this line, and has this name. */
  private readonly offsets: number[] = [];
  private readonly lines: number[] = [];
  private readonly names: (string | undefined)[] = [];

  constructor(code: string, map: string, budget: Budget) {
    budget.take(map.length * BYTES_PER_CHARACTER);
    const { mappings, names }: { mappings: string; names: string[] } = JSON.parse(map);
    const lineStarts = lineStartsOf(code);
    // Each number in a map is the difference from the one before, so a piece counts from the end of the last piece.
    let [row, column, line, nameIndex, isRowEmpty] = [0, 0, 1, 0, true];
    for (const [piece] of `${mappings};`.matchAll(PIECE)) {
      const rowStart = lineStarts[row] ?? code.length;
      if (piece === ";") {
        // The translator has made this line up, and it keeps its own number.
        if (isRowEmpty) this.add(rowStart, row + 1, undefined);
        [row, column, isRowEmpty] = [row + 1, 0, true];
        continue;
      }
      const before = { column, line, nameIndex };
      for (const [columns, , lines = 0, , nameSteps] of decode(piece)[0] ?? []) {
        column = before.column + columns;
        line = before.line + lines;
        if (nameSteps !== undefined) nameIndex = before.nameIndex + nameSteps;
        this.add(rowStart + (isRowEmpty ? 0 : column), line, nameSteps === undefined ? undefined : names[nameIndex]);
        isRowEmpty = false;
      }
    }
  }

  lineAt(offset: number): number {
    return this.lines[lastAtOrBefore(this.offsets, offset)] ?? 1;
  }

  /** The user's name for the variable at this offset, if the translator has changed it. */
  nameAt(offset: number): string | undefined {
    return this.names[lastAtOrBefore(this.offsets, offset)];
  }

  private add(offset: number, line: number, name: string | undefined): void {
    if (line === this.lines.at(-1) && name === this.names.at(-1)) return;
    this.offsets.push(offset);
    this.lines.push(line);
    this.names.push(name);
  }
}

/** Lines end where the engine and source maps say that they do. */
export function lineStartsOf(code: string): number[] {
  const starts = [0];
  for (const { index, 0: end } of code.matchAll(/\r\n?|[\n\u2028\u2029]/g)) starts.push(index + end.length);
  return starts;
}

/** A binary search: the index of the last number in `sorted` that is at most `wanted`, or -1. */
export function lastAtOrBefore(sorted: number[], wanted: number): number {
  let [low, high] = [0, sorted.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if ((sorted[middle] as number) <= wanted) low = middle + 1;
    else high = middle;
  }
  return low - 1;
}

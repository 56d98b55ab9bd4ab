// Finds a field by its label in the line.

import { type LineStart, lineStartOf } from "./line-start.ts";
import { cellsNamed, nameOf } from "./names.ts";
import { numberIn, type Picked } from "./pickers.ts";
import { Rank, type Row, rankOf } from "./rows.ts";
import type { Pick } from "./series.ts";
import { StartFilter } from "./start-filter.ts";

/** As in `21.4 temp 40 hum`. */
const NUMBERS_FIRST = /^\s*(?:[-+]?\d[\d.,]*\s+\p{L}[^\s\d:=]*\s*){2,}$/u;

/** `lineStart` is missing if the value is a word and not a number. */
type Found = Pick & { lineStart?: LineStart };

/** Finds one field. Its label may come in a line with any columns, and its lines may alternate with those of other labels. */
export class LabelPicker {
  readonly filter = new StartFilter();
  /** The label of the last reading, and all the labels in that reading's line. */
  private label: string | undefined;
  private lineLabels: string[] = [];
  /** How many lines have come since the last reading, and the most that ever came between two readings. */
  private missed = 0;
  private longestGap = 0;

  constructor(private readonly field: string) {}

  get hasFound(): boolean {
    return this.label !== undefined;
  }

  /** Looks at a row without learning from it. */
  peek(row: Row): Picked | undefined {
    const found = this.find(row);
    return typeof found === "object" && found.lineStart && !this.filter.admits(found.lineStart) ? undefined : found;
  }

  /** Returns nothing for a line of another quantity, and several picks when the usual start of the lines has just changed. */
  take(row: Row): Picked[] {
    const found = this.find(row);
    if (typeof found === "string") return [found];
    if (!found) return this.hasFound ? this.passOver(row) : [];
    const { lineStart } = found;
    const isExpected = lineStart && this.filter.expects(lineStart);
    const picks = lineStart ? this.filter.read(lineStart, found) : [found];
    if (picks.length === 0) return isExpected ? [] : [row.line];
    [this.label, this.lineLabels] = [found.name ?? "", labelsOf(row)];
    [this.longestGap, this.missed] = [Math.max(this.longestGap, this.missed), 0];
    return picks;
  }

  private find(row: Row): Found | string | undefined {
    const { items, isExact } = cellsNamed(row, this.field);
    const known = isExact ? [] : items.filter(({ name }) => name === this.label);
    const [item, twin] = known.length > 0 ? known : items;
    if (twin) return `more than one value is called ${this.field}`;
    if (!item) return undefined;
    const { cell, quantity, name } = item;
    // `HEAT temp` and `IDLE temp` are one quantity, but `temp max` is another quantity.
    const isSame = isExact || name.toLowerCase().endsWith(this.field.toLowerCase());
    const source = `label ${isSame ? this.field : name}`;
    if (!quantity) return { source, name, text: cell.text };
    const doubt = !quantity.unit && NUMBERS_FIRST.test(row.line) ? `${name} may name the number before it` : undefined;
    return { source, name, doubt, lineStart: lineStartOf(row, cell, quantity, isExact), ...numberIn(cell, quantity) };
  }

  /** Handles a line without the field. If the last reading is now out of date, returns the message to show. */
  private passOver(row: Row): string[] {
    const labels = labelsOf(row);
    const isNamed =
      /^\W*[\p{L}_][^:=]*[:=]\s*\S+\W*$/u.test(row.line) ||
      rankOf(row) === Rank.MIXED ||
      (row.cells.length === 2 && labels.length === 1);
    const isOthers = isNamed && rankOf(row) !== Rank.LOG && !labels.some((label) => this.lineLabels.includes(label));
    if (!isOthers) return [row.line];
    return ++this.missed > Math.max(30, 3 * this.longestGap)
      ? [`no ${this.field} in the last ${this.missed} lines`]
      : [];
  }
}

const labelsOf = (row: Row): string[] => row.cells.flatMap(({ quantities }) => quantities.map(nameOf)).filter(Boolean);

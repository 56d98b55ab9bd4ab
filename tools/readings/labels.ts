// Finds a field by its label in the line.

import { Habit } from "./habit.ts";
import { cellsNamed, nameOf } from "./names.ts";
import { type Opening, openingOf } from "./openings.ts";
import { numberIn, type Picked } from "./pickers.ts";
import { Rank, type Row, rankOf } from "./rows.ts";
import type { Pick } from "./series.ts";

/** As in `21.4 temp 40 hum`. */
const NUMBERS_FIRST = /^\s*(?:[-+]?\d[\d.,]*\s+\p{L}[^\s\d:=]*\s*){2,}$/u;

/** A value that is a word has no opening. */
type Found = Pick & { opening?: Opening };

/** Serves one field. A label may come on a line of any columns, and in turns with other labels. */
export class LabelPicker {
  readonly habit = new Habit();
  /** The label of the last reading, and all those of its line. */
  private label: string | undefined;
  private company: string[] = [];
  /** How many lines have come since that one, and the most that ever came between two. */
  private missed = 0;
  private longestGap = 0;

  constructor(private readonly field: string) {}

  get hasFound(): boolean {
    return this.label !== undefined;
  }

  /** Changes nothing. */
  peek(row: Row): Picked | undefined {
    const found = this.find(row);
    return typeof found === "object" && found.opening && !this.habit.admits(found.opening) ? undefined : found;
  }

  /** Gives nothing for a line that is only another quantity's turn, and several picks when the lines have changed. */
  take(row: Row): Picked[] {
    const found = this.find(row);
    if (typeof found === "string") return [found];
    if (!found) return this.hasFound ? this.passOver(row) : [];
    const { opening } = found;
    const isExpected = opening && this.habit.expects(opening);
    const picks = opening ? this.habit.read(opening, found) : [found];
    if (picks.length === 0) return isExpected ? [] : [row.line];
    [this.label, this.company] = [found.name ?? "", labelsOf(row)];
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
    // `HEAT temp` goes on from `IDLE temp`, but `temp max` is another quantity.
    const isSame = isExact || name.toLowerCase().endsWith(this.field.toLowerCase());
    const source = `label ${isSame ? this.field : name}`;
    if (!quantity) return { source, name, text: cell.text };
    const doubt = !quantity.unit && NUMBERS_FIRST.test(row.line) ? `${name} may name the number before it` : undefined;
    return { source, name, doubt, opening: openingOf(row, cell, quantity, isExact), ...numberIn(cell, quantity) };
  }

  /** For a line without the field. Gives the reason if that makes the last reading old. */
  private passOver(row: Row): string[] {
    const labels = labelsOf(row);
    const isNamed =
      /^\W*[\p{L}_][^:=]*[:=]\s*\S+\W*$/u.test(row.line) ||
      rankOf(row) === Rank.MIXED ||
      (row.cells.length === 2 && labels.length === 1);
    const isOthers = isNamed && rankOf(row) !== Rank.NEWS && !labels.some((label) => this.company.includes(label));
    if (!isOthers) return [row.line];
    return ++this.missed > Math.max(30, 3 * this.longestGap)
      ? [`no ${this.field} in the last ${this.missed} lines`]
      : [];
  }
}

const labelsOf = (row: Row): string[] => row.cells.flatMap(({ quantities }) => quantities.map(nameOf)).filter(Boolean);

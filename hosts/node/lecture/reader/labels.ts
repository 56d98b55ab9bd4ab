// Finds a field by its label in the line.

import { cellsNamed, nameOf } from "./names.ts";
import { type Opening, Openings, openingOf } from "./openings.ts";
import { numberIn, type Picked } from "./pickers.ts";
import { Rank, type Row, rankOf } from "./rows.ts";
import type { Pick } from "./series.ts";

/** A value that is a word has no opening. */
type Found = Pick & { isExact: boolean; opening?: Opening };

/** Serves one field. A label may come on a line of any shape, and in turns with other labels. */
export class LabelPicker {
  /** The one that has been taken for the field's. It gives way only to the very name. */
  private label: { name: string; isExact: boolean } | undefined;
  /** The other labels of its last line. */
  private company: string[] = [];
  /** How many lines have come since that one, and the most that ever came between two. */
  private missed = 0;
  private longestGap = 0;
  readonly openings = new Openings();

  constructor(private readonly field: string) {}

  get hasFound(): boolean {
    return this.label !== undefined;
  }

  /** Changes nothing. */
  peek(row: Row): Picked | undefined {
    const found = this.find(row);
    return typeof found === "object" && found.opening && !this.openings.admits(found.opening) ? undefined : found;
  }

  private find(row: Row): Found | string | undefined {
    const { items, isExact } = cellsNamed(row, this.field);
    const [item, twin] = items.filter(({ name }) => isExact || !this.label || name === this.label.name);
    if (twin) return `more than one value is called ${this.field}`;
    if (!item) return undefined;
    const { cell, quantity, name } = item;
    const source = isExact ? `label ${this.field}` : `label ${name}`;
    if (!quantity) return { source, name, isExact, text: cell.text };
    return { source, name, isExact, opening: openingOf(row, cell, quantity), ...numberIn(cell, quantity) };
  }

  /** Gives nothing for a line that is only another quantity's turn, and several picks when the lines have changed. */
  take(row: Row): Picked[] {
    const found = this.find(row);
    const labels = row.cells.flatMap(({ quantities }) => quantities.map(nameOf)).filter(Boolean);
    if (typeof found === "object") {
      const picks = found.opening ? this.openings.read(found.opening, found) : [found];
      if (picks.length === 0) return [row.line];
      this.label = { name: found.name ?? "", isExact: found.isExact };
      [this.company, this.longestGap, this.missed] = [labels, Math.max(this.longestGap, this.missed), 0];
      return picks;
    }
    if (found !== undefined) return [found];
    if (!this.label) return [];
    // After `IDLE temp`, this may be `HEATING temp`, or another sensor's. Nothing tells which.
    if (!this.label.isExact && cellsNamed(row, this.field).items.length > 0) return [row.line];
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

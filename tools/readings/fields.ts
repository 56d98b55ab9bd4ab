// Takes the lines of a source one by one, and gives each window its reading.

import type { Reading } from "../../apps/lecture/snapshot.ts";
import { type Mark, markShownBy } from "./digits.ts";
import { LabelPicker } from "./labels.ts";
import { columnsNamed } from "./names.ts";
import { column, isOverloaded, type Picked, wholeLine } from "./pickers.ts";
import { Rank, type Row, rankOf } from "./rows.ts";
import { type Format, type Pick, Series } from "./series.ts";
import { keyOf } from "./shapes.ts";
import { type Shape, Table } from "./table.ts";

/** In a column, words are shown only when so many rows of them have come that they can be no title or header. */
const WORD_ROWS = 4;
/** A line that is there only to be looked at. */
const RULER = /^\s*(?:[-=_*#~+.]\s?){7,}$|^[\s,;{}[\]>=]*$/;

export interface FieldOptions extends Format {
  /** Columns from 1, or their names. None means the whole line. */
  fields: (number | string)[];
  /** The input is one text, to be shown as it was typed. */
  isFixed?: boolean;
}

interface Window {
  field: number | string | undefined;
  series: Series;
  labels: LabelPicker | undefined;
  /** What it would show if no better line came. */
  held?: Pick;
}

export class Fields {
  readonly table: Table;
  private readonly windows: Window[];
  /** The decimal mark that the data has last shown, in any column. */
  private mark: Mark | undefined;

  constructor(private readonly options: FieldOptions) {
    const { fields, decimalMark } = options;
    this.table = new Table(fields, decimalMark);
    this.windows = (fields.length > 0 ? fields : [undefined]).map((field) => ({
      field,
      series: new Series(options),
      labels: typeof field === "string" ? new LabelPicker(field) : undefined,
    }));
  }

  /** Gives the line's row if it was ordinary: data for every window, or another label's turn. */
  read(line: string): Row | undefined {
    if (RULER.test(line) && (this.table.shape?.rank ?? 0) + Number(/[,;]/.test(line)) > Rank.WORDS) return undefined;
    const { row, data } = this.table.read(line);
    for (const { cells } of rankOf(row) >= Rank.MIXED ? data : [])
      for (const { digits } of cells.flatMap(({ quantities }) => quantities))
        this.mark = markShownBy(digits) ?? this.mark;
    const ordinary = this.windows.map((window) => this.show(window, row, data));
    return ordinary.every(Boolean) ? row : undefined;
  }

  /** The stream is complete, so words that might have been a header were the reading. */
  end(): void {
    for (const window of this.windows) {
      if (window.held && !window.series.hasText) window.series.add(window.held, this.mark);
      window.held = undefined;
      window.labels?.habit.restart();
    }
    this.table.restart();
  }

  miss(message: string): void {
    for (const { series } of this.windows) series.miss(message);
  }

  readings(unfinished: string): Reading[] {
    const cut = unfinished.trim() ? this.table.cut(unfinished) : undefined;
    return this.windows.map((window) => window.series.reading(cut && this.peek(window, cut.row, cut.fits), this.mark));
  }

  private show(window: Window, row: Row, data: Row[]): boolean {
    const { series, labels, field } = window;
    const { shape } = this.table;
    if (labels && !this.isInHeader(field)) {
      // Where numbers have been, words are a complaint.
      const isComplaint = (picked: Picked): boolean =>
        typeof picked === "object" && !picked.quantity && series.hasNumber;
      const shown = labels.take(row).map((picked) => this.give(series, isComplaint(picked) ? row.line : picked));
      if (shown.length > 0) return shown.every(Boolean) && !labels.habit.needsEachLine;
      if (labels.hasFound) return true;
    }
    if (!shape || data.length === 0) return this.give(series, row.line);
    const isEarly =
      field !== undefined && shape.rank < Rank.MIXED && shape.count < (shape.rank === Rank.PROSE ? 2 : WORD_ROWS);
    const isNoise = field !== undefined && shape.rank <= Rank.NEWS && series.hasNumber && shape.count < WORD_ROWS;
    const picks = data.map((each) => this.pick(field, each, shape));
    const last = picks.at(-1);
    window.held = typeof last === "object" && shape.rank !== Rank.NEWS ? last : undefined;
    if (isEarly || isNoise || (field !== undefined && shape.rank === Rank.NEWS)) return this.give(series, row.line);
    return picks.map((picked) => this.give(series, picked)).every(Boolean);
  }

  private give(series: Series, picked: Picked): boolean {
    if (typeof picked === "string") series.miss(picked);
    else series.add(picked, this.mark);
    return typeof picked !== "string";
  }

  private pick(field: Window["field"], row: Row, shape: Shape): Picked {
    if (isOverloaded(row, shape)) return "overload";
    if (field !== undefined) return column(row, shape, field);
    const picked = wholeLine(row, shape);
    if (!this.options.isFixed || typeof picked === "string") return picked;
    return this.options.decimals === undefined || !picked.quantity
      ? { ...picked, isProse: true, typed: row.line.trim() }
      : picked;
  }

  private peek({ field, labels }: Window, row: Row, fits: boolean): Pick | undefined {
    const known = this.table.shape;
    const isNew = (known?.count ?? 0) === 0 || (known?.rank ?? 0) <= Rank.PROSE;
    const guess = { key: keyOf(row), rank: rankOf(row), model: row, names: undefined, count: 1, mayBeOneColumn: false };
    const shape = fits ? known : isNew && (field === undefined || guess.rank >= Rank.MIXED) ? guess : undefined;
    const picked = labels && !this.isInHeader(field) ? labels.peek(row) : shape && this.pick(field, row, shape);
    return typeof picked === "object" ? picked : undefined;
  }

  private isInHeader(field: Window["field"]): boolean {
    return columnsNamed(this.table.shape?.names ?? [], String(field)).length > 0;
  }
}

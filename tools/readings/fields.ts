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

/** A column shows words only after this many rows of words. Fewer could be a title or a header. */
const WORD_ROWS = 4;
/** A line of decoration, such as `-------`. */
const RULER = /^\s*(?:[-=_*#~+.]\s?){7,}$|^[\s,;{}[\]>=]*$/;

export interface FieldOptions extends Format {
  /** Column numbers, counted from 1, or names. An empty list means the whole line. */
  fields: (number | string)[];
  /** The input is one text, to be shown as it was typed. */
  isFixed?: boolean;
}

interface Window {
  field: number | string | undefined;
  series: Series;
  labels: LabelPicker | undefined;
  /** What the window will show if the input ends before a better line comes. */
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

  /** Returns the line's row if the line was ordinary: for each window, it held data or only another field's label. */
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
      window.labels?.filter.restart();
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
      // In a field that has had numbers, words are an error message.
      const isComplaint = (picked: Picked): boolean =>
        typeof picked === "object" && !picked.quantity && series.hasNumber;
      const shown = labels.take(row).map((picked) => this.give(series, isComplaint(picked) ? row.line : picked));
      if (shown.length > 0) return shown.every(Boolean) && !labels.filter.needsEachLine;
      if (labels.hasFound) return true;
    }
    if (!shape || data.length === 0) return this.give(series, row.line);
    const isEarly =
      field !== undefined && shape.rank < Rank.MIXED && shape.count < (shape.rank === Rank.PROSE ? 2 : WORD_ROWS);
    const isNoise = field !== undefined && shape.rank <= Rank.LOG && series.hasNumber && shape.count < WORD_ROWS;
    const picks = data.map((each) => this.pick(field, each, shape));
    const last = picks.at(-1);
    window.held = typeof last === "object" && shape.rank !== Rank.LOG ? last : undefined;
    if (isEarly || isNoise || (field !== undefined && shape.rank === Rank.LOG)) return this.give(series, row.line);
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

// What the input says so far: for each field, the newest reading and a little of its past.

import { measure } from "../../../../apps/lecture/numbers.ts";
import type { Reading, Snapshot } from "../../../../apps/lecture/snapshot.ts";
import { backwards, forwards, LineSplitter, MAX_LINE } from "./lines.ts";
import { Columns, splitFields } from "./split.ts";

/** A number has room for the widest of this many readings, so that its size stays put. */
const RECENT = 64;
/** More than any plot is wide. */
const HISTORY = 1000;

export interface ReadingOptions {
  /** Columns from 1, or their names. None means the whole line. */
  fields: (number | string)[];
  decimals?: number;
  /** Whether every line counts, for the minimum and maximum. */
  plot?: boolean;
}

class Series {
  text: string | undefined;
  value: number | undefined;
  words: string | undefined;
  isOld = false;
  widths: number[] = [];
  history: number[] = [];
  min = Infinity;
  max = -Infinity;

  add(field: string | undefined, decimals: number | undefined): void {
    this.isOld = !field;
    if (!field) return;
    const { text, value, words } = measure(field, decimals);
    [this.text, this.value] = [text, value];
    if (value === undefined) return;
    if (words !== this.words) {
      // What came before was of another kind. If it came only once, it was a title such as "Run 3".
      if (this.history.length === 1) [this.history, this.min, this.max] = [[], value, value];
      [this.words, this.widths] = [words, []];
    }
    this.min = Math.min(this.min, value);
    this.max = Math.max(this.max, value);
    if (this.widths.push(text.length) > 2 * RECENT) this.widths.splice(0, RECENT);
    if (this.history.push(value) > 2 * HISTORY) this.history.splice(0, HISTORY);
  }
}

export class Readings {
  private series: Series[] = [];
  private splitter!: LineSplitter;
  private columns!: Columns;
  private names: string[] | undefined;
  private updates = 0;
  private skipped = 0;

  constructor(private readonly options: ReadingOptions) {
    this.forget();
    this.restart();
  }

  get isOverwriting(): boolean {
    return this.splitter.isOverwriting;
  }

  push(bytes: Buffer): void {
    this.splitter.push(bytes);
  }

  /** The stream is complete, so its last line counts even if nothing ended it. */
  end(): void {
    this.splitter.end();
    const { candidate } = this.columns;
    if (candidate && this.series.every(({ text }) => text === undefined)) this.add(candidate);
    this.restart();
  }

  /** What comes next is a new stream, with an encoding and a header of its own. */
  restart(): void {
    this.columns = new Columns();
    this.splitter = new LineSplitter(
      (batch) => this.take(batch),
      () => this.skipped++,
    );
  }

  /** With `peeks`, a line that has not yet ended is shown as it stands. */
  snapshot(peeks = false): Snapshot {
    const unfinished = peeks && this.splitter.unfinished.trim() ? this.pick(this.split(this.splitter.unfinished)) : [];
    const names = this.pick(this.names ?? []);
    const readings = this.series.map((series, index): Reading => {
      const field = unfinished[index];
      const { text, value, words } = field ? measure(field, this.options.decimals) : series;
      const width = Math.max(text?.length ?? 0, ...(value === undefined ? [] : series.widths.slice(-RECENT)));
      const { min, max, history, isOld } = series;
      return {
        name: names[index],
        text,
        value,
        words,
        width,
        isOld: isOld && !field,
        min,
        max,
        history: history.slice(-HISTORY),
      };
    });
    const lines = this.skipped === 1 ? "a line" : `${this.skipped} lines`;
    const notice = this.skipped > 0 ? `skipped ${lines} over ${MAX_LINE / 1024} KB` : undefined;
    return { readings, updates: this.updates + Number(unfinished.length > 0), notice, hasEnded: false };
  }

  private forget(): void {
    this.series = Array.from({ length: Math.max(1, this.options.fields.length) }, () => new Series());
  }

  private take(batch: Buffer): void {
    const { columns } = this;
    const hasFields = this.options.fields.length > 0;
    const mustSeeAll = this.options.plot || (hasFields && columns.isLearning);
    for (const line of mustSeeAll ? forwards(batch) : this.newest(batch)) {
      if (hasFields && columns.isLearning) {
        // Under the first header, whatever came before was a title.
        if (columns.learn(line) && !this.names) this.forget();
        this.names = columns.names ?? this.names;
        if (columns.candidate && !columns.isAllWords) {
          for (const series of this.series) series.isOld = true;
          continue;
        }
      }
      this.add(this.split(line));
    }
  }

  /** Enough of the last lines to give the same picture as all of them would. */
  private newest(batch: Buffer): string[] {
    const lines: string[] = [];
    let complete = 0;
    for (const line of backwards(batch)) {
      lines.push(line);
      if (this.pick(this.split(line)).every(Boolean) && ++complete === RECENT) break;
    }
    return lines.reverse();
  }

  private split(line: string): string[] {
    if (this.options.fields.length > 0) return this.columns.split(line);
    const text = line.trim().replace(/\s/g, " ");
    const fields = text.startsWith('"') && text.endsWith('"') ? splitFields(text, " ") : [];
    return fields.length === 1 ? fields : [text];
  }

  private pick(row: string[]): (string | undefined)[] {
    const { fields } = this.options;
    const indexOf = (field: number | string): number =>
      typeof field === "number"
        ? field - 1
        : (this.names ?? []).findIndex((name) => name.toLowerCase() === field.toLowerCase());
    return fields.length > 0 ? fields.map((field) => row[indexOf(field)]) : [row[0]];
  }

  private add(row: string[]): void {
    // A spreadsheet saves a blank row as nothing but separators.
    if (!row.some(Boolean)) return;
    const picked = this.pick(row);
    for (const [index, series] of this.series.entries()) series.add(picked[index], this.options.decimals);
    this.updates++;
  }
}

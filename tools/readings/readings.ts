// The entry point of this folder. It takes the bytes of a source, and gives a snapshot for the lecture display.
// The steps: lines.ts cuts lines, skimmer.ts skips those that need no reading, table.ts finds the columns,
// fields.ts picks each window's value, and series.ts keeps that value's history.

import type { Snapshot } from "../../apps/lecture/snapshot.ts";
import { isAmbiguous, type Mark, markShownBy } from "./digits.ts";
import { type FieldOptions, Fields } from "./fields.ts";
import { clean, LineSplitter, MAX_LINE } from "./lines.ts";
import type { Quantity } from "./quantities.ts";
import { Rank, type Row, rankOf } from "./rows.ts";
import { RECENT } from "./series.ts";
import { HUGE, Skimmer } from "./skimmer.ts";
import { endsInQuotes } from "./split.ts";
import { HISTORY } from "./track.ts";

/** How many lines one cell in quotes may have. */
const MAX_QUOTED_LINES = 8;

export interface ReadingOptions extends FieldOptions {
  /** Whether the minimum and the maximum must miss no line. */
  plot?: boolean;
  /** How many of the newest readings the plot has room for. */
  plotWidth?: number;
  /** True for a serial port, which may be opened in the middle of a line. */
  startsMidLine?: boolean;
}

export class Readings {
  private readonly fields: Fields;
  private readonly skimmer: Skimmer;
  private splitter!: LineSplitter;
  /** The lines of a row whose quotes are still open. */
  private quoted: string[] = [];
  private isMidLine = false;
  /** The decimal mark by which lines are skimmed. */
  private mark: Mark = ".";
  private updates = 0;
  private skipped = 0;

  constructor(private readonly options: ReadingOptions) {
    this.fields = new Fields(options);
    this.skimmer = new Skimmer(
      (line) => this.take(clean(line)),
      options.plot ? (options.plotWidth ?? HISTORY) : RECENT,
      // A header has no numbers, and must be seen if it says where a field is.
      options.plot ? "none" : options.fields.length > 0 ? "those with numbers" : "all",
    );
    this.restart();
  }

  get isOverwriting(): boolean {
    return this.splitter.isOverwriting;
  }

  push(bytes: Uint8Array): void {
    this.splitter.push(bytes);
  }

  /** The stream is complete, so its last line counts even if nothing ended it. */
  end(): void {
    this.splitter.end();
    this.restart();
  }

  /** What comes next is a new stream, with an encoding and a shape of its own. */
  restart(): void {
    this.skimmer.flush();
    this.skimmer.forget();
    for (const line of this.quoted.splice(0)) this.fields.read(line);
    this.fields.end();
    this.isMidLine = Boolean(this.options.startsMidLine);
    this.splitter = new LineSplitter(
      (batch) => this.takeBatch(batch),
      () => this.skipped++,
    );
  }

  /** With `peeks`, a line that has not yet ended is shown as it stands. */
  snapshot(peeks = false): Snapshot {
    this.skimmer.flush();
    const unfinished = peeks && !this.isMidLine ? this.splitter.unfinished.trim() : "";
    const lines = this.skipped === 1 ? "a line" : `${this.skipped} lines`;
    const notice = this.skipped > 0 ? `skipped ${lines} over ${MAX_LINE / 1024} KB` : undefined;
    const updates = this.updates + Number(unfinished !== "");
    return { readings: this.fields.readings(unfinished), updates, notice, hasEnded: false };
  }

  /** The first batch of a stream is all that came before its first line end. */
  private takeBatch(batch: Uint8Array): void {
    const head = this.isMidLine ? clean(batch).trim() : "";
    if (!this.isMidLine) this.skimmer.push(batch);
    else if (head) {
      this.fields.table.passOver(head);
      this.fields.miss("the first line may be cut short, and was skipped");
    }
    this.isMidLine = false;
  }

  /** Reads one line in full. Returns whether lines that differ from it only in their digits may be skimmed. */
  private take(line: string): boolean {
    if (!line.trim()) return false;
    this.updates++;
    const { table } = this.fields;
    const { shape } = table;
    const names = shape?.names;
    const rows = this.wholeLines(line).map((each) => this.fields.read(each));
    if (table.shape?.key !== shape?.key || table.shape?.names !== names) this.skimmer.forget();
    const [row] = rows;
    const isSettled = (table.shape?.count ?? 0) > 2 || typeof this.options.fields[0] === "string";
    if (rows.length !== 1 || row?.line !== line || !isSettled) return false;
    if (!this.options.plot) return true;
    const shown = row.cells
      .flatMap(({ quantities }) => quantities.map(({ digits }) => markShownBy(digits)))
      .find(Boolean);
    this.mark = row.separator === "," ? "." : (shown ?? this.mark);
    this.skimmer.decimalMark = this.mark;
    return hasPlainNumbers(row, this.mark);
  }

  /** Joins the lines of a cell in quotes. A stray quote must not hold up the data behind it. */
  private wholeLines(line: string): string[] {
    const { quoted } = this;
    if (quoted.length === 0 && (!line.includes('"') || this.options.isFixed || !endsInQuotes(line))) return [line];
    quoted.push(line);
    if (quoted.length === 1) return [];
    if (!endsInQuotes(quoted.join(" "))) return [quoted.splice(0).join(" ")];
    const { row, fits } = this.fields.table.cut(line);
    const isData = rankOf(row) >= (fits ? Rank.MIXED : Rank.NUMBERS);
    return isData || quoted.length >= MAX_QUOTED_LINES ? quoted.splice(0) : [];
  }
}

/** Whether the skimmer's simple scan gets each number right, and no digit is part of a name, as in `Sensor 2`. */
function hasPlainNumbers({ cells, line }: Row, mark: Mark): boolean {
  const isPlain = ({ digits, exponent, label }: Quantity): boolean => {
    const plain = digits.replace(mark, "");
    const isSure = mark === "." || !isAmbiguous(digits);
    const isSmall = !exponent || Number(digits.replace(",", ".") + exponent) < HUGE;
    return /^\d/.test(digits) && /^\d+$/.test(plain) && isSure && isSmall && !/(?<![\p{L}\d.])\d/u.test(label);
  };
  return cells.every(({ quantities }) => quantities.every(isPlain)) && !/\p{L}\d+\.\d/u.test(line);
}

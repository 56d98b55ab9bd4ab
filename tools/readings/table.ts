// Learns the shape of a source's data. A line of that shape is data, and any other line is a message.
// When enough lines share a new shape, the new shape replaces the old one.

import type { Mark } from "./digits.ts";
import { columnsNamed, headerIn, isRowOfUnits } from "./names.ts";
import { isOneOrTwo, Rank, type Row, rankOf, rowOf, separatorOf } from "./rows.ts";
import { agree, keyOf } from "./shapes.ts";
import { withGroups } from "./split.ts";

/** How many lines above the data a header may be; and how many other shapes are remembered. */
const ABOVE = 6;
const CANDIDATES = 4;
/** How many lines a new shape needs if it looks less like readings than the present shape. */
const NEEDED_IF_LESS = { afterRestart: 3, otherwise: 10 };

export interface Shape {
  key: string;
  rank: number;
  /** The first row, with its gaps filled from later ones. */
  model: Row;
  names: string[] | undefined;
  /** A header counts as a row. */
  count: number;
  /** Every row has been like `21,5` or `1 250`, and nothing says whether that is one number. */
  mayBeOneColumn: boolean;
}

/** A shape that may replace the present one. */
interface Candidate {
  rows: Row[];
  /** The lines that came before its first row. */
  above: string[];
}

export class Table {
  shape: Shape | undefined;
  /** A source that puts a space after a plus sign does the same after a minus sign. */
  private dashIsSign = false;
  private candidates: Candidate[] = [];
  private displaced: string[] = [];
  /** The lines since the last line that was certainly data. One of them may be a header. */
  private above: string[] = [];

  constructor(
    private readonly fields: (number | string)[],
    private readonly mark: Mark | undefined,
  ) {}

  /** Lets any shape take over at once, because a new writer may use another format. */
  restart(): void {
    if (this.shape) this.shape.count = 0;
    [this.candidates, this.above, this.displaced] = [[], [], []];
  }

  /** Remembers a line that is not data, because it may be a header. */
  passOver(line: string): void {
    this.above = [...this.above.slice(1 - ABOVE), line];
  }

  /** Splits a line by the present shape if it fits, and else by its own likeliest separator. Learns nothing from it. */
  cut(line: string): { row: Row; fits: boolean } {
    const model = this.shape?.model;
    const known = model && this.mayCut(line) ? rowOf(line, model.separator, this.dashIsSign) : undefined;
    // A guess from one line must not overrule a header.
    const isOverruled = this.shape?.names === undefined && isOneOrTwo(line) && this.headerSays() !== undefined;
    if (known && !isOverruled && this.fits(known)) return { row: known, fits: true };
    const joined =
      model?.cells.length === 1 && model.separator === " " ? rowOf(withGroups(line), " ", this.dashIsSign) : undefined;
    if (joined && this.fits(joined)) return { row: joined, fits: true };
    const row = rowOf(line, separatorOf(line, this.wantsColumns()), this.dashIsSign);
    return { row, fits: this.fits(row) };
  }

  /** Whether to try the present separator on this line. A comma in a start-up banner says nothing about later lines. */
  private mayCut(line: string): boolean {
    const { model, rank } = this.shape as Shape;
    return (rank >= Rank.MIXED || line.includes(model.separator.trim())) && !isCutOtherwise(model, line);
  }

  /** A row of readings never fits a shape of words alone, though a title's empty cells would match anything. */
  private fits(row: Row): boolean {
    const { shape } = this;
    return shape !== undefined && agree(shape.model, row) && (shape.rank > Rank.WORDS || rankOf(row) < Rank.MIXED);
  }

  /** Gives the line's row, and the rows that are data now. When the shape has just changed, there may be several. */
  read(line: string): { row: Row; data: Row[] } {
    this.dashIsSign ||= /\+ \d/.test(line);
    const { row, fits } = this.cut(line);
    const isHeader = rankOf(row) === Rank.WORDS && this.namesAField(row.columns.map(({ text }) => text));
    const data = isHeader ? [] : fits ? this.extend(row) : this.considerNewShape(row);
    if (data.length > 0 && rankOf(row) >= Rank.MIXED && (this.shape?.count ?? 0) > 1) this.above = [];
    else this.passOver(line);
    return { row, data };
  }

  private extend(row: Row): Row[] {
    const shape = this.shape as Shape;
    const names = this.above.length > 0 && shape.rank >= Rank.PROSE ? this.headerOf(row, this.above) : undefined;
    if (names && this.isSurelyHeader(names, row)) shape.names = names;
    const cells = shape.model.cells.map((cell, index) => (cell.kind === "gap" ? (row.cells[index] ?? cell) : cell));
    shape.model = { ...shape.model, cells };
    shape.count++;
    shape.mayBeOneColumn &&= mayBeOne(row);
    this.candidates = [];
    return [row];
  }

  private considerNewShape(row: Row): Row[] {
    const candidate = this.candidates.find(({ rows }) => agree(rows[0] as Row, row)) ?? { rows: [], above: this.above };
    candidate.rows = [...candidate.rows.slice(-NEEDED_IF_LESS.otherwise), row];
    this.candidates = [...this.candidates.filter((each) => each !== candidate).slice(1 - CANDIDATES), candidate];
    const names = this.headerOf(row, candidate.above);
    if (candidate.rows.length < this.rowsNeeded(row, candidate, names)) return [];
    const mayBeOneColumn = !names && !this.mark && candidate.rows.every(mayBeOne);
    // When two kinds of labelled line alternate, the kind that came first stays the shape.
    const isBack = rankOf(row) >= Rank.MIXED && this.displaced.includes(keyOf(row));
    if (this.shape) this.displaced = [...this.displaced.slice(-2 * CANDIDATES), this.shape.key];
    const count =
      candidate.rows.length +
      Number(isBack) +
      Number(names !== undefined && (names.length > 1 || this.namesAField(names)));
    this.shape = { key: keyOf(row), rank: rankOf(row), model: row, names, count, mayBeOneColumn };
    this.candidates = [];
    return candidate.rows;
  }

  /** A candidate needs more rows if the present shape is well known, or if the candidate looks little like readings. */
  private rowsNeeded(row: Row, { above }: Candidate, names: string[] | undefined): number {
    const { shape } = this;
    const rank = rankOf(row);
    if (!shape || shape.count === 0 || shape.rank <= Rank.LOG) return 1;
    if (rank >= Rank.MIXED && names && this.isSurelyHeader(names, row)) return 1;
    if (shape.count === 1 && shape.rank === Rank.PROSE) return 1;
    if (rank <= Rank.LOG) return Infinity;
    const isShorter = row.cells.length < shape.model.cells.length;
    if (shape.count === 1 && (rank > shape.rank || (rank === shape.rank && !isShorter))) return 1;
    if (rank > shape.rank || (rank >= Rank.MIXED && (shape.count === 1 || rank === Rank.NUMBERS))) return 2;
    const hasRestarted = above.length > 1 && rank >= Rank.MIXED;
    return rank === shape.rank || hasRestarted ? NEEDED_IF_LESS.afterRestart : NEEDED_IF_LESS.otherwise;
  }

  /** The header is the nearest line above that names a field, or else the nearest that is not a row of units. */
  private headerOf(row: Row, above: string[]): string[] | undefined {
    const headers = above.toReversed().map((line) => headerIn(line, row));
    const all = headers.filter((names) => names !== undefined);
    // Above a row of words, any other row of words looks like a header.
    const isPlain = rankOf(row) >= Rank.MIXED;
    return (
      all.find((names) => this.namesAField(names)) ??
      (isPlain ? (all.find((names) => !isRowOfUnits(names)) ?? all.at(-1)) : undefined)
    );
  }

  /** Among data, a message of as many words as there are columns must not pass for a new header. */
  private isSurelyHeader(names: string[], { separator }: Row): boolean {
    const isTerse =
      separator !== " " && names.length > 1 && names.every((name) => !/\p{L} \p{L}|^err|^fail/iu.test(name));
    return isTerse || this.namesAField(names) || names.some((name) => name && this.shape?.names?.includes(name));
  }

  private namesAField(names: string[]): boolean {
    const isName = (field: string): boolean =>
      names.some((name) => !/[:=]/.test(name)) && columnsNamed(names, field).length > 0;
    return this.fields.some((field) => typeof field === "string" && isName(field));
  }

  /** Whether `21,5` is two columns, if a header tells. */
  private headerSays(): boolean | undefined {
    const last = this.above.at(-1) ?? "";
    if (/^[^\s\d,][^,]*,[^\s\d,][^,]*$/.test(last.trim()) && !/[:=]/.test(last)) return true;
    const named = this.above.findLast((line) => !/[:=]/.test(line) && this.namesAField(line.split(",")));
    return named?.includes(",");
  }

  private wantsColumns(): boolean {
    const { shape } = this;
    if (shape?.count && shape.rank >= Rank.MIXED && /[;\t]/.test(shape.model.separator))
      return this.headerSays() ?? false;
    const last = Math.max(0, ...this.fields.filter((field) => typeof field === "number"));
    return this.headerSays() ?? (last > 1 || (this.mark ? this.mark === "." && last > 0 : last === 1));
  }
}

const mayBeOne = ({ line, separator, cells }: Row): boolean =>
  separator === ","
    ? isOneOrTwo(line)
    : separator === " " && cells.length > 1 && rowOf(withGroups(line), " ", false).cells.length === 1;

/** Whether the line plainly has another separator than the model, though it could be cut by that too. */
function isCutOtherwise({ separator, line: known }: Row, line: string): boolean {
  const bare = line.trim().replace(/"[^"]*"/g, "");
  if (separator === ",") return /[;\t]/.test(bare) && !/[;\t]/.test(known);
  return /^[;\t|]$/.test(separator) && !line.includes(separator) && /,.*,/.test(bare);
}

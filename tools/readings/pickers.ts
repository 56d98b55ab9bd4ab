// Which part of a row a window shows: the whole line or a column.

import { columnsNamed, nameOf } from "./names.ts";
import type { Quantity } from "./quantities.ts";
import { type Cell, Rank, type Row, rankOf } from "./rows.ts";
import type { Pick } from "./series.ts";
import type { Shape } from "./table.ts";

/** A string is a message that says why there is nothing to show. */
export type Picked = Pick | string;

/** The number alone, with its unit. Its name goes in the caption. */
export function numberIn({ text }: Cell, quantity: Quantity): { text: string; quantity: Quantity } {
  const from = text.slice(0, quantity.start).search(/(?:[<>≤≥]|[$€£] ?)?$/);
  return {
    text: text.slice(from, quantity.to) + (quantity.unitApart ? ` ${quantity.unitApart}` : ""),
    quantity: { ...quantity, start: quantity.start - from, end: quantity.end - from },
  };
}

/** A balance says `OL` in place of its state, and may still send digits. */
export function isOverloaded({ cells: [first, second] }: Row, { model }: Shape): boolean {
  return first?.text === "OL" && (model.cells[0]?.kind === "flag" || second?.kind === "flag");
}

export function wholeLine(row: Row, shape: Shape): Picked {
  const { key } = shape;
  const filled = row.cells.filter(({ text }) => text);
  const numbered = filled.filter(({ quantities }) => quantities.length > 0);
  const rank = rankOf(row);
  const line = row.line.trim().replace(/\s/g, " ");
  const [first] = numbered;
  if (!first && shape.rank >= Rank.MIXED) return line;
  const [only, second] = numbered.flatMap(({ quantities }) => quantities);
  if (!first || !only || second || (rank === Rank.LOG && !(only.isNamed && shape.count > 2))) {
    const isQuoted = filled.length === 1 && /^".*"$/.test(line);
    return { source: key, text: isQuoted ? (filled[0]?.text ?? "") : line };
  }
  const at = filled.length === 1 ? -1 : row.line.lastIndexOf(first.text);
  const isProse = rank === Rank.PROSE;
  if (at < 0) return { source: key, text: first.text, quantity: only, isProse };
  const by = at - (row.line.length - row.line.trimStart().length);
  return {
    source: key,
    text: row.line.trim(),
    quantity: { ...only, start: only.start + by, end: only.end + by },
    isProse,
  };
}

export function column(row: Row, shape: Shape, field: number | string): Picked {
  const { names = [], key, model, mayBeOneColumn } = shape;
  const [index, twin] = typeof field === "number" ? [field - 1] : columnsNamed(names, field);
  if (twin !== undefined) return `more than one column is called ${field}`;
  if (index === undefined) return names.length > 0 ? `no ${field} among ${names.join(", ")}` : row.line;
  // A header may name a number and its unit as one.
  const isByCell = typeof field === "string" && names.length !== row.columns.length;
  const cell = (isByCell ? row.cells : row.columns)[index];
  if (!cell || cell.kind === "gap") return cell?.text || row.line;
  const [only, second] = cell.quantities;
  const place = row.cells.indexOf(cell);
  const hasHadNumbers = model.cells[place]?.kind === "number" && model.cells.length === row.cells.length;
  if (hasHadNumbers && cell.kind !== "number") return row.line;

  const header = names[names.length === row.columns.length ? index : place];
  const name = header || (only?.isNamed && !second ? nameOf(only) : undefined);
  const source = typeof field === "string" ? `header ${field}` : `${key} ${header ?? ""}`;
  if (!only || second) return { source, name, text: cell.text };
  if (cell.kind !== "number") return { source, name, text: cell.text, quantity: only, isProse: true };
  const doubt =
    (mayBeOneColumn &&
      index === 0 &&
      `${row.line.trim()} is read as two columns${row.separator === "," ? "; see --decimal-mark" : ""}`) ||
    (/^\(.*\)$/.test(cell.text) ? "the brackets are not read as a sign" : undefined);
  return { source, name, doubt, ...numberIn(cell, only) };
}

// Decides whether two rows have the same shape: the same separator, kinds of cell and labels.

import type { Cell, Row } from "./rows.ts";

/** A counter in a name, as in `Reading 17:`, does not make it another name. */
const masked = (text: string): string => text.toLowerCase().replace(/(?<![\p{L}\d.])\d+/gu, "#");

/** Between spaces, the number of flags varies with a balance's state, and only those before the data count. */
function cellsOf({ separator, cells }: Row): Cell[] {
  if (separator !== " ") return cells;
  return cells.filter(({ kind }, index) => kind !== "flag" || index === 0);
}

const isBalance = ({ cells }: Row): boolean =>
  cells.every(({ kind }) => kind !== "words") &&
  cells.some(({ kind, text }) => kind === "flag" || /^[-+]\s|^\+/.test(text));

/** `isTitle` is true for the first word of a line that has only spaces as separators. Such a word must match exactly. */
function isLike(known: Cell | undefined, cell: Cell | undefined, isTitle: boolean, mayLoseUnit: boolean): boolean {
  if (!known || !cell) return (known ?? cell)?.kind !== "number";
  if (known.kind === "gap" || cell.kind === "gap") return true;
  if (known.kind !== "number" || cell.kind !== "number") {
    // In a column of dates, a word such as `Total` does not fit.
    const isText =
      known.kind !== "number" && cell.kind !== "number" && (known.kind !== "stamp" || /\d/.test(cell.text));
    return (
      isText &&
      (!isTitle || (known.kind === cell.kind && (cell.kind !== "words" || masked(known.text) === masked(cell.text))))
    );
  }
  const [old, now] = [known.quantities[0], cell.quantities[0]];
  const isSameName = old?.isNamed === now?.isNamed && (!old?.isNamed || masked(old.label) === masked(now?.label ?? ""));
  const hasLongUnit = (unit = ""): boolean => !/^[kM]?$/.test(unit);
  return isSameName && (mayLoseUnit || hasLongUnit(old?.unit) === hasLongUnit(now?.unit));
}

/** One odd cell, such as an `ERR`, does not spoil a row that has more numbers where they should be. */
export function agree(known: Row, row: Row): boolean {
  const [olds, cells] = [cellsOf(known), cellsOf(row)];
  const isSpaced = known.separator === " ";
  if (known.separator !== row.separator || (isSpaced && olds.length !== cells.length)) return false;
  const mayLoseUnit = isBalance(known) || isBalance(row);
  let [odd, numbers] = [0, 0];
  for (let index = 0; index < Math.max(olds.length, cells.length); index++) {
    const [old, cell] = [olds[index], cells[index]];
    if (isLike(old, cell, isSpaced && index === 0, mayLoseUnit)) numbers += Number(cell?.kind === "number");
    else if (index === 0 || !old || !cell) return false;
    else odd++;
  }
  const hasNumber = ({ kind }: Cell): boolean => kind === "number";
  const isAllGaps = cells.every(({ kind }) => kind !== "words");
  return odd === 0 ? numbers > 0 || isAllGaps || !olds.some(hasNumber) : odd < numbers;
}

/** A key that identifies the shape which starts with this row. */
export function keyOf(row: Row): string {
  const keys = cellsOf(row).map(({ kind, text, quantities: [first] }, index) =>
    kind === "number" && first?.isNamed
      ? masked(first.label)
      : index === 0 && row.separator === " " && kind === "words"
        ? masked(text)
        : "",
  );
  return row.separator + keys.join();
}

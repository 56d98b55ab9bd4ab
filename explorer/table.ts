// The rows of an account as a table of text, with a column for each process.

import { textWidth, wrapText } from "../windows/characters.ts";
import type { AccountRow } from "./account.ts";
import { oneLine } from "./words.ts";

export const WIDTH = 78;
/** With narrower columns than this, a reader cannot tell whose a row is. Each row then names its process. */
const MIN_COLUMN = 6;

type Cell = Extract<AccountRow, { kind: "action" }>;

/** Where the processes' names go. */
interface Layout {
  header: string;
  prefixOf(cell: Cell): string;
}

const padded = (text: string, width: number): string => text + " ".repeat(Math.max(0, width - textWidth(text)));

export function tableOf(columns: string[], rows: AccountRow[]): string[] {
  const cells = rows.filter((row) => row.kind === "action");
  if (cells.length === 0) return [];
  const margin = Math.max(5, ...cells.map(({ step }) => String(step).length));
  const width = WIDTH - margin - 2;
  const { header, prefixOf } = sideBySide(columns, cells, width) ?? byName(columns, cells);

  const lineOf = (label: string, text: string): string => `${label.padStart(margin)}  ${text}`.trimEnd();
  function linesOf(row: AccountRow): string[] {
    if (row.kind === "gap") return [lineOf("", row.text)];
    if (row.kind === "divider") return [lineOf("", `=== ${row.text} `.padEnd(width, "="))];
    if (row.kind === "action") return [lineOf(String(row.step), oneLine(prefixOf(row) + row.text, width))];
    const lines = wrapText(oneLine(row.text), width - 4);
    const remarked = `${lines.at(-1)}  <<< ${row.remark}`;
    if (row.remark && textWidth(remarked) <= width - 2) lines.splice(-1, 1, remarked);
    else if (row.remark) lines.push(`<<< ${row.remark}`);
    return lines.map((line, index) => lineOf("", `${index === 0 ? ">>>" : "   "} ${line}`));
  }
  return [lineOf("step", header), ...rows.flatMap(linesOf)];
}

/** A row has only one cell, so a long one may run on under the next column. */
function sideBySide(columns: string[], cells: Cell[], width: number): Layout | undefined {
  const used = [...columns.keys()].filter((index) => cells.some(({ column }) => column === index));
  const names = used.map((index) => columns[index] ?? "");
  const longest = Math.max(...[...cells.map(({ text }) => text), ...names].map(textWidth));
  const room = width - Math.min(longest, cells.some(({ isAccess }) => isAccess) ? 32 : 20);
  const step = Math.min(longest + 2, Math.floor(room / (used.length - 1)));
  const heads = names.map((name, index) => oneLine(name, index < used.length - 1 ? step - 1 : width - step * index));
  if (step < MIN_COLUMN || new Set(heads).size < heads.length) return undefined;
  return {
    header: heads.map((head) => padded(head, step)).join(""),
    prefixOf: ({ column }) => " ".repeat(step * used.indexOf(column)),
  };
}

function byName(columns: string[], cells: Cell[]): Layout {
  const nameOf = ({ column }: Cell): string => columns[column] ?? "";
  const width = Math.max(...["process", ...cells.map(nameOf)].map(textWidth));
  return { header: "process", prefixOf: (cell) => padded(nameOf(cell), width + 2) };
}

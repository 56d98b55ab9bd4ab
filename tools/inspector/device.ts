// One device, as its driver's `inspect` entry describes it, or else by the fields of its state.

import type { Device } from "../../kernel/devtab.ts";
import type { Ring } from "../../kernel/ring.ts";
import { isWhole, show } from "../../kernel/validate.ts";
import type { Simulator } from "../../machine.ts";
import { textWidth } from "../../windows/characters.ts";
import { CP437 } from "../../windows/cp437.ts";
import type { Run } from "../run/run.ts";
import {
  ACCENT,
  BAD,
  CHOSEN,
  columns,
  FAINT,
  flow,
  HEADING,
  LIT,
  type Page,
  type Piece,
  PLAIN,
  paragraph,
  type Row,
  STRONG,
} from "./canvas.ts";
import { type FieldView, fieldViews } from "./fields.ts";
import { guarded } from "./guarded.ts";
import { keyName, withKeyNames } from "./keys.ts";
import { semaphoreRow } from "./tables.ts";

/** A row of a ring has as many groups of so many slots as fit. */
const SLOT_GROUP = 64;
const MAX_RING_ROWS = 4;

export function devicePage({ host, machine }: Run, device: Device | undefined, cols: number): Page {
  if (!device) return { list: [["This device has been closed."]] };
  const title: Row = [
    [`${device.name}, device ${device.dev}`, ACCENT],
    ["    Left and Right choose another", FAINT],
  ];
  const { driver } = device;
  const list = guarded(host, () =>
    (driver.inspect?.(device) ?? fieldViews(machine.kernel, device)).flatMap((view) => draw(machine, view, cols)),
  );
  if (typeof list === "string")
    return {
      top: [title],
      list: paragraph(`${driver.inspect ? "Its inspect entry" : "Reading its state"} ${list}`, cols, BAD),
    };
  if (driver.inspect) return { top: [title], list };
  const note = list.length > 0 ? "so this is its state, field by field" : "and the device has no state";
  return { top: [title], list, bottom: [[[`Its driver has no inspect entry, ${note}.`, FAINT]]] };
}

function draw(machine: Simulator, view: FieldView, cols: number): Row[] {
  if (view.kind === "ring") return drawRing(view.name, view.ring, cols);
  if (view.kind === "semaphore") return [drawSemaphore(machine, view.sem, view.field)];
  if (view.kind === "table") {
    const attrOf = (row: number, col: number): number =>
      row === view.lit?.row && col === view.lit.col ? LIT : row === 0 || col === 0 ? HEADING : PLAIN;
    return columns(
      view.rows.map((cells, row) => cells.map((cell, col): Piece => [String(cell), attrOf(row, col)])),
      1,
    );
  }
  const items = Object.entries(view.values).map(
    ([name, value]): Row => [
      [`${name} `, HEADING],
      [withKeyNames(String(value)), STRONG],
    ],
  );
  return flow(items, cols, 3);
}

/** One that was found in a field goes by the field's name, and by its own too if that is another. */
function drawSemaphore({ kernel }: Simulator, id: number, field?: string): Row {
  const semaphore = kernel.semaphores.get(id);
  if (!semaphore) return [`     semaphore ${id} is gone`];
  const [name = "", count = "", waiters] = semaphoreRow(semaphore);
  const own: Row = semaphore.name === field ? [] : [" ", name];
  const label: Row = field === undefined ? ["     ", name] : [[`${field} semaphore`, HEADING], ...own];
  return [...label, count, waiters ? `   waiting: ${waiters}` : ""];
}

/** One cell for each slot, whatever is in it. */
function cellOf(item: unknown): string {
  if (!isWhole(item, 0, 0x10ffff)) return typeof item === "string" ? cellOf(item.codePointAt(0)) : "■";
  const char = item === 10 || item === 13 ? "¶" : item < 0x20 ? CP437.charAt(item) : String.fromCodePoint(item);
  return textWidth(char) === 1 ? char : "■";
}

/** The key that a control character in a slot stands for. A line's end is plain enough as `¶`. */
function keyIn(item: unknown): string | undefined {
  const char = isWhole(item, 0, 0x7f) ? String.fromCharCode(item) : item;
  return typeof char === "string" && char !== "\n" && char !== "\r" ? keyName(char) : undefined;
}

/** The next item comes out at T, the tail, and goes in at H, the head. */
function drawRing(name: string, ring: Ring, cols: number): Row[] {
  const perRow = SLOT_GROUP * Math.max(1, Math.floor((cols - 7) / SLOT_GROUP));
  const keys = new Set<string>();
  const { size, length } = ring;
  const [head, tail] = [ring.head % size, ring.tail % size];
  const rows: Row[] = [
    [
      [`${name} ring `, HEADING],
      [`${length} of ${size}`, STRONG],
      `   tail ${tail}   head ${head}`,
      length > 0 ? `   next out ${keyIn(ring.peek()) ?? show(cellOf(ring.peek()))}` : "",
    ],
  ];
  const rowCount = Math.ceil(size / perRow);
  const firstRow = Math.min(Math.floor(tail / perRow), Math.max(0, rowCount - MAX_RING_ROWS));
  for (let row = firstRow; row < Math.min(rowCount, firstRow + MAX_RING_ROWS); row++) {
    const slots = Array.from({ length: Math.min(perRow, size - row * perRow) }, (_, index) => row * perRow + index);
    const cells = slots.map((slot): Piece => {
      const offset = (slot - tail + size) % size;
      if (offset >= length) return ["·", FAINT];
      const item = ring.peek(offset);
      if (keyIn(item)) keys.add(`${cellOf(item)} is ${keyIn(item)}`);
      return [cellOf(item), CHOSEN];
    });
    rows.push([[String(slots[0]).padStart(4).padEnd(5), FAINT], ...cells]);
    const marks = slots
      .map((slot) => (slot === head && slot === tail ? "^" : slot === head ? "H" : slot === tail ? "T" : " "))
      .join("");
    if (marks.trim())
      rows.push(["     ", [marks.replace(/\^ {0,10}/, (mark) => "^ T and H".padEnd(mark.length)), ACCENT]]);
  }
  const legend = flow(
    Array.from(keys, (key): Row => [[key, FAINT]]),
    cols - 5,
    3,
  );
  return [...rows, ...legend.map((row) => ["     ", ...row])];
}

// One device, as its driver's `inspect` entry describes it.

import type { Device } from "../../kernel/devtab.ts";
import type { Ring } from "../../kernel/ring.ts";
import { isWhole, show } from "../../kernel/validate.ts";
import type { View } from "../../kernel/view.ts";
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
  HEADING,
  LIT,
  type Page,
  type Piece,
  PLAIN,
  type Row,
  STRONG,
} from "./canvas.ts";
import { semaphoreRow } from "./tables.ts";

const SLOTS_PER_ROW = 64;
const MAX_RING_ROWS = 4;
const INSPECT_MS = 250;

export function devicePage({ host, machine }: Run, device: Device | undefined, cols: number): Page {
  if (!device) return { list: [["This device has been closed."]] };
  const title: Row = [
    [`${device.name}, device ${device.dev}`, ACCENT],
    ["    Left and Right choose another", FAINT],
  ];
  let list: Row[] = [["Its driver has no inspect entry."]];
  // It may be a student's code.
  try {
    const isInTime = host.endsInTime(() => {
      list = device.driver.inspect?.(device).flatMap((view) => draw(machine, view, cols)) ?? list;
    }, INSPECT_MS);
    if (!isInTime) list = [[["Its inspect entry takes too long.", BAD]]];
  } catch (error) {
    list = [[[`Its inspect entry failed: ${error}`, BAD]]];
  }
  return { top: [title], list };
}

function draw(machine: Simulator, view: View, cols: number): Row[] {
  if (view.kind === "ring") return drawRing(view.name, view.ring);
  if (view.kind === "semaphore") {
    const semaphore = machine.kernel.semaphores.get(view.sem);
    const [name = "", count = "", waiters] = semaphore ? semaphoreRow(semaphore) : [`semaphore ${view.sem} is gone`];
    return [["     ", name, count, waiters ? `   waiting: ${waiters}` : ""]];
  }
  if (view.kind === "table") {
    const attrOf = (row: number, col: number): number =>
      row === view.lit?.row && col === view.lit.col ? LIT : row === 0 || col === 0 ? HEADING : PLAIN;
    return columns(
      view.rows.map((cells, row) => cells.map((cell, col): Piece => [String(cell), attrOf(row, col)])),
      1,
    );
  }
  const rows: Row[] = [];
  let width = cols;
  for (const [name, value] of Object.entries(view.values)) {
    const length = textWidth(`${name} ${value}`) + 3;
    width += length;
    if (width > cols) [width, rows[rows.length]] = [length, []];
    rows.at(-1)?.push([`${name} `, HEADING], [String(value), STRONG], "   ");
  }
  return rows;
}

/** One cell for each slot, whatever is in it. */
function cellOf(item: unknown): string {
  if (!isWhole(item, 0, 0x10ffff)) return typeof item === "string" ? cellOf(item.codePointAt(0)) : "■";
  const char = item === 10 || item === 13 ? "¶" : item < 0x20 ? CP437.charAt(item) : String.fromCodePoint(item);
  return textWidth(char) === 1 ? char : "■";
}

/** The next item comes out at T, the tail, and goes in at H, the head. */
function drawRing(name: string, ring: Ring): Row[] {
  const { size, length } = ring;
  const [head, tail] = [ring.head % size, ring.tail % size];
  const rows: Row[] = [
    [
      [`${name} ring `, HEADING],
      [`${length} of ${size}`, STRONG],
      `   tail ${tail}   head ${head}`,
      length > 0 ? `   next out ${show(cellOf(ring.peek()))}` : "",
    ],
  ];
  const rowCount = Math.ceil(size / SLOTS_PER_ROW);
  const firstRow = Math.min(Math.floor(tail / SLOTS_PER_ROW), Math.max(0, rowCount - MAX_RING_ROWS));
  for (let row = firstRow; row < Math.min(rowCount, firstRow + MAX_RING_ROWS); row++) {
    const slots = Array.from(
      { length: Math.min(SLOTS_PER_ROW, size - row * SLOTS_PER_ROW) },
      (_, index) => row * SLOTS_PER_ROW + index,
    );
    const cells = slots.map((slot): Piece => {
      const offset = (slot - tail + size) % size;
      return offset < length ? [cellOf(ring.peek(offset)), CHOSEN] : ["·", FAINT];
    });
    rows.push([[String(slots[0]).padStart(4).padEnd(5), FAINT], ...cells]);
    const marks = slots
      .map((slot) => (slot === head && slot === tail ? "^" : slot === head ? "H" : slot === tail ? "T" : " "))
      .join("");
    if (marks.trim())
      rows.push(["     ", [marks.replace(/\^ {0,10}/, (mark) => "^ T and H".padEnd(mark.length)), ACCENT]]);
  }
  return rows;
}

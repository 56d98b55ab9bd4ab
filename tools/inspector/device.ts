// Draws the facts of one device.

import type { Device } from "../../kernel/devtab.ts";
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
import { deviceFacts, type Part, type RingFacts } from "./device-facts.ts";
import { semaphoreRow } from "./tables.ts";

/** A row of a ring has as many groups of so many slots as fit. */
const SLOT_GROUP = 64;

export function devicePage(run: Run, device: Device | undefined, cols: number): Page {
  if (!device) return { list: [["This device has been closed."]] };
  const title: Row = [
    [`${device.name}, device ${device.dev}`, ACCENT],
    ["    Left and Right choose another", FAINT],
  ];
  const slotsPerRow = SLOT_GROUP * Math.max(1, Math.floor((cols - 7) / SLOT_GROUP));
  const { parts, failure, remark } = deviceFacts(run, device, slotsPerRow);
  const list = failure ? paragraph(failure, cols, BAD) : parts.flatMap((part) => draw(part, cols));
  return { top: [title], list, bottom: remark ? [[[remark, FAINT]]] : [] };
}

function draw(part: Part, cols: number): Row[] {
  if (part.kind === "ring") return drawRing(part, cols);
  if (part.kind === "semaphore") return [drawSemaphore(part)];
  if (part.kind === "table") {
    const attrOf = (row: number, col: number): number =>
      row === part.lit?.row && col === part.lit.col ? LIT : row === 0 || col === 0 ? HEADING : PLAIN;
    return columns(
      part.rows.map((cells, row) => cells.map((cell, col): Piece => [cell, attrOf(row, col)])),
      1,
    );
  }
  const items = part.values.map(
    ([name, value]): Row => [
      [`${name} `, HEADING],
      [value, STRONG],
    ],
  );
  return flow(items, cols, 3);
}

/** One that was found in a field goes by the field's name, and by its own too if that is another. */
function drawSemaphore({ id, field, semaphore }: Extract<Part, { kind: "semaphore" }>): Row {
  if (!semaphore) return [`     semaphore ${id} is gone`];
  const [name = "", count = "", waiters] = semaphoreRow(semaphore);
  const own: Row = semaphore.name === field ? [] : [" ", name];
  const label: Row = field === undefined ? ["     ", name] : [[`${field} semaphore`, HEADING], ...own];
  return [...label, count, waiters ? `   waiting: ${waiters}` : ""];
}

/** T is the tail, and H the head. */
function drawRing(ring: RingFacts, cols: number): Row[] {
  const { name, size, length, head, tail, next } = ring;
  const rows: Row[] = [
    [
      [`${name} ring `, HEADING],
      [`${length} of ${size}`, STRONG],
      `   tail ${tail}   head ${head}`,
      next ? `   next out ${next}` : "",
    ],
  ];
  for (const slots of ring.rows) {
    const cells = slots.map(({ cell }): Piece => (cell ? [cell, CHOSEN] : ["·", FAINT]));
    rows.push([[String(slots[0]?.index).padStart(4).padEnd(5), FAINT], ...cells]);
    const marks = slots
      .map(({ index }) => (index === head && index === tail ? "^" : index === head ? "H" : index === tail ? "T" : " "))
      .join("");
    if (marks.trim())
      rows.push(["     ", [marks.replace(/\^ {0,10}/, (mark) => "^ T and H".padEnd(mark.length)), ACCENT]]);
  }
  const legend = flow(
    ring.legend.map((key): Row => [[key, FAINT]]),
    cols - 5,
    3,
  );
  return [...rows, ...legend.map((row) => ["     ", ...row])];
}

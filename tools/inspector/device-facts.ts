// One device as plain data: as its driver's `inspect` entry describes it, or else by the fields of its state.

import type { Device } from "../../kernel/devtab.ts";
import type { Ring } from "../../kernel/ring.ts";
import { isWhole, show } from "../../kernel/validate.ts";
import type { Simulator } from "../../machine.ts";
import { textWidth } from "../../windows/characters.ts";
import { CP437 } from "../../windows/cp437.ts";
import type { Run } from "../run/run.ts";
import { type FieldView, fieldViews } from "./fields.ts";
import { guarded } from "./guarded.ts";
import { keyName, withKeyNames } from "./keys.ts";
import { type SemaphoreFacts, semaphoreFacts } from "./table-facts.ts";

const MAX_RING_ROWS = 4;

export interface DeviceFacts {
  parts: Part[];
  /** Why there are no parts, if the driver has failed to tell. */
  failure?: string;
  remark?: string;
}

export type Part =
  | { kind: "values"; values: [name: string, value: string][] }
  | { kind: "table"; rows: string[][]; lit?: { row: number; col: number } }
  /** `field` is where it was found. */
  | { kind: "semaphore"; id: number; field?: string; semaphore?: SemaphoreFacts }
  | RingFacts;

/** The next item comes out at the tail, and goes in at the head. */
export interface RingFacts {
  kind: "ring";
  name: string;
  size: number;
  length: number;
  head: number;
  tail: number;
  /** The item at the tail, in words. */
  next?: string;
  /** Of a large ring, only those from the tail on. */
  rows: Slot[][];
  /** Such as `◄ is Ctrl-Q`. */
  legend: string[];
}

/** A full one has a `cell`, which is one character whatever is in it. */
export interface Slot {
  index: number;
  cell?: string;
  /** The key that a control character stands for. */
  key?: string;
}

/** Of the devices that were there at boot, only the open windows have anything to show. */
export function devicesWorthSeeing({ kernel: { devtab } }: Simulator): Device[] {
  return [...devtab.values()].filter(
    ({ dev, driver, state }) => dev >= devtab.fixed || (driver.inspect && Object(state).wstate !== "free"),
  );
}

export function deviceFacts(run: Run, device: Device, slotsPerRow: number): DeviceFacts {
  const { host, machine } = run;
  const { driver } = device;
  const parts = guarded(host, () =>
    (driver.inspect?.(device) ?? fieldViews(run, device)).map((view) => partOf(machine, view, slotsPerRow)),
  );
  if (typeof parts === "string")
    return { parts: [], failure: `${driver.inspect ? "Its inspect entry" : "Reading its state"} ${parts}` };
  if (driver.inspect) return { parts };
  const so = parts.length > 0 ? "so this is its state, field by field" : "and the device has no state";
  return { parts, remark: `Its driver has no inspect entry, ${so}.` };
}

function partOf({ kernel }: Simulator, view: FieldView, slotsPerRow: number): Part {
  if (view.kind === "ring") return ringFacts(String(view.name), view.ring, slotsPerRow);
  if (view.kind === "table") {
    const lit = view.lit && { row: Number(view.lit.row), col: Number(view.lit.col) };
    return { kind: "table", rows: view.rows.map((cells) => cells.map(String)), lit };
  }
  if (view.kind === "semaphore") {
    const found = kernel.semaphores.get(view.sem);
    return { kind: "semaphore", id: Number(view.sem), field: view.field, semaphore: found && semaphoreFacts(found) };
  }
  const values = Object.entries(view.values);
  return { kind: "values", values: values.map(([name, value]) => [name, withKeyNames(String(value))]) };
}

function ringFacts(name: string, ring: Ring, perRow: number): RingFacts {
  const { size, length } = ring;
  const [head, tail] = [ring.head % size, ring.tail % size];
  function slotAt(index: number): Slot {
    const offset = (index - tail + size) % size;
    return offset < length ? { index, cell: cellOf(ring.peek(offset)), key: keyIn(ring.peek(offset)) } : { index };
  }
  const rowCount = Math.ceil(size / perRow);
  const firstRow = Math.min(Math.floor(tail / perRow), Math.max(0, rowCount - MAX_RING_ROWS));
  const rows = Array.from({ length: Math.min(rowCount, MAX_RING_ROWS) }, (_, nth) => {
    const first = (firstRow + nth) * perRow;
    return Array.from({ length: Math.min(perRow, size - first) }, (_, col) => slotAt(first + col));
  });
  const next = length > 0 ? (keyIn(ring.peek()) ?? show(cellOf(ring.peek()))) : undefined;
  const legend = [...new Set(rows.flat().flatMap(({ cell, key }) => (key ? `${cell} is ${key}` : [])))];
  return { kind: "ring", name, size, length, head, tail, next, rows, legend };
}

function cellOf(item: unknown): string {
  if (!isWhole(item, 0, 0x10ffff)) return typeof item === "string" ? cellOf(item.codePointAt(0)) : "■";
  const char = item === 10 || item === 13 ? "¶" : item < 0x20 ? CP437.charAt(item) : String.fromCodePoint(item);
  return textWidth(char) === 1 ? char : "■";
}

/** A line's end is plain enough as `¶`. */
function keyIn(item: unknown): string | undefined {
  const char = isWhole(item, 0, 0x7f) ? String.fromCharCode(item) : item;
  return typeof char === "string" && char !== "\n" && char !== "\r" ? keyName(char) : undefined;
}

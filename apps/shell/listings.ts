// The shell's views of the kernel's tables.

import { type Call, devtab, proctab, semtab } from "xinuwin";
import { listWindows } from "./tiling.ts";

/** Lines up the columns. */
export function table(rows: (string | number)[][]): string[] {
  const widths = rows[0]?.map((_, col) => rows.reduce((most, row) => Math.max(most, String(row[col]).length), 0)) ?? [];
  const pad = (cell: string | number, col: number): string =>
    typeof cell === "number" ? String(cell).padStart(widths[col] ?? 0) : cell.padEnd(widths[col] ?? 0);
  return rows.map((row) => row.map(pad).join("  ").trimEnd());
}

/** The programs come before the drivers' servers. */
export function* ps(): Call<string[]> {
  const processes = (yield* proctab()).toSorted((a, b) => Number(a.isServer) - Number(b.isServer));
  const rows = processes.map(({ pid, name, state, priority, job, waitsFor }) => [
    pid,
    name,
    state,
    priority,
    job ?? "",
    waitsFor,
  ]);
  return table([["pid", "name", "state", "prio", "job", "waits for"], ...rows]);
}

export function* sem(): Call<string[]> {
  const names = new Map((yield* proctab()).map(({ pid, name }) => [pid, name]));
  const rows = (yield* semtab()).map(({ id, name, count, waiters }) => {
    return [id, name, count, waiters.map((pid) => `${names.get(pid)} (${pid})`).join(", ")];
  });
  return table([["id", "name", "count", "waiters"], ...rows]);
}

export function* devs(): Call<string[]> {
  const rows = (yield* devtab()).map(({ dev, name, major, minor, entries }) => [
    dev,
    name,
    `${major},${minor}`,
    entries.join(" "),
  ]);
  return table([["dev", "name", "M,m", "entries"], ...rows]);
}

export function* windows(): Call<string[]> {
  const rows = (yield* listWindows()).map(({ dev, title, frame, cols, rows, mode, seq, isHeld, isZoomed }) => {
    const notes = [isHeld && "held", isZoomed && "zoomed"].filter(Boolean).join(" ");
    return [dev, `F${dev || 10}`, title, `${frame.col},${frame.row}`, `${cols}x${rows}`, mode, seq, notes];
  });
  return table([["dev", "key", "title", "at", "inside", "mode", "seq", ""], ...rows]);
}

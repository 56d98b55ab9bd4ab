// What a driver's `inspect` entry returns.

import type { Ring } from "./ring.ts";

/** One piece of a driver's state, for the inspector to draw. */
export type View =
  | { kind: "values"; values: Record<string, string | number | boolean> }
  /** Drawn with its head and tail. */
  | { kind: "ring"; name: string; ring: Ring }
  /** Drawn with its count and waiters. */
  | { kind: "semaphore"; sem: number }
  /** The first row and column are headings; `lit` counts them too. */
  | { kind: "table"; rows: string[][]; lit?: { row: number; col: number } };

// The rows of a failing run. There may be thousands, so each gets a rank, and a report shows as many as it has room for.

/** Where and when a row happened. */
export interface Step {
  cycle: number;
  /** The cycles in which something was done. The time in which all were idle or held up does not count. */
  step: number;
  pid: number;
  /** `file:line`, or empty. */
  place: string;
  /** The rows with the lowest ranks explain the most. A row that has no rank is not worth showing. */
  rank?: number;
}

/** Something that a process does: a call, the return from a call that had blocked, or the failure itself. */
export interface Action extends Step {
  kind: "action";
  text: string;
  call?: { name: string };
  isReturn?: boolean;
  isAccess?: boolean;
  /** How many times in a row it was done. */
  count?: number;
  /** Set if an interrupt came just before this access. */
  wasHeldUp?: boolean;
  /** Set if a value passed by this access from one process to another. */
  isHandover?: boolean;
}

/** Its `pid` is the process that it stopped. */
export interface Interruption extends Step {
  kind: "interrupt";
  /** The process that a tick let run. */
  next?: number;
  key?: string;
  /** What a delay has brought, if that is not a tick. */
  chip?: string;
  /** Ticks in a row that change nothing else are one row. */
  count: number;
}

/** Stands for `count` rows that are left out. */
export interface Gap {
  kind: "gap";
  count: number;
  text: string;
}

/** A line between two parts of a run, such as the way into a cycle and the cycle itself. */
export interface Divider extends Step {
  kind: "divider";
  text: string;
}

export type Row = Action | Interruption | Divider | Gap;

export const isAction = (row: Row | undefined): row is Action => row?.kind === "action";
export const isInterruption = (row: Row | undefined): row is Interruption => row?.kind === "interrupt";
export const isGap = (row: { kind: string } | undefined): row is Gap => row?.kind === "gap";

/** For sorting. A row that has no rank comes last. */
export const byRank = (a: Step, b: Step): number => (a.rank ?? Number.MAX_VALUE) - (b.rank ?? Number.MAX_VALUE);

export function gapOf(count: number): Gap {
  return { kind: "gap", count, text: `... ${count < Infinity ? count.toLocaleString("en-US") : "many"} more` };
}

/** Keeps the `limit` rows with the lowest ranks, and puts gaps in place of the others. Of two equals, the later stays. */
export function abridge<Kept extends Step & { kind: string }>(rows: (Kept | Gap)[], limit: number): (Kept | Gap)[] {
  const ranked = rows.filter((row): row is Kept => !isGap(row) && row.rank !== undefined).reverse();
  const shown = new Set<Kept | Gap>(ranked.sort(byRank).slice(0, limit));
  const kept: (Kept | Gap)[] = [];
  let skipped: (Kept | Gap)[] = [];
  for (const row of rows) {
    if (!shown.has(row)) skipped.push(row);
    else {
      const count = skipped.reduce((sum, each) => sum + (isGap(each) ? each.count : 1), 0);
      // To say that one row is left out would take a row.
      kept.push(...(skipped.length > 1 ? [gapOf(count)] : skipped), row);
      skipped = [];
    }
  }
  return kept;
}

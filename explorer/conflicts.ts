// Decides which accesses a report shows. Two accesses conflict if different processes make them to the same memory,
// and at least one is a write. Only an access to memory that has such a conflict is worth a row.

import { has } from "../kernel/effects.ts";
import type { Simulator } from "../machine.ts";
import { memoryOf } from "./memory.ts";

interface Access {
  pid: number;
  target: object;
  field: string | undefined;
  isWrite: boolean;
}

const SHOWN_HANDOVERS = 4;
/** An invariant counts as one more process, which reads. */
const INVARIANT_PID = Number.NEGATIVE_INFINITY;

const overlap = (one: Access, other: Access): boolean =>
  one.target === other.target && (one.field === other.field || one.field === undefined || other.field === undefined);
const conflict = (one: Access, other: Access): boolean =>
  overlap(one, other) && one.pid !== other.pid && (one.isWrite || other.isWrite);

export class Conflicts<Row> {
  /** For each target, its accesses, with no two alike. */
  private readonly all = new Map<object, Access[]>();
  private readonly rows = new Map<Row, Access[]>();
  /** Those of the mark that is being passed. */
  private latest: Access[] = [];

  constructor(machine: Simulator) {
    const { kernel } = machine;
    const memory = memoryOf(machine);
    if (!memory) return;
    // What `main` writes while it is alone, such as a semaphore's id, is as good as a constant.
    let isAlone = true;
    machine.listen((event) => {
      if (event.type === "call" && kernel.programProcesses > 0 && has(event, "starts code")) isAlone = false;
    });
    memory.onAccess = (target, field, isWrite) => {
      if (isAlone) return;
      const pid = memory.phase === "between" ? INVARIANT_PID : kernel.scheduler.current.pid;
      const access = { pid, target, field, isWrite };
      const others = this.all.get(target) ?? [];
      if (!others.some((each) => each.pid === pid && each.field === field && each.isWrite === isWrite))
        others.push(access);
      this.all.set(target, others);
      if (memory.phase === "mark") this.latest.push(access);
    };
  }

  /** The row is for the mark that has just been passed. */
  add(row: Row): void {
    this.rows.set(row, this.latest);
    this.latest = [];
  }

  /** A row that is not an access always matters. */
  matters(row: Row): boolean {
    const isContested = (access: Access): boolean => {
      const near = (this.all.get(access.target) ?? []).filter((each) => overlap(access, each));
      return near.some((one) => near.some((other) => conflict(one, other)));
    };
    return this.rows.get(row)?.some(isContested) ?? true;
  }

  /** A handover is an access that conflicts with the one before it to the same memory. Gives both rows of the last few. */
  lastHandovers(): Row[] {
    const rows = [...this.rows].slice(-1000).reverse();
    const found: Row[] = [];
    for (const [index, [row, accesses]] of rows.entries()) {
      const before = rows
        .slice(index + 1)
        .find(([, others]) => others.some((other) => accesses.some((each) => overlap(each, other))));
      if (before?.[1].some((other) => accesses.some((each) => conflict(each, other)))) found.push(row, before[0]);
      if (found.length >= 2 * SHOWN_HANDOVERS) break;
    }
    return found;
  }
}

// Which of a run's accesses are worth a row: those to memory that one process writes and another uses.

import { Memory } from "../languages/typescript/runtime/memory.ts";
import type { Simulator } from "../machine.ts";

interface Touch {
  pid: number;
  target: object;
  key: string | undefined;
  isWrite: boolean;
}

const HANDOVERS = 4;

const overlap = (one: Touch, other: Touch): boolean =>
  one.target === other.target && (one.key === other.key || one.key === undefined || other.key === undefined);
const conflict = (one: Touch, other: Touch): boolean =>
  overlap(one, other) && one.pid !== other.pid && (one.isWrite || other.isWrite);

export class Conflicts<Row> {
  /** By target, with no two alike. */
  private readonly all = new Map<object, Touch[]>();
  private readonly rows = new Map<Row, Touch[]>();
  private latest: Touch[] = [];

  constructor(machine: Simulator) {
    const { kernel } = machine;
    const { memory } = kernel;
    if (!(memory instanceof Memory)) return;
    // What `main` writes while it is alone, such as a semaphore's id, is as good as a constant.
    let isAlone = true;
    machine.listen((event) => {
      if (
        event.type === "call" &&
        kernel.programProcesses > 0 &&
        /^(resume|ready|install|startjob|invariant)$/.test(event.name)
      )
        isAlone = false;
    });
    memory.onAccess = (target, key, isWrite) => {
      if (isAlone) return;
      // An invariant counts as one more reader.
      const pid = memory.phase === "between" ? Number.NEGATIVE_INFINITY : kernel.scheduler.current.pid;
      const touch = { pid, target, key: key === undefined || Array.isArray(target) ? undefined : String(key), isWrite };
      const others = this.all.get(target) ?? [];
      if (!others.some((each) => each.pid === pid && each.key === touch.key && each.isWrite === isWrite))
        others.push(touch);
      this.all.set(target, others);
      if (memory.phase === "mark") this.latest.push(touch);
    };
  }

  /** The row is for the mark that has just been passed. */
  add(row: Row): void {
    this.rows.set(row, this.latest);
    this.latest = [];
  }

  /** A row that is not an access always does. */
  matters(row: Row): boolean {
    const isContested = (touch: Touch): boolean => {
      const near = (this.all.get(touch.target) ?? []).filter((each) => overlap(touch, each));
      return near.some((one) => near.some((other) => conflict(one, other)));
    };
    return this.rows.get(row)?.some(isContested) ?? true;
  }

  /** Both rows, for the last few times that memory has gone from one process to another. */
  lastHandovers(): Row[] {
    const rows = [...this.rows].slice(-1000).reverse();
    const found: Row[] = [];
    for (const [index, [row, touches]] of rows.entries()) {
      const before = rows
        .slice(index + 1)
        .find(([, others]) => others.some((other) => touches.some((each) => overlap(each, other))));
      if (before?.[1].some((other) => touches.some((each) => conflict(each, other)))) found.push(row, before[0]);
      if (found.length >= 2 * HANDOVERS) break;
    }
    return found;
  }
}

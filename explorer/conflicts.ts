// Which of a run's accesses are worth a row: those to memory that one process writes and another uses.

import type { Simulator } from "../machine.ts";
import { Memory } from "./memory/memory.ts";

interface Touch {
  pid: number;
  target: object;
  key: string | undefined;
  isWrite: boolean;
}

export class Conflicts {
  /** By target, with no two alike. */
  private readonly all = new Map<object, Touch[]>();
  private readonly rows = new Map<object, Touch[]>();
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
  add(row: object): void {
    this.rows.set(row, this.latest);
    this.latest = [];
  }

  /** A row that is not an access always does. */
  matters(row: object): boolean {
    const conflicts = (one: Touch, other: Touch): boolean =>
      one.pid !== other.pid &&
      (one.isWrite || other.isWrite) &&
      (one.key === other.key || one.key === undefined || other.key === undefined);
    return (
      this.rows.get(row)?.some((touch) => this.all.get(touch.target)?.some((other) => conflicts(touch, other))) ?? true
    );
  }
}

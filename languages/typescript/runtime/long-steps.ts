// Some code cannot stop at a mark: a constructor, a callback of a built-in, a private setter. All its accesses are then
// one long step, and no interrupt is tried inside it, though a real PC could take one there.
//
// That loses nothing unless another process could have used the same memory in the meantime. The search lets the other
// processes run just after the step instead. So a long step stays open until its process next synchronises, and if
// another process makes a conflicting access before that, the verdict names the step.

import type { Process } from "../../../kernel/process.ts";
import type { Site } from "./site.ts";

/** What would have had a mark of its own: a read, a write, or a call of a built-in with all that it touches. */
interface Operation {
  site: Site;
  /** Whether another process has since written what it read. */
  isStale: boolean;
}

export interface Use {
  target: object;
  /** With no key, all of the target is meant. */
  key: string | undefined;
  isWrite: boolean;
  operation: Operation;
}

export interface LongStep {
  process: Process;
  /** Such a step has no mark even at its start, so it goes with whatever its process did before. */
  isUnmarked: boolean;
  uses: Use[];
}

export class LongSteps {
  open: LongStep[] = [];
  /** The process whose accesses come next. */
  process: Process | undefined = undefined;
  private operation: Operation | undefined = undefined;
  /** The accesses of the step that is under way, and the objects that it has made. */
  private uses: Use[] = [];
  private readonly made = new Set<object>();

  /** `onConflict` is told where an interrupt might have made a difference. */
  constructor(private readonly onConflict: (site: Site) => void) {}

  beginOperation(site: Site): void {
    this.operation = { site, isStale: false };
  }

  /** The operation that has just begun reads nothing that can change. */
  forgetOperation(): void {
    while (this.uses.length > 0 && this.uses.at(-1)?.operation === this.operation) this.uses.pop();
  }

  noteMade(object: object): void {
    this.made.add(object);
  }

  /** An access of the running process. */
  note(target: object, key: string | undefined, isWrite: boolean): void {
    const { process, operation } = this;
    this.check(process, target, key, isWrite);
    if (process?.interruptsEnabled && operation) this.uses.push({ target, key, isWrite, operation });
  }

  /** Compares an access with the open steps of other processes. An invariant's access has no process. */
  check(process: Process | undefined, target: object, key: string | undefined, isWrite: boolean): void {
    for (const step of this.open) {
      if (step.process === process) continue;
      for (const use of step.uses) {
        const overlaps = use.target === target && (use.key === key || use.key === undefined || key === undefined);
        if (!overlaps || !(isWrite || use.isWrite)) continue;
        use.operation.isStale ||= isWrite;
        if (couldBeTorn(step, !process && !isWrite)) this.onConflict(use.operation.site);
      }
    }
  }

  /** The step that is under way is over. */
  endStep(isUnmarked: boolean): void {
    const { process, uses: all, made } = this;
    // This is the commonest case by far.
    if (all.length === 1 && !isUnmarked) all.pop();
    if (process && all.length > 0) {
      const uses = made.size > 0 ? this.withoutPrivate(all) : all;
      const isLong = isUnmarked ? uses.length > 0 : uses[0]?.operation !== uses.at(-1)?.operation;
      if (isLong) this.open.push({ process, isUnmarked, uses });
      this.uses = [];
    }
    if (made.size > 0) made.clear();
  }

  /** The other processes have had their chance to conflict with this one's long steps. */
  close(process: Process): void {
    this.open = this.open.filter((step) => step.process !== process);
  }

  /** No other process can reach a new object before the step has written to an old one. */
  private withoutPrivate(uses: Use[]): Use[] {
    let isPublished = false;
    return uses.filter(({ target, isWrite }) => {
      const isOld = !this.made.has(target);
      isPublished ||= isOld && isWrite;
      return isOld || isPublished;
    });
  }
}

/** Whether the conflicts so far could give a result that they give neither before the step nor after it. */
function couldBeTorn({ isUnmarked, uses }: LongStep, isByInvariant: boolean): boolean {
  const count = (test: (use: Use) => boolean): number =>
    new Set(uses.filter(test).map(({ operation }) => operation)).size;
  const writes = count(({ isWrite }) => isWrite);
  if (isByInvariant) return isUnmarked || writes > 1;
  return isUnmarked || writes > 0 || count(({ operation }) => operation.isStale) > 1;
}

// Scheduling is cooperative, so a loop with no kernel call would hang the machine, the keyboard and
// the screen. Only the JavaScript engine can break into one, and `vm` is the way to ask it to.

import { createContext, Script } from "node:vm";
import { abandonStuck } from "../../kernel/execute.ts";
import type { Simulator } from "../../machine.ts";

/** Guarded work is cut into pieces far shorter than this. */
export const STUCK_MS = 2000;

const context = createContext({ work: undefined });
const script = new Script("work()");

/** Says whether `work` ended by itself. */
export function endsInTime(work: () => void, timeout = STUCK_MS): boolean {
  context.work = work;
  try {
    script.runInContext(context, { timeout });
    return true;
  } catch (error) {
    if (Object(error).code === "ERR_SCRIPT_EXECUTION_TIMEOUT") return false;
    throw error;
  }
}

/** Runs the machine, and ends the process that is in it if that takes too long. */
function guarded(machine: Simulator, work: () => void): void {
  if (!endsInTime(work)) abandonStuck(machine.kernel);
}

/**
 * Runs towards the cycle `limit` for about `ms` of real time, and says whether there is more to do.
 * Idle time is skipped only while `skips` says so.
 */
export function runSlice(machine: Simulator, limit: number, ms: number, skips: () => boolean): boolean {
  const deadline = performance.now() + ms;
  let hasMore = true;
  // Looking at the time costs more than a cycle, so the cycles go in batches, which grow while they are quick.
  let batch = 1;
  guarded(machine, () => {
    for (let before = performance.now(); before < deadline; ) {
      if (machine.cycle >= limit || machine.isHalted) hasMore = false;
      else if (machine.busy) machine.settle(Math.min(limit, machine.cycle + batch));
      else hasMore = skips() && machine.skip(limit);
      if (!hasMore) return;
      const now = performance.now();
      batch = now - before < 0.1 ? Math.min(batch + 1, 32) : 1;
      before = now;
    }
  });
  return hasMore;
}

const SLICE_MS = 50;

/** Runs to the cycle `limit`, or as near as the machine will go, calling `onSlice` now and then. */
export function runTo(machine: Simulator, limit: number, skips = (): boolean => true, onSlice?: () => void): void {
  while (runSlice(machine, limit, SLICE_MS, skips)) onSlice?.();
}

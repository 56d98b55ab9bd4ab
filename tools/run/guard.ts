// Scheduling is cooperative, so a loop with no kernel call would hang the machine, the keyboard and
// the screen. So the tools run a machine in slices, under the host's guard.

import { abandonStuck } from "../../kernel/execute.ts";
import type { Simulator } from "../../machine.ts";
import type { Host } from "../host.ts";

/** Guarded work is cut into pieces far shorter than this. */
export const STUCK_MS = 2000;

export const SPIN_ADVICE = "If that loop waits for another process, --preempt lets the clock break into it.";

/**
 * Runs towards the cycle `limit` for about `ms` of real time, and says whether there is more to do.
 * Idle time is skipped only while `skips` says so. A process that is stuck in a loop is ended.
 */
export function runSlice(host: Host, machine: Simulator, limit: number, ms: number, skips: () => boolean): boolean {
  // The guard costs as much as hundreds of cycles, so it is not set for none.
  if (machine.cycle >= limit) return false;
  const deadline = host.now() + ms;
  let hasMore = true;
  // Looking at the time costs more than a cycle, so the cycles go in batches, which grow while they are quick.
  let batch = 1;
  const isInTime = host.endsInTime(() => {
    for (let before = host.now(); before < deadline; ) {
      if (machine.cycle >= limit || machine.isHalted) hasMore = false;
      else if (machine.busy) machine.settle(Math.min(limit, machine.cycle + batch));
      else hasMore = skips() && machine.skip(limit);
      if (!hasMore) return;
      const now = host.now();
      batch = now - before < 0.1 ? Math.min(batch + 1, 32) : 1;
      before = now;
    }
  }, STUCK_MS);
  if (!isInTime) abandonStuck(machine.kernel);
  return hasMore;
}

const SLICE_MS = 50;

/** Runs to the cycle `limit`, or as near as the machine will go, calling `onSlice` now and then. */
export function runTo(
  host: Host,
  machine: Simulator,
  limit: number,
  skips = (): boolean => true,
  onSlice?: () => void,
): void {
  while (runSlice(host, machine, limit, SLICE_MS, skips)) onSlice?.();
}

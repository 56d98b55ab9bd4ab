// Scheduling is cooperative, so a loop with no kernel call would hang the machine, the keyboard and
// the screen. So the tools do their work in short slices of real time, each under the host's guard.

import { abandonStuck } from "../../kernel/execute.ts";
import type { Simulator } from "../../machine.ts";
import type { Host } from "../host.ts";

const SLICE_MS = 50;
/** The host breaks off a slice that takes this long. */
export const STUCK_MS = 2000;

export const SPIN_ADVICE = "If that loop waits for another process, --preempt lets the clock break into it.";

/**
 * Calls `step` until it returns false or about `ms` have passed. `step` is told how long its last call took.
 * The result is `stuck` if the host had to break off a call.
 */
export function slice(
  host: Host,
  step: (lastMs: number) => boolean,
  { ms = SLICE_MS, stuckMs = STUCK_MS } = {},
): "done" | "paused" | "stuck" {
  let hasMore = true;
  const isInTime = host.endsInTime(() => {
    let [now, lastMs] = [host.now(), Infinity];
    const deadline = now + ms;
    do {
      hasMore = step(lastMs);
      lastMs = host.now() - now;
      now += lastMs;
    } while (hasMore && now < deadline);
  }, stuckMs);
  return isInTime ? (hasMore ? "paused" : "done") : "stuck";
}

/**
 * Runs towards the cycle `limit` for about `ms` of real time, and says whether there is more to do.
 * Idle time is skipped only while `skips` says so. A process that is stuck in a loop is ended.
 */
export function runSlice(host: Host, machine: Simulator, limit: number, ms: number, skips: () => boolean): boolean {
  // The guard costs as much as hundreds of cycles, so it is not set for none.
  if (machine.cycle >= limit) return false;
  let batch = 1;
  function step(lastMs: number): boolean {
    if (machine.cycle >= limit || machine.isHalted) return false;
    if (!machine.busy) return skips() && machine.skip(limit);
    // Looking at the time costs more than a cycle, so the cycles go in batches, which grow while they are quick.
    batch = lastMs < 0.1 ? Math.min(batch + 1, 32) : 1;
    machine.settle(Math.min(limit, machine.cycle + batch));
    return true;
  }
  const outcome = slice(host, step, { ms });
  if (outcome === "stuck") abandonStuck(machine.kernel);
  return outcome !== "done";
}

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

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
export function guarded(machine: Simulator, work: () => void): void {
  if (!endsInTime(work)) abandonStuck(machine.kernel);
}

/**
 * Runs towards the cycle `limit` for about `ms` of real time. Idle time is skipped only if `skips`
 * says so, and only as far as the next tick at which something is due.
 */
export function runSlice(machine: Simulator, limit: number, ms: number, skips: () => boolean): void {
  const { kernel } = machine;
  const { clock } = kernel;
  const deadline = performance.now() + ms;
  // Looking at the time costs more than a cycle, so the cycles go in batches, which grow while they are quick.
  let batch = 1;
  guarded(machine, () => {
    for (let before = performance.now(); clock.cycle < limit && before < deadline; ) {
      if (kernel.busy) machine.settle(Math.min(limit, clock.cycle + batch));
      else if (skips()) clock.skip(limit);
      else return;
      const now = performance.now();
      batch = now - before < 0.1 ? Math.min(batch + 1, 32) : 1;
      before = now;
    }
  });
}

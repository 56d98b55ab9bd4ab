// What happens when a program does not do the same in two runs.

import type { Simulator } from "../machine.ts";

/** The program did not do again what it did before. Searching, rewinding and replaying all depend on that. */
export class NotRepeatable extends Error {
  constructor(readonly why: string) {
    super(`the program does not repeat itself: ${why}`);
  }
}

/** Whether the run overflowed the stack. Where that happens depends on the engine's optimiser, so it may not repeat. */
export function isTooDeep(machine: Simulator | undefined): boolean {
  return /^(RangeError: Maximum call stack|InternalError: too much recursion)/.test(machine?.faults[0]?.message ?? "");
}

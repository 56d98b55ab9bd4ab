import type { Simulator } from "../machine.ts";

/** The program did not do again what it did before. Searching, rewinding and replaying all depend on that. */
export class NotRepeatable extends Error {
  constructor(readonly why: string) {
    super(`the program does not repeat itself: ${why}`);
  }
}

/** How deep a stack can go depends on what the engine has optimised so far, so such a run cannot be expected to repeat. */
export function isTooDeep(machine: Simulator | undefined): boolean {
  return /^(RangeError: Maximum call stack|InternalError: too much recursion)/.test(machine?.faults[0]?.message ?? "");
}

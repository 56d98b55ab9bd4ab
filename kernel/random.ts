// Random numbers that are the same in every run with the same seed.

import { type Call, trap } from "./call.ts";
import { requireWhole } from "./reasons.ts";

/** Advances `source.randomState` and returns a fraction from 0 up to 1: a counter through a bit mixer. */
export function nextRandom(source: { randomState: number }): number {
  source.randomState = (source.randomState + 0x9e3779b9) | 0;
  let bits = source.randomState;
  bits = Math.imul(bits ^ (bits >>> 16), 0x85ebca6b);
  bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
  return ((bits ^ (bits >>> 16)) >>> 0) / 2 ** 32;
}

/**
 * A fraction from 0 up to 1, or with `below` a whole number from 0 up to that. The numbers follow
 * from the machine's seed, so unlike `Math.random` they are the same when the run is replayed.
 */
export function random(below?: number): Call<number> {
  return trap("random", below === undefined ? [] : [below], (kernel) => {
    if (below === undefined) return nextRandom(kernel);
    requireWhole("the limit", below, 1);
    return Math.floor(nextRandom(kernel) * below);
  });
}

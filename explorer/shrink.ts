// Makes a failing schedule as short as it will go.

import { nextRandom } from "../kernel/random.ts";
import type { Schedule, Trial } from "./schedule.ts";

const MAX_STEPS = 400_000;
/** Shrinking ends after so many tries in a row that have made the schedule no shorter. */
const MAX_FRUITLESS_TRIES = 500;

type Source = { randomState: number };

/** `attempt` runs a schedule, and gives the run if it fails in the same way. No failing schedule is shorter than `least`. */
export function* shrink(
  failure: Trial,
  attempt: (schedule: Schedule) => Trial | undefined,
  least: number,
  source: Source,
): Generator<void, Trial> {
  let best = failure;
  const budget = MAX_STEPS / failure.steps;
  for (
    let tries = 0, last = 0;
    tries < Math.min(budget, last + MAX_FRUITLESS_TRIES) && best.schedule.length > least;
    tries++
  ) {
    const trial = attempt(tries % 3 === 0 ? shorten(best.schedule, source) : vary(best.schedule, source));
    if (trial && trial.schedule.length < best.schedule.length) last = tries;
    // A schedule of the same length is taken too, because it may lead to a shorter one.
    if (trial && trial.schedule.length <= best.schedule.length) best = trial;
    yield;
  }
  return best;
}

/** Leaves out some interrupts in a row. */
function shorten(schedule: Schedule, source: Source): Schedule {
  const start = Math.floor(nextRandom(source) * schedule.length);
  return schedule.toSpliced(start, 1 + Math.floor(nextRandom(source) ** 2 * schedule.length));
}

/** Leaves out some interrupts here and there, and moves others by one call. */
function vary(schedule: Schedule, source: Source): Schedule {
  const chance = (1 + 3 * nextRandom(source)) / schedule.length;
  return schedule.flatMap((interrupt) => {
    if (nextRandom(source) >= chance) return [interrupt];
    const shift = Math.floor(4 * nextRandom(source)) - 2;
    return shift === -2 || shift === 0 ? [] : [{ ...interrupt, nth: Math.max(0, interrupt.nth + shift) }];
  });
}

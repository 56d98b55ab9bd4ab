// Makes a failing schedule as short as it will go.

import { nextRandom } from "../kernel/random.ts";
import type { Schedule, Trial } from "./schedule.ts";

const MAX_STEPS = 400_000;
/** It gives up after so many tries that have made it no shorter. */
const PATIENCE = 500;

type Source = { randomState: number };

/** `attempt` gives a schedule's run if that fails in the same way. No schedule that does is shorter than `least`. */
export function* shrink(
  failure: Trial,
  attempt: (schedule: Schedule) => Trial | undefined,
  least: number,
  source: Source,
): Generator<void, Trial> {
  let best = failure;
  const budget = MAX_STEPS / failure.steps;
  for (let tries = 0, last = 0; tries < Math.min(budget, last + PATIENCE) && best.schedule.length > least; tries++) {
    const trial = attempt(tries % 3 === 0 ? shorten(best.schedule, source) : vary(best.schedule, source));
    if (trial && trial.schedule.length < best.schedule.length) last = tries;
    // One that is no shorter is taken too, for it may be a step on the way to one that is.
    if (trial && trial.schedule.length <= best.schedule.length) best = trial;
    yield;
  }
  return best;
}

/** Without a run of its interrupts. */
function shorten(schedule: Schedule, source: Source): Schedule {
  const start = Math.floor(nextRandom(source) * schedule.length);
  return schedule.toSpliced(start, 1 + Math.floor(nextRandom(source) ** 2 * schedule.length));
}

/** With some of its interrupts left out, or moved by a call. */
function vary(schedule: Schedule, source: Source): Schedule {
  const chance = (1 + 3 * nextRandom(source)) / schedule.length;
  return schedule.flatMap((interrupt) => {
    if (nextRandom(source) >= chance) return [interrupt];
    const shift = Math.floor(4 * nextRandom(source)) - 2;
    return shift === -2 || shift === 0 ? [] : [{ ...interrupt, nth: Math.max(0, interrupt.nth + shift) }];
  });
}

// The run that `xinuwin run` makes. What fails there must fail in a search too, however late that is. The search cuts its
// own runs short, so unless it has proved the program, this run is followed much further at the end.

import { plainly } from "./choosers.ts";
import type { Runs } from "./runs.ts";
import type { Trial } from "./schedule.ts";

/** It is followed for as long as `xinuwin run` follows it into a pipe, and for at least so many steps. */
export const PLAIN_TICKS = 1000;
const MIN_STEPS = 200_000;
/** At most so many of those come before the search. */
const FIRST_STEPS = 20_000;
/** A busy program makes ten million steps in that time. With no time limit, the run is cut after so many. */
const MAX_STEPS = 2_000_000;

export class PlainRun {
  /** The tick at which it was left, if that was too soon. */
  leftAt: number | undefined = undefined;
  private isCut = false;

  constructor(private readonly runs: Runs) {}

  /** Makes the start of the run. `first` is a run with no key forced, which may be the very same. */
  begin(first: Trial, hasKeys: boolean): Trial {
    const trial =
      first.schedule.length === 0 && !hasKeys
        ? first
        : this.runs.try(plainly(), undefined, Math.min(this.runs.steps, FIRST_STEPS));
    this.isCut = trial.ending === "cut" && isEarly(trial);
    return trial;
  }

  /** Gives the whole run, if `begin` did not. With `hasTime`, that decides how long a busy run goes on. */
  *finish(hasTime: (() => boolean) | undefined): Generator<void, Trial | undefined> {
    if (!this.isCut) return undefined;
    const goesOn = ({ steps }: Trial): boolean => steps < MIN_STEPS || (hasTime?.() ?? steps < MAX_STEPS);
    const trial = yield* this.runs.tryLong(plainly(), "quick", (each) =>
      isEarly(each) && goesOn(each) ? Infinity : 0,
    );
    if (trial.ending !== "cut") return trial;
    if (isEarly(trial)) this.leftAt = trial.machine.kernel.clock.ticks;
    return undefined;
  }
}

const isEarly = ({ steps, machine }: Trial): boolean => steps < MIN_STEPS || machine.kernel.clock.ticks < PLAIN_TICKS;

// Decides what a run that has gone wrong amounts to: a failure, a warning, or only a sign that loose time is too loose.

import { findingLongDelay, type LongDelay, patiently } from "./choosers.ts";
import { PLAIN_TICKS } from "./plain-run.ts";
import type { Runs } from "./runs.ts";
import type { Trial } from "./schedule.ts";
import { MAX_DELAY } from "./time/time.ts";

/** So many warnings are looked at again, to see whether real work can take the place of their delays. */
const MAX_RETRIES = 50;

export class Findings {
  failure: Trial | undefined;
  /** A failure that needs a delay of more than `MAX_DELAY` ticks. */
  timingFailure: Trial | undefined;
  /** Set while a retry is under way, and if one has had to be given up. */
  isInDoubt = false;
  /** The first run that stalled. That is a failure only if another run finishes. */
  private stalled: Trial | undefined;
  private retries = 0;
  private readonly toRetry: Trial[] = [];
  private readonly retried: LongDelay[] = [];

  /** With `mustFinish`, a run that is cut or left waiting has failed. `endings` are those of all runs so far. */
  constructor(
    private readonly runs: Runs,
    private readonly mustFinish: boolean,
    private readonly endings: ReadonlySet<Trial["ending"]>,
  ) {}

  judge(trial: Trial): void {
    if (trial.ending === "stalled") this.stalled ??= trial;
    if (this.hasFailed(trial)) this.confirm(trial);
    const { stalled } = this;
    if (!stalled || !this.endings.has("finished")) return;
    this.stalled = undefined;
    if (!this.hasFailed(stalled)) this.confirm(stalled);
  }

  /** The run is a real one. */
  record(trial: Trial): void {
    if (trial.time.delayed <= MAX_DELAY) {
      this.failure ??= trial;
      return;
    }
    this.timingFailure ??= trial;
    this.runs.assumptions.disprove("bears long delays");
    if (this.retries++ < MAX_RETRIES) this.toRetry.push(trial);
  }

  /** Time in which a process really works is no delay. So a warning may be a failure after all, if the work lasts. */
  *retryPatiently(): Generator<void> {
    const { runs, retried } = this;
    for (let trial = this.toRetry.pop(); trial && !this.failure; trial = this.toRetry.pop()) {
      const found: LongDelay[] = [];
      runs.try(findingLongDelay(trial.schedule, (delay) => found.push(delay)));
      const [delay] = found;
      if (!delay || retried.some(({ pid, site }) => pid === delay.pid && site === delay.site)) continue;
      retried.push(delay);
      const end = Math.min(delay.tick + 1, PLAIN_TICKS);
      const limitOf = ({ machine }: Trial): number => (machine.kernel.clock.ticks < end ? Infinity : 0);
      const wasInDoubt = this.isInDoubt;
      this.isInDoubt = true;
      let isCut = false;
      // A run this long is not shortened later, so it is first tried with the fewest interrupts.
      for (const count of new Set([delay.early, delay.before.length])) {
        const chooser = patiently({ ...delay, before: delay.before.slice(0, count) });
        const again: Trial = this.failure ?? (yield* runs.tryLong(chooser, "quick", limitOf));
        if (again.ending === "fault" && again.time.delayed <= MAX_DELAY) this.failure = again;
        isCut ||= again.ending === "cut" && delay.tick >= PLAIN_TICKS && again.machine.busy;
      }
      this.isInDoubt = wasInDoubt || isCut;
    }
  }

  private hasFailed({ ending }: Trial): boolean {
    return ending === "fault" || (this.mustFinish && ending !== "finished" && ending !== "stopped");
  }

  /** A failure in loose time counts only if the real clock can repeat it. */
  private confirm(trial: Trial): void {
    const real = this.runs.realize(trial);
    trial.time.tighten?.();
    if (real) this.record(real);
  }
}

// The search: every schedule with no early interrupt, then with one, then with two, and so on, so that the
// simplest failure comes first; and between those, random ones for what that will never reach.

import type { ScriptStep } from "../devices/tty/script.ts";
import { digest } from "../kernel/digest.ts";
import type { Simulator } from "../machine.ts";
import { pct, vary } from "./pct.ts";
import { NotRepeatable } from "./repeatable.ts";
import { type Chooser, following, type Schedule, Trial } from "./schedule.ts";

/** The first run may be this long. If it is not over by then, the program is taken to be endless. */
const FIRST_STEPS = 200_000;
const ENDLESS_STEPS = 2000;
/** The systematic search has this many schedules to itself. */
const HEAD_START = 2000;
/** Few enough that no sleep of a second is cut short. */
const MAX_RANDOM_INTERRUPTS = 40;
const MAX_KEPT = 20_000;
const SHRINK_STEPS = 2_000_000;
const SHRINK_SCHEDULES = 3000;

export interface SearchOptions {
  script: ScriptStep[];
  seed: number;
  bound: number;
  steps?: number;
  /** Whether a run that is cut, or left waiting for a key, has failed. */
  mustFinish?: boolean;
}

/** Makes a machine at cycle 0 that ticks only when told. A `careful` one may be slower, and names more lines. */
export type Starter = (careful: boolean) => Simulator;

export class Search {
  schedules = 0;
  /** Those of them that were random. */
  sampled = 0;
  cut = 0;
  /** Every schedule with up to this many early interrupts has been run. */
  bound = -1;
  /** There is no schedule with more. */
  isExhausted = false;
  steps: number;
  failure: Trial | undefined;
  /** The run that is under way. */
  current: Trial | undefined;
  private baseline = "";

  constructor(
    private readonly start: Starter,
    private readonly options: SearchOptions,
  ) {
    this.steps = options.steps ?? FIRST_STEPS;
  }

  /** Yields after each run, so that the caller decides how long it goes on. Ends at a failure, or with all done. */
  *runs(): Generator<void> {
    const { options } = this;
    const first = this.try(following([]));
    if (options.steps === undefined && !this.hasFailed(first)) {
      this.steps = first.isCut ? ENDLESS_STEPS : Math.max(ENDLESS_STEPS, 10 * first.machine.cycle);
    }
    this.baseline = this.fingerprint();
    this.checkRepeats();

    const places: Schedule = [];
    this.try(following([], places));
    const source = { randomState: options.seed };
    for (const _ of this.systematic()) {
      if (!this.failure && this.schedules > HEAD_START) {
        this.count(
          this.try(pct(source, Math.ceil(1.5 * places.length), Math.min(options.bound, MAX_RANDOM_INTERRUPTS))),
        );
        this.sampled++;
      }
      if (this.failure) return;
      yield;
    }
  }

  /** Throws unless the run with no early interrupt still goes as it did at first. */
  checkRepeats(): void {
    if (this.fingerprint() === this.baseline) return;
    throw new NotRepeatable(
      "one schedule gave two different runs, so it keeps state between runs or reads something from outside the machine",
    );
  }

  /** Makes the failure as simple as it will go, and runs it once more, carefully. */
  *shrink(): Generator<void> {
    let best = this.failure as Trial;
    const kind = best.machine.faults[0]?.kind;
    const budget = Math.min(SHRINK_SCHEDULES, SHRINK_STEPS / best.machine.cycle);
    const source = { randomState: this.options.seed };
    for (let tries = 0; tries < budget && best.schedule.length > this.bound + 1; tries++) {
      const trial = this.try(following(vary(best.schedule, source)));
      // One that is no shorter is taken too, for it may be a step on the way to one that is.
      const isSame = this.hasFailed(trial) && trial.machine.faults[0]?.kind === kind;
      if (isSame && trial.schedule.length <= best.schedule.length) best = trial;
      yield;
    }
    this.checkRepeats();
    this.failure = this.try(following(best.schedule), true);
    if (!this.hasFailed(this.failure)) throw new NotRepeatable("a schedule failed once, and not when it was run again");
  }

  private *systematic(): Generator<void> {
    // All the schedules of some one length. Once there are too many to keep, each round starts from the last that were.
    let roots: Schedule[] = [[]];
    while (this.bound < this.options.bound && !this.isExhausted) {
      const next: Schedule[] = [];
      for (const root of roots) yield* this.extend(root, next);
      if (next.length < MAX_KEPT) roots = next;
      this.isExhausted = next.length === 0;
      this.bound++;
    }
  }

  /** Runs every schedule of this round's length that begins with `schedule`, and notes those of the next round. */
  private *extend(schedule: Schedule, next: Schedule[]): Generator<void> {
    const isWhole = schedule.length > this.bound;
    const later: Schedule = [];
    const trial = this.try(following(schedule, isWhole && next.length >= MAX_KEPT ? undefined : later));
    if (trial.schedule.length < schedule.length)
      throw new NotRepeatable("a call that one run made was missing from the next");
    if (isWhole) this.count(trial);
    yield;
    for (const interrupt of later) {
      if (!isWhole) yield* this.extend([...schedule, interrupt], next);
      else if (next.length < MAX_KEPT) next.push([...schedule, interrupt]);
    }
  }

  private count(trial: Trial): void {
    this.schedules++;
    if (trial.isCut) this.cut++;
    if (this.hasFailed(trial)) this.failure = trial;
  }

  private hasFailed({ machine }: Trial): boolean {
    return machine.faultCount > 0 || (Boolean(this.options.mustFinish) && !machine.finished);
  }

  private try(choose: Chooser, careful = false, machine = this.start(careful)): Trial {
    this.current = new Trial(machine, this.options.script, choose);
    return this.current.run(this.steps);
  }

  private fingerprint(): string {
    const machine = this.start(false);
    let hash = 0;
    machine.listen((event) => {
      if (event.type === "call") hash = digest(hash, [event.pid, event.name, ...event.args]);
    });
    this.try(following([]), false, machine);
    return `${hash} ${machine.faults[0]?.message}`;
  }
}

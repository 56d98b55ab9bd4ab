// Makes the runs of one search.

import type { ScriptStep } from "../devices/tty/script.ts";
import type { Simulator } from "../machine.ts";
import { Assumptions } from "./assumptions.ts";
import { type Chooser, Trial } from "./schedule.ts";
import type { RealTime } from "./time/real.ts";
import { realize } from "./time/realize.ts";

/** A long run gives its caller a turn after so many steps. */
const BATCH = 50_000;

/**
 * Makes a machine at cycle 0. A `careful` one has notes and `console.log`, and a `quick` one has neither. A `marked` one is
 * quick, and has marks even without `--preempt`, so that its states can be hashed. A `loose` one is marked, and has no clock.
 */
export type Starter = (mode: Mode) => Simulator;
export type Mode = "careful" | "quick" | "marked" | "loose";

export class Runs {
  readonly assumptions = new Assumptions();
  /** The run that is under way. */
  current: Trial | undefined;
  /** Whether any run has used a chip, and whether any has polled one. */
  usesChips = false;
  hasPolled = false;

  /** `steps` is where a run is cut, unless its caller says otherwise. */
  constructor(
    readonly start: Starter,
    private readonly script: ScriptStep[],
    public steps: number,
  ) {}

  try(chooser: Chooser, machine = this.start("quick"), steps = this.steps): Trial {
    this.current = new Trial(machine, this.script, this.assumptions, chooser);
    this.current.run(steps);
    this.usesChips ||= machine.bus !== undefined;
    return this.current;
  }

  /** The same, but no delay is offered in the later rounds of a polling loop. */
  tryHastily(chooser: Chooser, machine = this.start("quick")): Trial {
    const trial = this.try(chooser, machine, 0);
    const polling = (trial.time as RealTime).skipPolls();
    trial.run(this.steps);
    this.usesChips ||= machine.bus !== undefined;
    this.hasPolled ||= polling.hasPolled;
    return trial;
  }

  /** The same for a run that may take seconds. It goes on for as long as `limitOf` gives more steps than it has made. */
  *tryLong(chooser: Chooser, mode: Mode, limitOf: (trial: Trial) => number): Generator<void, Trial> {
    const trial = this.try(chooser, this.start(mode), 0);
    while (trial.ending === "cut" && trial.steps < limitOf(trial)) {
      this.current = trial.run(Math.min(limitOf(trial), trial.steps + BATCH));
      yield;
    }
    return trial;
  }

  /** A real run that ends as this one did, if one can be found. If this one was stopped, so is that, at the same place. */
  realize(trial: Trial): Trial | undefined {
    if (!trial.time.isLoose) return trial;
    const isFault = trial.ending === "fault";
    const isSame = ({ ending }: Trial): boolean => ending === "fault" || (!isFault && ending === trial.ending);
    // Several rounds of a cycle may be longer than any run of the search.
    const steps = Math.max(this.steps, trial.ending === "stopped" ? 2 * trial.steps : 0);
    return realize(trial, (chooser) => this.try(chooser, undefined, steps), isSame);
  }
}

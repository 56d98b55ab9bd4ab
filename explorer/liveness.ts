// Looks in a graph of states for the failures that no single run shows: places from which a program can never finish.

import { explainStall, watchLoops } from "../diagnosis/deadlock.ts";
import type { Simulator } from "../machine.ts";
import { fairly, following } from "./choosers.ts";
import type { Chooser, Trial } from "./schedule.ts";
import { Components } from "./states/components.ts";
import { findDeadEnd } from "./states/dead-ends.ts";
import type { Graph } from "./states/graph.ts";

/** For how many more steps a program that cannot finish is shown in the report, and is watched to find its loops. */
const SHOWN_STEPS = 8;
const WATCHED_STEPS = 2000;

/** What the search does for this file. */
export interface Runs {
  /** How its runs have ended so far. */
  readonly endings: ReadonlySet<Trial["ending"]>;
  /** A new machine, with notes and `console.log`. */
  start(): Simulator;
  run(chooser: Chooser, machine: Simulator, steps: number): Trial;
  /** Makes one of a graph's runs again, as a real PC would make it, and stops at the same place. That may be impossible. */
  realize(trial: Trial): Trial | undefined;
}

export class Liveness {
  constructor(private readonly runs: Runs) {}

  /** A dead end is a state from which the program can never finish. That is a failure if another schedule finishes. */
  examine(graph: Graph): Trial | undefined {
    if (graph.isStale || !this.runs.endings.has("finished")) return undefined;
    const components = new Components(graph.table);
    Array.from(components.find());
    const state = findDeadEnd(graph.table, components);
    const trial = state === undefined ? undefined : this.runs.realize(graph.retrace(graph.table.routeTo(state)));
    // If the program does finish from there, it has state that the hashes have missed.
    if (trial && !this.runOn(trial).finished) return trial;
    graph.hasGaps ||= state !== undefined;
    return undefined;
  }

  /** Repeats a run that `examine` gave, or one that has stalled, and adds the fault that says what is wrong. */
  explain({ schedule, steps }: Trial): Trial {
    const { runs } = this;
    const shown = runs.run(following(schedule), runs.start(), steps + SHOWN_STEPS);
    const later = runs.start();
    const loops = watchLoops(later.diagnosis, shown.steps + WATCHED_STEPS / 2);
    this.runOn(shown, later);
    const why = "from here the program can never finish, whatever interrupts come";
    const processes = [...later.kernel.processes.values()].filter((process) => !process.isServer);
    shown.machine.diagnosis.report(...explainStall({ why, processes, loops }, later.locate));
    return shown;
  }

  /** Repeats a trial on a new machine, and runs on from its end with a clock that gives every process a turn. */
  private runOn({ machine, schedule, steps }: Trial, later = this.runs.start()): Simulator {
    const [steered, fair] = [following(schedule), fairly(following([]), 20)];
    this.runs.run(
      { choose: (point, trial) => (later.cycle < machine.cycle ? steered : fair).choose(point, trial) },
      later,
      steps + WATCHED_STEPS,
    );
    return later;
  }
}

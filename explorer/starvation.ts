// Starvation: a fair cycle in which a condition of `eventually` never comes true.

import { describeProcesses, watchLoops } from "../diagnosis/deadlock.ts";
import type { Obligation } from "../diagnosis/obligations.ts";
import type { Simulator } from "../machine.ts";
import { following } from "./choosers.ts";
import type { Runs } from "./liveness.ts";
import type { Trial } from "./schedule.ts";
import { BATCH } from "./states/components.ts";
import type { Cycle } from "./states/fair-cycles.ts";
import type { Graph } from "./states/graph.ts";
import type { StateTable } from "./states/table.ts";

/** A cycle is reported only when a new machine has gone round it so many times. */
const CONFIRMING_ROUNDS = 3;
/** A run along known edges ends by itself. This limit is for the case that a state hash has missed something. */
const MAX_STEPS = 1_000_000;

export interface Starvation {
  /** The way into the cycle, and one round of it. */
  trial: Trial;
  /** The steps at which that round begins and ends. */
  start: number;
  end: number;
  /** The condition, as it is at the end of that run. */
  obligation: Obligation;
}

/** The pids of the processes that have a condition pending on any edge. */
export function* findOwners(table: StateTable): Generator<void, Set<number>> {
  const owners = new Set<number>();
  for (let edge = 0; edge < table.edgeCount; edge++) {
    for (const pid of table.legOf(edge).starving) owners.add(pid);
    if ((edge + 1) % BATCH === 0) yield;
  }
  return owners;
}

/** Really runs the cycle. Gives nothing if a real PC cannot, or if the condition of this process then comes true. */
export function confirmStarvation(runs: Runs, graph: Graph, cycle: Cycle, pid: number): Starvation | undefined {
  const [before, once, often] = [0, 1, CONFIRMING_ROUNDS].map((rounds) => goRound(runs, graph, cycle, rounds));
  if (!before || !once || !often || graph.isStale) return undefined;
  const [first, obligation, last] = [before, once, often].map(({ trial }) => oldestOf(trial.machine, pid));
  if (!first || !obligation || first.number !== last?.number) return undefined;
  return { trial: once.trial, start: before.step, end: once.step, obligation };
}

/** Repeats the run, and adds the fault that says who starves. */
export function explainStarvation(runs: Runs, { trial, start, end, obligation }: Starvation): Trial {
  const machine = runs.start("careful");
  const loops = watchLoops(machine.diagnosis, start - trial.steps + trial.machine.kernel.clock.steps);
  const shown = runs.run(following(trial.schedule), machine, end);
  shown.repeatsFrom = runs.run(following(trial.schedule), runs.start("quick"), start).machine.cycle;
  const starved = oldestOf(machine, obligation.owner.pid) ?? obligation;
  const others = [...machine.kernel.processes.values()].filter((each) => !each.isServer && each !== starved.owner);
  const processes = starved.owner.state === "dead" ? others : [starved.owner, ...others];
  const lines = describeProcesses(processes, machine.locate, loops);
  const why = "the cycle is fair, so this is starvation";
  machine.diagnosis.obligations.fail(starved, [why, ...lines].join("\n  "));
  return shown;
}

/** Goes into the cycle, and so many times round it. `step` is the step at which the run came to its last state. */
function goRound(runs: Runs, graph: Graph, cycle: Cycle, rounds: number): { trial: Trial; step: number } | undefined {
  const route = [graph.table.routeTo(cycle.state), ...Array<number[]>(rounds).fill(cycle.edges)].flat();
  // A machine that is stopped in the middle of a step still finishes that step.
  let extraSteps = 0;
  function watch(machine: Simulator): void {
    machine.diagnosis.observers.add({ stepped: () => (extraSteps = Number(machine.isHalted)) });
  }
  const trial = runs.realize(graph.retrace(route, watch, MAX_STEPS));
  return trial?.ending === "stopped" ? { trial, step: trial.steps - extraSteps } : undefined;
}

function oldestOf({ diagnosis }: Simulator, pid: number): Obligation | undefined {
  return diagnosis.obligations.pending.find(({ owner }) => owner.pid === pid);
}

// Starvation: a fair cycle in which a condition of `eventually` never comes true.

import { describeProcesses, watchLoops } from "../diagnosis/deadlock.ts";
import type { Obligation } from "../diagnosis/obligations.ts";
import type { Simulator } from "../machine.ts";
import { following } from "./choosers.ts";
import type { Runs } from "./liveness.ts";
import type { Schedule, Trial } from "./schedule.ts";
import { BATCH } from "./states/components.ts";
import type { Cycle } from "./states/fair-cycles.ts";
import type { Graph } from "./states/graph.ts";
import type { StateTable } from "./states/table.ts";

/** A cycle is reported only when a new machine has gone round it so many times. */
const CONFIRMING_ROUNDS = 3;

export interface Starvation {
  /** The way into the cycle, and one round of it. */
  trial: Trial;
  /** The step of the machine's clock at which that round begins. */
  start: number;
  obligation: Obligation;
}

/** A call that was made while the process in question had a condition pending. */
interface Entry {
  step: number;
  pid: number;
  name: string;
  /** The number of that condition. */
  pending: number;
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

/** Runs the cycle on the real clock. It must make the calls that the graph says, and the process must starve all the way. */
export function confirmStarvation(runs: Runs, graph: Graph, cycle: Cycle, pid: number): Starvation | undefined {
  const wayIn = goRound(graph, cycle, pid, 0).log.length;
  const { trial: retraced, log: expected } = goRound(graph, cycle, pid, CONFIRMING_ROUNDS);
  const real = graph.isStale ? undefined : runs.realize(retraced);
  if (real) {
    const machine = runs.start("quick");
    const log = logOf(machine, pid);
    runs.run(following(real.schedule), machine, real.steps);
    const round = (expected.length - wayIn) / CONFIRMING_ROUNDS;
    const stepOf = (index: number): number => log[index]?.step ?? machine.kernel.clock.steps;
    const trial = runUpTo(runs, real.schedule, runs.start("quick"), stepOf(wayIn + round));
    const obligation = oldestOf(trial.machine, pid);
    const isStarved = obligation && expected.slice(wayIn).every(({ pending }) => pending === obligation.number);
    if (isStarved && expected.every((entry, index) => isSame(entry, log[index])))
      return { trial, start: stepOf(wayIn), obligation };
  }
  graph.distrust(retraced);
  return undefined;
}

/** Repeats the run, and adds the fault that says who starves. */
export function explainStarvation(runs: Runs, { trial, start, obligation }: Starvation): Trial {
  const machine = runs.start("careful");
  const loops = watchLoops(machine.diagnosis, start);
  const shown = runUpTo(runs, trial.schedule, machine, trial.machine.kernel.clock.steps);
  shown.repeatsFrom = start;
  const starved = oldestOf(machine, obligation.owner.pid) ?? obligation;
  const others = [...machine.kernel.processes.values()].filter((each) => !each.isServer && each !== starved.owner);
  const processes = starved.owner.state === "dead" ? others : [starved.owner, ...others];
  const lines = describeProcesses(processes, machine.locate, loops);
  machine.diagnosis.obligations.fail(starved, ["the cycle is fair, so this is starvation", ...lines].join("\n  "));
  return shown;
}

function goRound(graph: Graph, { state, edges }: Cycle, pid: number, rounds: number): { trial: Trial; log: Entry[] } {
  const route = [graph.table.routeTo(state), ...Array<number[]>(rounds).fill(edges)].flat();
  let log: Entry[] = [];
  const trial = graph.retrace(route, (machine) => (log = logOf(machine, pid)));
  return { trial, log };
}

/** The list grows as the machine runs. A machine that is stopped still finishes its step, which does not count. */
function logOf(machine: Simulator, owner: number): Entry[] {
  const log: Entry[] = [];
  machine.diagnosis.observers.add({
    calling({ pid }, { name }) {
      const pending = oldestOf(machine, owner)?.number;
      if (pending !== undefined && !machine.isHalted)
        log.push({ step: machine.kernel.clock.steps, pid, name, pending });
    },
  });
  return log;
}

function isSame({ pid, name, pending }: Entry, other: Entry | undefined): boolean {
  return pid === other?.pid && name === other.name && pending === other.pending;
}

/** Stops the run before that step of the machine's clock. */
function runUpTo(runs: Runs, schedule: Schedule, machine: Simulator, step: number): Trial {
  machine.diagnosis.observers.add({
    stepped() {
      machine.isHalted ||= machine.kernel.clock.steps + 1 >= step;
    },
  });
  return runs.run(following(schedule), machine, Infinity);
}

function oldestOf({ diagnosis }: Simulator, pid: number): Obligation | undefined {
  return diagnosis.obligations.pending.find(({ owner }) => owner.pid === pid);
}

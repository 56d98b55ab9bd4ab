// Looks in a graph of states for the failures that no single run shows:
//
// - starvation: a fair cycle in which a condition of `eventually` never comes true;
// - a dead end: a state from which the program can never finish, although another schedule does;
// - a spin: from some state on, the only processes that can run go round loops that change nothing.
//
// The graph only points to such a place. Each finding is checked by a run on a new machine before it is reported.

import { explainStall, watchLoops } from "../diagnosis/deadlock.ts";
import type { Obligation } from "../diagnosis/obligations.ts";
import type { Process } from "../kernel/process.ts";
import type { Simulator } from "../machine.ts";
import { fairly, following } from "./choosers.ts";
import { memoryOf } from "./memory.ts";
import type { Starter } from "./runs.ts";
import type { Chooser, Trial } from "./schedule.ts";
import { Spinning } from "./spinning.ts";
import { confirmStarvation, explainStarvation, findOwners } from "./starvation.ts";
import { Components } from "./states/components.ts";
import { type ClosedComponent, findClosedComponents, findDeadEnd } from "./states/dead-ends.ts";
import { findFairCycle } from "./states/fair-cycles.ts";
import { isRunnable } from "./states/fairness.ts";
import type { Graph } from "./states/graph.ts";
import { bitOf, type Leg } from "./states/leg.ts";
import { awaitsInput, Waiting } from "./waiting.ts";

/** For how many more steps a program that cannot finish is shown in the report. */
const SHOWN_STEPS = 8;
/** It is then run on, so that it settles down, and watched for as long again. Each process adds to that time. */
const SETTLING_STEPS = 1000;
const STEPS_PER_PROCESS = 100;
/** In such a run, a process may keep the processor for so many points. */
const SLICE = 20;

const NO_END = "from here the program can never finish, whatever interrupts come";
const NO_CHANGE = "from here nothing changes, and nothing else can run";
const NO_WAKER = "from here these wait for ever, while the rest of the program goes on";

/** What the search does for this file. */
export interface Runs {
  /** How its runs have ended so far. */
  readonly endings: ReadonlySet<Trial["ending"]>;
  start: Starter;
  run(chooser: Chooser, machine: Simulator, steps: number): Trial;
  /** Makes one of a graph's runs again, as a real PC would make it, and stops at the same place. That may be impossible. */
  realize(trial: Trial): Trial | undefined;
}

export class Liveness {
  /** Whether any run has called `eventually`. */
  hasObligations = false;
  /** A condition that was still pending when a run needed input that the script does not have. */
  unmet: { obligation: Obligation; where: string | undefined } | undefined;
  /** Processes that wait for each other for ever, beside one that goes on, and the run that shows it. */
  standoff: { processes: Process[]; trial: Trial } | undefined;
  /** For each run that `examine` has given, the way to show it. */
  private readonly explainers = new WeakMap<Trial, () => Trial>();

  constructor(private readonly runs: Runs) {}

  /** Makes a short run in which every process gets a turn, and says whether the program has called `eventually`. */
  probe(): boolean {
    const { machine } = this.runs.run(fairly(following([]), SLICE), this.runs.start("quick"), SETTLING_STEPS);
    return machine.diagnosis.obligations.count > 0;
  }

  /** To be called with each run of the search. */
  note({ machine, ending }: Trial): void {
    const { count, pending } = machine.diagnosis.obligations;
    this.hasObligations ||= count > 0;
    if (pending[0] && (ending === "waiting" || ending === "stalled")) this.noteUnmet(pending[0], machine);
  }

  /** Gives the runs that fail, the simplest first. A large graph takes seconds, so it yields now and then. */
  *examine(graph: Graph): Generator<void, Trial[]> {
    if (graph.isStale) return [];
    const { table } = graph;
    const found: (Trial | undefined)[] = [];
    if (this.hasObligations) for (const pid of yield* findOwners(table)) found.push(yield* this.starve(graph, pid));
    if (graph.isStale) return [];
    const components = yield* new Components(table).find();
    const deadEnd = this.runs.endings.has("finished") ? yield* findDeadEnd(table, components) : undefined;
    if (deadEnd !== undefined) found.push(this.confirmDeadEnd(graph, deadEnd));
    else found.push(yield* this.examineClosed(graph, yield* findClosedComponents(table, components)));
    const trials = graph.isStale ? [] : found.filter((trial) => trial !== undefined);
    return trials.sort((a, b) => a.schedule.length - b.schedule.length || a.steps - b.steps);
  }

  /** Repeats a run that `examine` gave, or one that has stalled, and adds the fault that says what is wrong. */
  explain(trial: Trial): Trial {
    return this.explainers.get(trial)?.() ?? this.explainStall(trial, NO_END);
  }

  private noteUnmet(obligation: Obligation, { locate }: Simulator): void {
    this.unmet ??= { obligation, where: locate(obligation.stack(), obligation.owner.body) };
  }

  private *starve(graph: Graph, pid: number): Generator<void, Trial | undefined> {
    const starves = (leg: Leg): boolean => leg.starving.includes(pid);
    // The next key might end the cycle. And a cycle that hurries the clock on might get only the warning about sleeps.
    const isSure = (leg: Leg): boolean => starves(leg) && !leg.awaitsInput;
    const isPlain = (leg: Leg): boolean => isSure(leg) && (leg.move === "go" || typeof leg.move === "number");
    const any = yield* findFairCycle(graph.table, starves);
    if (!any || graph.isStale) return undefined;
    const sure = (yield* findFairCycle(graph.table, isPlain)) ?? (yield* findFairCycle(graph.table, isSure));
    const starvation = confirmStarvation(this.runs, graph, sure ?? any, pid);
    if (!starvation) return undefined;
    if (sure) this.explainers.set(starvation.trial, () => explainStarvation(this.runs, starvation));
    else this.noteUnmet(starvation.obligation, starvation.trial.machine);
    return sure && starvation.trial;
  }

  private confirmDeadEnd(graph: Graph, state: number): Trial | undefined {
    const retraced = graph.retrace(graph.table.routeTo(state));
    const trial = this.runs.realize(retraced);
    // If the program does finish from there, it has state that the hashes have missed.
    if (trial && !this.runOn(trial, this.runs.start("careful")).machine.finished) return trial;
    graph.distrust(retraced);
    return undefined;
  }

  private *examineClosed(graph: Graph, components: ClosedComponent[]): Generator<void, Trial | undefined> {
    for (const component of components) {
      const { state, isEventful } = component;
      if (graph.isStale) break;
      if (graph.table.has(state, "isExamined") || (isEventful && this.standoff)) continue;
      const spin = this.watchClosed(graph, component);
      if (spin) return spin;
      graph.table.flag(state, "isExamined");
      yield;
    }
    return undefined;
  }

  /** Gives the run into this component if it is a spin. Otherwise notes any processes that wait for each other in it. */
  private watchClosed(graph: Graph, { state, isEventful, workers }: ClosedComponent): Trial | undefined {
    const isIdle = ({ pid, isServer }: Process): boolean => !isServer && (workers & bitOf(pid)) === 0;
    const idlersOf = ({ kernel }: Simulator): Process[] => [...kernel.processes.values()].filter(isIdle);
    const retraced = graph.retrace(graph.table.routeTo(state));
    if (isEventful && idlersOf(retraced.machine).length < 2) return undefined;
    const trial = this.runs.realize(retraced);
    if (!trial && !isEventful) graph.distrust(retraced);
    if (trial?.ending !== "stopped") return trial;
    const machine = this.runs.start("marked");
    const memory = memoryOf(machine);
    if (!memory) return undefined;
    const [spinning, waiting] = [new Spinning(machine, memory, settledAt(trial)), new Waiting(machine)];
    if (this.runOn(trial, machine).ending !== "cut" || awaitsInput(machine)) return undefined;
    if (!isEventful && spinning.isAll) {
      this.explainers.set(trial, () => this.explainStall(trial, NO_CHANGE));
      return trial;
    }
    const isStuck = (each: Process): boolean => (isRunnable(each) ? spinning.spins(each) : each.state !== "sleeping");
    const processes = waiting.forEachOther(idlersOf(machine).filter(isStuck));
    const isListed = ({ pid }: Process): boolean => processes.some((each) => each.pid === pid);
    if (processes.length > 0) this.standoff ??= { processes, trial: this.explainStall(trial, NO_WAKER, isListed) };
    return undefined;
  }

  private explainStall(trial: Trial, why: string, isListed = ({ isServer }: Process): boolean => !isServer): Trial {
    const { runs } = this;
    const later = runs.start("careful");
    const loops = watchLoops(later.diagnosis, settledAt(trial));
    this.runOn(trial, later);
    const processes = [...later.kernel.processes.values()].filter(isListed);
    const shown = runs.run(following(trial.schedule), runs.start("careful"), trial.steps + SHOWN_STEPS);
    shown.machine.diagnosis.report(...explainStall({ why, processes, loops }, later.locate));
    return shown;
  }

  /** Repeats a trial on a new machine, and runs on from its end with a clock that gives every process a turn. */
  private runOn(trial: Trial, machine: Simulator): Trial {
    const [steered, fair] = [following(trial.schedule), fairly(following([]), SLICE)];
    const choose: Chooser["choose"] = (point, later) =>
      (later.steps < trial.steps ? steered : fair).choose(point, later);
    return this.runs.run({ choose }, machine, trial.steps + 2 * settlingTimeOf(trial));
  }
}

const settlingTimeOf = ({ machine }: Trial): number =>
  SETTLING_STEPS + STEPS_PER_PROCESS * machine.kernel.processes.size;
const settledAt = (trial: Trial): number => trial.machine.kernel.clock.steps + settlingTimeOf(trial);

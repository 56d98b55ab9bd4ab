// The search over a program's schedules. Three searchers take turns:
//
// - One tries the schedules with the fewest interrupts first, and so finds the simplest failure.
// - One uses partial-order reduction to leave out all that it safely can, and so is the first to have seen every state.
// - One is random, for failures that are too deep for the other two.

import type { ScriptStep } from "../devices/tty/script.ts";
import type { Simulator } from "../machine.ts";
import { Assumptions } from "./assumptions.ts";
import { fairly, following } from "./choosers.ts";
import { digest } from "./digest.ts";
import { Liveness } from "./liveness.ts";
import { memoryOf } from "./memory.ts";
import { pct } from "./pct.ts";
import { isTooDeep, NotRepeatable } from "./repeatable.ts";
import { type Chooser, type Schedule, Trial } from "./schedule.ts";
import { shrink } from "./shrink.ts";
import { Graph } from "./states/graph.ts";
import { nextOf, type Searcher, takeTurn } from "./turns.ts";

/** The first run may be this long. If it is not over by then, the program is taken to be endless. */
const FIRST_STEPS = 200_000;
const ENDLESS_STEPS = 2000;
/** After so many steps the reduced search joins in, and then the random one. */
const REDUCED_START = 8000;
const RANDOM_START = 16_000;
/** A failure that needs more early ticks than this is only a warning. With no limit, no sleep would be long enough. */
export const MAX_EARLY_TICKS = 40;
/** For how many points a process with marks may keep the processor, in a run whose ticks are not all chosen. */
const SLICE = 200;

export interface SearchOptions {
  script: ScriptStep[];
  seed: number;
  bound: number;
  steps?: number;
  /** Whether a run that is cut, or left waiting for a key, has failed. */
  mustFinish?: boolean;
  /** Whether the starter can give a program marks. */
  canMark?: boolean;
  /** Whether the first run is the only one. It is then not repeated, unless it fails. */
  isSingle?: boolean;
}

/**
 * Makes a machine at cycle 0 that ticks only when told. A `careful` one has notes and `console.log`, and a `quick` one
 * has neither. A `marked` one is quick, and has marks even without `--preempt`, so that its states can be hashed.
 */
export type Starter = (mode: "careful" | "quick" | "marked") => Simulator;

export class Search {
  schedules = 0;
  /** How many of those were random, and how many were cut at the limit of steps. */
  sampled = 0;
  cut = 0;
  /** Every schedule with up to this many early interrupts has been run, and has passed. */
  bound = -1;
  /** How many states there are, once all have been seen. */
  states: number | undefined;
  steps: number;
  failure: Trial | undefined;
  /** A failure that needs more than `MAX_EARLY_TICKS`. */
  timingFailure: Trial | undefined;
  /** The run that is under way. */
  current: Trial | undefined;
  readonly endings = new Set<Trial["ending"]>();
  readonly assumptions = new Assumptions();
  /** The source position of a write that had no mark before it. The verdict must then be qualified. */
  unmarkedWrite: string | undefined;
  preempts = false;
  /** Whether a run has called `random`. The verdict then holds for one seed only. */
  usesRandom = false;
  readonly liveness = new Liveness({
    endings: this.endings,
    start: () => this.start("careful"),
    run: (chooser, machine, steps) => this.try(chooser, machine, steps),
    realize: (trial) => trial,
  });
  private readonly fewestFirst: Graph;
  private searchers: Searcher[] = [];
  /** The first run that stalled. That is a failure only if another run finishes. */
  private stalled: Trial | undefined;
  /** A fingerprint of the run with no early interrupt, to check that the program repeats itself. */
  private baseline: string | undefined;

  constructor(
    private readonly start: Starter,
    private readonly options: SearchOptions,
  ) {
    this.steps = options.steps ?? FIRST_STEPS;
    // With a bound there is no reduced search, so this one must hash the states.
    const isAlone = options.bound < Infinity;
    this.fewestFirst = this.newGraph(isAlone && options.canMark ? "marked" : "quick", false);
  }

  /** The graph that has had the most work, and so says the most about a search that has not finished. */
  get mainGraph(): Graph {
    return this.searchers.findLast(({ graph }) => graph && graph.size > 0)?.graph ?? this.fewestFirst;
  }

  /** Yields after each run, so that the caller decides how long it goes on. Ends at a failure, or with all done. */
  *runs(): Generator<void> {
    const { options } = this;
    const first = this.begin();
    this.judge(first);
    if (options.isSingle) return;
    // Unless the first run has failed, a searcher will make it again, and it is counted then.
    [this.schedules, this.cut] = [Number(this.failure !== undefined), 0];
    this.searchers = this.makeSearchers(first);
    for (let nextLook = 16; !this.failure && this.states === undefined && this.bound < options.bound; ) {
      const searcher = nextOf(this.searchers);
      if (!searcher) return;
      const trial = takeTurn(searcher, this.assumptions);
      this.schedules++;
      this.judge(trial, searcher);
      const { graph } = searcher;
      if (graph?.isDone || this.schedules >= nextLook) this.lookForDeadEnds();
      if (this.schedules >= nextLook) nextLook *= 2;
      if (graph?.isDone && !graph.hasGaps && !this.failure) this.states = graph.size + 1;
      if (this.failure) return;
      this.bound = this.fewestFirst.bound;
      yield;
    }
  }

  /** To be called when the time is up. Throws unless the run with no early interrupt still goes as it did at first. */
  conclude(): void {
    this.lookForDeadEnds();
    if (this.options.isSingle || [undefined, this.baseline].includes(this.fingerprint()) || !this.baseline) return;
    throw new NotRepeatable(
      "one schedule gave two different runs, so it keeps state between runs or reads something from outside the machine",
    );
  }

  /** Makes the failure as simple as it will go, and runs it once more, carefully. */
  *explain(): Generator<void> {
    this.conclude();
    const found = this.failure ?? this.timingFailure;
    if (!found || isTooDeep(found.machine)) return;
    const kind = found.machine.faults[0]?.kind;
    const isSame = (trial: Trial): boolean => trial.ending === found.ending && trial.machine.faults[0]?.kind === kind;
    const attempt = (schedule: Schedule): Trial | undefined => [this.try(following(schedule))].find(isSame);
    const isDeadEnd = found.ending === "stopped";
    const best = isDeadEnd ? found : yield* shrink(found, attempt, this.bound + 1, { randomState: this.options.seed });
    const isStall = isDeadEnd || (best.ending === "stalled" && !this.options.mustFinish);
    const shown = isStall ? this.liveness.explain(best) : this.try(following(best.schedule), this.start("careful"));
    if (!isStall && !isSame(shown)) throw new NotRepeatable("a schedule failed once, and not when it was run again");
    if (this.failure) this.failure = shown;
    else this.timingFailure = shown;
  }

  /** Makes the run that has no early interrupt, on this machine. */
  runPlainly(machine: Simulator): void {
    this.try(this.withFairClock(following([])), machine);
  }

  private begin(): Trial {
    this.preempts = Boolean(this.start("quick").memory?.preempts);
    const first = this.try(this.withFairClock(following([])));
    if (this.options.steps === undefined && first.ending !== "fault")
      this.steps = first.ending === "cut" ? ENDLESS_STEPS : Math.max(ENDLESS_STEPS, 10 * first.steps);
    if (!this.options.isSingle) this.baseline = this.fingerprint();
    this.conclude();
    return first;
  }

  private makeSearchers(first: Trial): Searcher[] {
    const { seed, bound, canMark } = this.options;
    const source = { randomState: seed };
    const places = Math.ceil(1.5 * Math.min(first.choices, this.steps));
    const sample = (): Trial => {
      this.sampled++;
      return this.try(this.withFairClock(pct(source, places, Math.min(bound, MAX_EARLY_TICKS))));
    };
    const { fewestFirst } = this;
    const growing = (graph: Graph, work: number): Searcher => ({
      graph,
      isDone: () => graph.isDone,
      run: () => graph.grow(),
      work,
    });
    const random = { isDone: () => fewestFirst.isDone && !fewestFirst.isFull, run: sample, work: RANDOM_START };
    const reduced = canMark && bound === Infinity ? [growing(this.newGraph("marked", true), REDUCED_START)] : [];
    return [growing(fewestFirst, 0), ...reduced, random];
  }

  private newGraph(mode: "quick" | "marked", reduces: boolean): Graph {
    return new Graph(
      { start: () => this.start(mode), run: (machine, chooser) => this.try(chooser, machine) },
      this.assumptions,
      reduces,
    );
  }

  private judge(trial: Trial, searcher?: Searcher): void {
    const { ending, machine } = trial;
    const write = memoryOf(machine)?.unmarkedWrite;
    this.endings.add(ending);
    if (ending === "cut") this.cut++;
    this.usesRandom ||= machine.kernel.randomState !== this.options.seed;
    if (write && this.preempts) this.unmarkedWrite ??= machine.locate(write.stack);
    if (ending === "stalled") this.stalled ??= trial;
    // A graph's run gets no ticks but the chosen ones. A spin lock may then spin until it is cut, which is no failure.
    const isUnfair = this.preempts && searcher?.graph !== undefined && ending === "cut";
    const isUnfinished = this.options.mustFinish && ending !== "finished" && ending !== "stopped" && !isUnfair;
    if (ending === "fault" || isUnfinished) this.recordFailure(trial, searcher);
    else if (this.stalled && this.endings.has("finished")) this.recordFailure(this.stalled);
  }

  private recordFailure(trial: Trial, searcher?: Searcher): void {
    // Marks that were added only for hashing may cause a fault themselves, by using up the stack. That does not count.
    const isMarked = trial.machine.memory !== undefined && !this.preempts;
    if (searcher && isMarked && trial.ending === "fault" && this.try(following(trial.schedule)).ending !== "fault") {
      this.searchers = this.searchers.filter((each) => each !== searcher);
      if (searcher.graph) searcher.graph.hasGaps = true;
    } else if (trial.earlyTicks > MAX_EARLY_TICKS) {
      this.timingFailure ??= trial;
      if (trial === this.stalled) this.stalled = undefined;
    } else this.failure ??= trial;
  }

  private lookForDeadEnds(): void {
    for (const { graph } of this.searchers) {
      const trial = graph && !this.failure ? this.liveness.examine(graph) : undefined;
      if (trial) this.recordFailure(trial);
    }
  }

  /** With marks a process may spin on a variable, and only a tick can end that. */
  private withFairClock(chooser: Chooser): Chooser {
    return this.preempts && this.options.bound === Infinity ? fairly(chooser, SLICE) : chooser;
  }

  private try(chooser: Chooser, machine = this.start("quick"), steps = this.steps): Trial {
    this.current = new Trial(machine, this.options.script, this.assumptions, chooser);
    return this.current.run(steps);
  }

  private fingerprint(): string | undefined {
    const machine = this.start("quick");
    let hash = 0;
    machine.listen((event) => {
      if (event.type === "call") hash = digest(hash, [event.pid, event.name, ...event.args]);
    });
    this.try(following([]), machine);
    return isTooDeep(machine) ? undefined : `${hash} ${machine.faults[0]?.message}`;
  }
}

// The search is three that take turns. One tries the fewest interrupts first, and so finds the simplest failure.
// One leaves out all that it safely can, and so is the first to have seen everything. One is random, for what
// neither of those will reach.

import type { ScriptStep } from "../devices/tty/script.ts";
import { Memory } from "../languages/typescript/runtime/memory.ts";
import type { Simulator } from "../machine.ts";
import { Facts } from "./assumptions.ts";
import { fairly, following } from "./choosers.ts";
import { digest } from "./digest.ts";
import { pct } from "./pct.ts";
import { isTooDeep, NotRepeatable } from "./repeatable.ts";
import { type Chooser, type Schedule, Trial } from "./schedule.ts";
import { shrink } from "./shrink.ts";
import { reportStall, type Sequel, watchLoops } from "./stall.ts";
import { Graph } from "./states/graph.ts";
import { nextOf, type Searcher, takeTurn } from "./turns.ts";

/** The first run may be this long. If it is not over by then, the program is taken to be endless. */
const FIRST_STEPS = 200_000;
const ENDLESS_STEPS = 2000;
/** After so many steps the reduced search joins in, and then the random one. */
const REDUCED_START = 8000;
const RANDOM_START = 16_000;
/** The most early ticks that are held against a program that sleeps. With more, no sleep would be long enough. */
export const MAX_HASTE = 40;
/** How long a process with marks may keep the processor, in a run that nobody steers. */
const SLICE = 200;
/** How far a program that cannot finish is shown, and how far it is watched. */
const SHOWN_STEPS = 8;
const WATCHED_STEPS = 2000;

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

/** Makes a machine at cycle 0 that ticks only when told. Only a `careful` one has `console.log`. */
export type Starter = (care: "careful" | "quick" | "marked") => Simulator;

export class Search {
  schedules = 0;
  /** Those of them that were random, and those that were cut. */
  sampled = 0;
  cut = 0;
  /** Every schedule with up to this many early interrupts has been run, and has passed. */
  bound = -1;
  /** How many states there are, once all have been seen. */
  states: number | undefined;
  steps: number;
  failure: Trial | undefined;
  /** A failure that needs the clock to outrun the program. */
  hasty: Trial | undefined;
  /** The run that is under way. */
  current: Trial | undefined;
  readonly endings = new Set<Trial["ending"]>();
  readonly facts = new Facts();
  /** Where a write had no mark before it. */
  glued: string | undefined;
  preempts = false;
  private readonly fewestFirst: Graph;
  private searchers: Searcher[] = [];
  private stalled: Trial | undefined;
  private baseline: string | undefined;

  constructor(
    private readonly start: Starter,
    private readonly options: SearchOptions,
  ) {
    this.steps = options.steps ?? FIRST_STEPS;
    // With a bound there is no reduced search, so this one must name the states.
    const isAlone = options.bound < Infinity;
    this.fewestFirst = this.newGraph(isAlone && options.canMark ? "marked" : "quick", false);
  }

  /** Yields after each run, so that the caller decides how long it goes on. Ends at a failure, or with all done. */
  *runs(): Generator<void> {
    const { options } = this;
    const first = this.begin();
    this.judge(first);
    if (options.isSingle) return;
    // Unless it has failed, that run is made again, and counted then.
    [this.schedules, this.cut] = [Number(this.failure !== undefined), 0];
    this.searchers = this.makeSearchers(first);
    for (let nextLook = 16; !this.failure && this.states === undefined && this.bound < options.bound; ) {
      const searcher = nextOf(this.searchers);
      if (!searcher) return;
      const trial = takeTurn(searcher, this.facts);
      this.schedules++;
      this.judge(trial, searcher);
      const { graph } = searcher;
      if (graph?.isDone || this.schedules >= nextLook) this.lookForTraps();
      if (this.schedules >= nextLook) nextLook *= 2;
      if (graph?.isDone && !graph.hasGaps && !this.failure) this.states = graph.size + 1;
      if (this.failure) return;
      this.bound = this.fewestFirst.bound;
      yield;
    }
  }

  /** To be called when the time is up. Throws unless the run with no early interrupt still goes as it did at first. */
  conclude(): void {
    this.lookForTraps();
    if (this.options.isSingle || [undefined, this.baseline].includes(this.fingerprint()) || !this.baseline) return;
    throw new NotRepeatable(
      "one schedule gave two different runs, so it keeps state between runs or reads something from outside the machine",
    );
  }

  /** Makes the failure as simple as it will go, and runs it once more, carefully. */
  *explain(): Generator<void> {
    this.conclude();
    const found = this.failure ?? this.hasty;
    if (!found || isTooDeep(found.machine)) return;
    const kind = found.machine.faults[0]?.kind;
    const isSame = (trial: Trial): boolean => trial.ending === found.ending && trial.machine.faults[0]?.kind === kind;
    const attempt = (schedule: Schedule): Trial | undefined => [this.try(following(schedule))].find(isSame);
    const isTrap = found.ending === "stopped";
    const best = isTrap ? found : yield* shrink(found, attempt, this.bound + 1, { randomState: this.options.seed });
    const shown = this.try(
      following(best.schedule),
      this.start("careful"),
      isTrap ? best.steps + SHOWN_STEPS : this.steps,
    );
    if (!isTrap && !isSame(shown)) throw new NotRepeatable("a schedule failed once, and not when it was run again");
    if (isTrap || (shown.ending === "stalled" && !this.options.mustFinish))
      reportStall(shown.machine, this.watchAfter(shown));
    if (this.failure) this.failure = shown;
    else this.hasty = shown;
  }

  /** Makes the run that has no early interrupt, on this machine. */
  runPlainly(machine: Simulator): void {
    this.try(this.unsteered(following([])), machine);
  }

  private begin(): Trial {
    this.preempts = Boolean(this.start("quick").kernel.memory?.preempts);
    const first = this.try(this.unsteered(following([])));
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
      return this.try(this.unsteered(pct(source, places, Math.min(bound, MAX_HASTE))));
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

  private newGraph(care: "quick" | "marked", reduces: boolean): Graph {
    return new Graph(
      { start: () => this.start(care), run: (machine, chooser) => this.try(chooser, machine) },
      this.facts,
      reduces,
    );
  }

  private judge(trial: Trial, searcher?: Searcher): void {
    const { ending, machine } = trial;
    const { memory } = machine.kernel;
    this.endings.add(ending);
    if (ending === "cut") this.cut++;
    if (memory instanceof Memory && memory.glued && this.preempts) this.glued ??= machine.locate(memory.glued.stack);
    if (ending === "stalled") this.stalled ??= trial;
    // Where ticks are chosen one by one, a spin lock is cut for want of them.
    const isUnfair = this.preempts && searcher?.graph !== undefined && ending === "cut";
    const isUnfinished = this.options.mustFinish && ending !== "finished" && ending !== "stopped" && !isUnfair;
    if (ending === "fault" || isUnfinished) this.accuse(trial, searcher);
    else if (this.stalled && this.endings.has("finished")) this.accuse(this.stalled);
  }

  private accuse(trial: Trial, searcher?: Searcher): void {
    // Marks that are only for naming states must never be the cause, as by using up the stack.
    const isMarked = trial.machine.kernel.memory !== undefined && !this.preempts;
    if (searcher && isMarked && trial.ending === "fault" && this.try(following(trial.schedule)).ending !== "fault") {
      this.searchers = this.searchers.filter((each) => each !== searcher);
      if (searcher.graph) searcher.graph.hasGaps = true;
    } else if (trial.haste > MAX_HASTE) {
      this.hasty ??= trial;
      if (trial === this.stalled) this.stalled = undefined;
    } else this.failure ??= trial;
  }

  /** If the program can finish, a state from which it no longer can is a failure. */
  private lookForTraps(): void {
    if (this.failure || !this.endings.has("finished")) return;
    for (const { graph } of this.searchers) {
      const trial = graph?.findTrap();
      if (!graph || !trial) continue;
      // If the program does finish from there, it has state that the names have missed.
      if (this.watchAfter(trial).later.finished) graph.hasGaps = true;
      else this.accuse(trial);
    }
  }

  /** Runs on from where a trial has stopped, with a clock that gives everyone a turn. */
  private watchAfter({ machine, schedule, steps }: Trial): Sequel {
    const later = this.start("careful");
    const loops = watchLoops(later, steps + WATCHED_STEPS / 2);
    const [steered, fair] = [following(schedule), fairly(following([]), 20)];
    this.try(
      { choose: (point, trial) => (later.cycle < machine.cycle ? steered : fair).choose(point, trial) },
      later,
      steps + WATCHED_STEPS,
    );
    return { later, loops };
  }

  /** With marks a process may spin, and only the clock can end that. */
  private unsteered(chooser: Chooser): Chooser {
    return this.preempts && this.options.bound === Infinity ? fairly(chooser, SLICE) : chooser;
  }

  private try(chooser: Chooser, machine = this.start("quick"), steps = this.steps): Trial {
    this.current = new Trial(machine, this.options.script, this.facts, chooser);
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

// The search over a program's schedules. Several searchers take turns:
//
// - One tries the schedules with the fewest interrupts first, and so finds the simplest failure.
// - One runs in loose time with partial-order reduction, and so is the first to have seen every state.
// - One is random, for failures that are too deep for the other two.
// - If the program polls a chip, one more does as the first, but tries only the first rounds of each polling loop.

import type { ScriptStep } from "../devices/tty/script.ts";
import type { Simulator } from "../machine.ts";
import type { Assumptions } from "./assumptions.ts";
import { fairly, following } from "./choosers.ts";
import { digest } from "./digest.ts";
import { Findings } from "./findings.ts";
import { Liveness } from "./liveness.ts";
import { memoryOf } from "./memory.ts";
import { pct, withShortDelays } from "./pct.ts";
import { PlainRun } from "./plain-run.ts";
import { isTooDeep, NotRepeatable } from "./repeatable.ts";
import { type Mode, Runs, type Starter } from "./runs.ts";
import type { Chooser, Schedule, Trial } from "./schedule.ts";
import { shrink } from "./shrink.ts";
import { Room } from "./states/column.ts";
import { Graph } from "./states/graph.ts";
import { Omissions } from "./time/omissions.ts";
import { MAX_DELAY } from "./time/time.ts";
import { nextOf, type Searcher, takeTurn } from "./turns.ts";

/** The first run may be this long. If it is not over by then, the program is taken to be endless. */
const FIRST_STEPS = 200_000;
const ENDLESS_STEPS = 2000;
/** A program that calls `eventually` seldom ends, and its steps are slow, for each one tests the conditions. */
const FIRST_STEPS_WITH_CONDITIONS = 10_000;
/** After so many steps the reduced search joins in, and then the random one. */
const REDUCED_START = 8000;
const RANDOM_START = 16_000;
/** After a proof that lacks short delays, so many more steps are spent on those. */
const SAMPLE_STEPS = 60_000;
/** So many steps of two runs are compared, to see whether the program repeats itself. */
const COMPARED_STEPS = 20_000;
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
  /** Whether the user runs the program with other marks. This search then need not follow a plain run to its end. */
  isAside?: boolean;
  /** For a search that is limited by time: whether the plain run may still go on. */
  hasSpareTime?: () => boolean;
}

export class Search {
  schedules = 0;
  /** How many of those were random, and how many were cut at the limit of steps. */
  sampled = 0;
  cut = 0;
  /** Every schedule with up to this many forced interrupts has been run, and has passed. */
  bound = -1;
  /** How many states there are, once all have been seen. */
  states: number | undefined;
  /** The delays that were left out: by the searcher that has seen every state, or else by any. */
  omissions = new Omissions();
  readonly endings = new Set<Trial["ending"]>();
  /** The source position of a write that had no mark before it. The verdict must then be qualified. */
  unmarkedWrite: string | undefined;
  /** The source position of a package or a global whose state cannot be seen. */
  outsidePlace: string | undefined;
  preempts = false;
  /** Whether a run has called `random`. The verdict then holds for one seed only. */
  usesRandom = false;
  readonly liveness: Liveness;
  readonly plainRun: PlainRun;
  private readonly runner: Runs;
  private readonly findings: Findings;
  private readonly room = new Room();
  private readonly fewestFirst: Graph;
  private stepsSinceProof = 0;
  /** Whether loose time has been searched to its end, although that was no proof. */
  private isLooseGraphWhole = false;
  private searchers: Searcher[] = [];
  private readonly omissionsBy = new Map<Graph, Omissions>();
  /** A fingerprint of the run with no forced interrupt, to check that the program repeats itself. */
  private baseline: string | undefined;

  constructor(
    start: Starter,
    private readonly options: SearchOptions,
  ) {
    const runner = new Runs(start, options.script, options.steps ?? FIRST_STEPS);
    this.runner = runner;
    this.plainRun = new PlainRun(runner);
    this.findings = new Findings(runner, Boolean(options.mustFinish), this.endings);
    this.liveness = new Liveness({
      endings: this.endings,
      start,
      run: (chooser, machine, steps) => runner.try(chooser, machine, steps),
      realize: (trial) => runner.realize(trial),
    });
    // With a bound there is no reduced search, so this one must hash the states.
    this.fewestFirst = this.newGraph(options.bound < Infinity && options.canMark ? "marked" : "quick");
  }

  get failure(): Trial | undefined {
    return this.findings.failure;
  }

  set failure(trial: Trial) {
    this.findings.failure = trial;
  }

  /** A failure that needs a delay of more than `MAX_DELAY` ticks. */
  get timingFailure(): Trial | undefined {
    return this.findings.timingFailure;
  }

  /** Whether real work might have taken the place of that delay, if there had been time to find out. */
  get isWarningInDoubt(): boolean {
    return this.findings.isInDoubt;
  }

  get assumptions(): Assumptions {
    return this.runner.assumptions;
  }

  /** The run that is under way. */
  get current(): Trial | undefined {
    return this.runner.current;
  }

  /** After how many steps a run is cut. */
  get steps(): number {
    return this.runner.steps;
  }

  /** The graph that has had the most work, and so says the most about a search that has not finished. */
  get mainGraph(): Graph {
    const isAtWork = ({ graph, isDone }: Searcher): boolean => !!graph && graph.size > 0 && (graph.isDone || !isDone());
    return this.searchers.findLast(isAtWork)?.graph ?? this.fewestFirst;
  }

  /** Yields after each run, so that the caller decides how long it goes on. Ends at a failure, or with all done. */
  *runs(): Generator<void> {
    const { options } = this;
    const first = this.begin();
    if (options.isSingle) return;
    // Unless the first run has failed, a searcher will make it again, and it is counted then.
    [this.schedules, this.cut] = [Number(this.failure !== undefined), 0];
    this.searchers = this.makeSearchers(first);
    for (let nextLook = 16; !this.failure && this.bound < options.bound; ) {
      yield* this.findings.retryPatiently();
      const searcher = this.failure || this.isProved ? undefined : nextOf(this.searchers);
      if (!searcher) return;
      const trial = takeTurn(searcher, this.assumptions);
      this.schedules++;
      this.judge(trial, searcher);
      const { graph } = searcher;
      if (graph?.isDone || this.schedules >= nextLook) yield* this.examineGraphs();
      if (this.schedules >= nextLook) nextLook *= 2;
      if (this.failure) return;
      if (this.states !== undefined) this.stepsSinceProof += trial.steps;
      const isWhole = graph?.isDone && !graph.hasGaps;
      if (isWhole && (this.isLooseTimeLeft || !graph.reduces)) this.noteProof(graph);
      else if (isWhole) this.isLooseGraphWhole = true;
      if (this.omissions.shortDelays && this.isLooseGraphWhole) this.omissions.shortDelays = "searched";
      this.bound = this.fewestFirst.bound;
      if (!this.isProved) yield;
    }
  }

  /** Throws unless the run with no forced interrupt still goes as it did at first. */
  conclude(): void {
    if (this.options.isSingle || [undefined, this.baseline].includes(this.fingerprint()) || !this.baseline) return;
    throw new NotRepeatable(
      "one schedule gave two different runs, so it keeps state between runs or reads something from outside the machine",
    );
  }

  /** Makes the failure as simple as it will go, and runs it once more, carefully. */
  *explain(): Generator<void> {
    const { runner, findings, options } = this;
    // The first run counts by itself if no searcher has had the time to make it again.
    this.schedules ||= 1;
    if (this.states === undefined) yield* this.examineGraphs();
    this.conclude();
    yield* this.finishPlainRun();
    const found = this.failure ?? this.timingFailure;
    if (!found || isTooDeep(found.machine)) return;
    const kind = found.machine.faults[0]?.kind;
    const isSame = (trial: Trial): boolean =>
      trial.ending === found.ending &&
      trial.machine.faults[0]?.kind === kind &&
      trial.time.delayed <= Math.max(MAX_DELAY, found.time.delayed);
    const steps = Math.max(this.steps, found.ending === "cut" ? 0 : found.steps + 1);
    const attempt = (schedule: Schedule): Trial | undefined =>
      [runner.try(following(schedule), undefined, steps)].find(isSame);
    const isDeadEnd = found.ending === "stopped";
    const best = isDeadEnd ? found : yield* shrink(found, attempt, this.bound + 1, { randomState: options.seed });
    const isStall = isDeadEnd || (best.ending === "stalled" && !options.mustFinish);
    const shown = isStall
      ? this.liveness.explain(best)
      : yield* runner.tryLong(following(best.schedule), "careful", () => steps);
    if (!isStall && !isSame(shown)) throw new NotRepeatable("a schedule failed once, and not when it was run again");
    if (this.failure || shown.time.delayed <= MAX_DELAY) findings.failure = shown;
    else findings.timingFailure = shown;
  }

  /** Makes the run that has no forced interrupt, on this machine. */
  runPlainly(machine: Simulator): void {
    this.runner.try(this.withFairClock(following([])), machine);
  }

  private get isLooseTimeLeft(): boolean {
    return this.assumptions.holds("needs no exact time") && this.assumptions.holds("ignores the chips' time");
  }

  /** Whether a delay that ends before anything is due could make a difference. A graph of real time has none of those. */
  private get needsShortDelays(): boolean {
    return this.runner.usesChips || !this.isLooseTimeLeft;
  }

  /** A proof in real time that lacks short delays waits for one in loose time, or else for a sample of such delays. */
  private get isProved(): boolean {
    if (this.states === undefined || !this.omissions.shortDelays) return this.states !== undefined;
    const isAwaited = ({ graph, isDone }: Searcher): boolean => Boolean(graph?.reduces && !graph.hasGaps) && !isDone();
    return this.stepsSinceProof > SAMPLE_STEPS && !(this.isLooseTimeLeft && this.searchers.some(isAwaited));
  }

  private noteProof(graph: Graph): void {
    this.states = graph.size + 1;
    this.omissions = this.omissionsBy.get(graph) ?? new Omissions();
    if (!graph.reduces && this.needsShortDelays) this.omissions.shortDelays = "sampled";
  }

  private begin(): Trial {
    const { runner, options } = this;
    this.preempts = Boolean(runner.start("quick").memory?.preempts);
    if (options.steps === undefined && this.liveness.probe()) runner.steps = FIRST_STEPS_WITH_CONDITIONS;
    const first = runner.tryHastily(this.withFairClock(following([])));
    this.judge(first);
    if (options.steps === undefined && !this.failure)
      runner.steps = first.ending === "cut" ? ENDLESS_STEPS : Math.max(ENDLESS_STEPS, 10 * first.steps);
    const plain = options.mustFinish || this.failure ? first : this.plainRun.begin(first, options.script.length > 0);
    if (plain !== first) this.judge(plain);
    if (!options.isSingle) this.baseline = this.fingerprint();
    this.conclude();
    return first;
  }

  /** A proof has covered the plain run already, unless it has left out long delays. */
  private *finishPlainRun(): Generator<void> {
    const { steps, isAside, hasSpareTime } = this.options;
    const isCovered = this.states !== undefined && !this.omissions.hasLongDelays;
    if (this.failure || isCovered || isAside || steps !== undefined) return;
    const plain = yield* this.plainRun.finish(hasSpareTime);
    if (plain) this.judge(plain);
  }

  private makeSearchers(first: Trial): Searcher[] {
    const { runner, fewestFirst } = this;
    const { seed, bound, canMark } = this.options;
    const source = { randomState: seed };
    const places = Math.ceil(1.5 * Math.min(first.choices, this.steps));
    const sample = (): Trial => {
      this.sampled++;
      const chooser = pct(source, places, Math.min(bound, MAX_DELAY));
      const isShort =
        this.needsShortDelays && bound === Infinity && (this.states !== undefined || this.sampled % 2 === 0);
      return runner.tryHastily(this.withFairClock(isShort ? withShortDelays(chooser, source, first.steps) : chooser));
    };
    const growing = (graph: Graph, work: number, isNeeded = (): boolean => true): Searcher => ({
      graph,
      isDone: () => !isNeeded() || graph.isDone,
      run: () => graph.grow(),
      work,
    });
    const isAllSeen = (): boolean => fewestFirst.isDone && !fewestFirst.isFull;
    const hasty = growing(this.newGraph("quick", true), 0, () => runner.hasPolled && !isAllSeen());
    const searchers = [growing(fewestFirst, 0), { ...hasty, graph: undefined }];
    if (canMark && bound === Infinity) {
      searchers.push(
        growing(this.newGraph("loose"), REDUCED_START, () => this.assumptions.holds("ignores the chips' time")),
      );
      // Without marks, the first searcher cannot tell that two states are the same.
      if (!this.preempts) searchers.push(growing(this.newGraph("marked"), 0, () => !this.isLooseTimeLeft));
    }
    return [
      ...searchers,
      { isDone: () => isAllSeen() && !this.omissions.shortDelays, run: sample, work: RANDOM_START },
    ];
  }

  private newGraph(mode: Mode, isHasty = false): Graph {
    const { runner, assumptions } = this;
    const run = (machine: Simulator, chooser: Chooser, steps?: number): Trial =>
      isHasty ? runner.tryHastily(chooser, machine) : runner.try(chooser, machine, steps);
    return new Graph({ start: () => runner.start(mode), run }, assumptions, mode === "loose", this.room);
  }

  private judge(trial: Trial, searcher?: Searcher): void {
    const { ending, machine, time } = trial;
    const write = memoryOf(machine)?.unmarkedWrite;
    const graph = searcher?.graph;
    this.endings.add(ending);
    this.liveness.note(trial);
    if (ending === "cut") this.cut++;
    this.usesRandom ||= machine.kernel.randomState !== this.options.seed;
    const outside = memoryOf(machine)?.outsideSite;
    if (outside) this.outsidePlace ??= machine.locate(outside.stack);
    if (write && this.preempts) this.unmarkedWrite ??= machine.locate(write.stack);
    if (this.states === undefined) this.omissions.add(time, machine);
    if (graph) this.omissionsBy.set(graph, (this.omissionsBy.get(graph) ?? new Omissions()).add(time, machine));

    // Marks that were added only for hashing may cause a fault themselves, by using up the stack. That does not count.
    const isMarked = !time.isLoose && machine.memory !== undefined && !this.preempts;
    if (graph && isMarked && ending === "fault" && this.runner.try(following(trial.schedule)).ending !== "fault") {
      this.searchers = this.searchers.filter((each) => each !== searcher);
      graph.hasGaps = true;
      return;
    }
    // A graph's run gets no ticks but the chosen ones. A spin lock may then spin until it is cut, which is no failure.
    const isRandom = searcher === undefined || searcher === this.searchers.at(-1);
    if (ending !== "cut" || isRandom || !(this.preempts || time.isLoose)) this.findings.judge(trial);
  }

  private *examineGraphs(): Generator<void> {
    for (const { graph } of this.searchers) {
      const isInUse = graph && (this.isLooseTimeLeft || !graph.reduces);
      if (isInUse && !this.failure)
        for (const trial of yield* this.liveness.examine(graph)) this.findings.record(trial);
    }
  }

  /** With marks a process may spin on a variable, and only a tick can end that. */
  private withFairClock(chooser: Chooser): Chooser {
    return this.preempts && this.options.bound === Infinity ? fairly(chooser, SLICE) : chooser;
  }

  private fingerprint(): string | undefined {
    const machine = this.runner.start("quick");
    let hash = 0;
    machine.listen((event) => {
      if (event.type === "call") hash = digest(hash, [event.pid, event.name, ...event.args]);
    });
    this.runner.try(following([]), machine, Math.min(this.steps, COMPARED_STEPS));
    return isTooDeep(machine) ? undefined : `${hash} ${machine.faults[0]?.message}`;
  }
}

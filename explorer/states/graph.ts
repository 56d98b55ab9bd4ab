// The states of a program, and the moves between them. A generator cannot be copied, so each run starts from the
// beginning, makes one move that is new, goes on without interrupts, and stops at a state that has been seen.
// The runs with the fewest interrupts come first.

import type { Simulator } from "../../machine.ts";
import type { Facts } from "../facts.ts";
import { NotRepeatable } from "../repeatable.ts";
import type { Chooser, Kind, Point, Trial } from "../schedule.ts";
import { Namer } from "./namer.ts";
import { type Move, Reducer } from "./reducer.ts";

export const MAX_STATES = 500_000;

interface State {
  /** How it was first reached: by this move, from there. */
  parent: State | undefined;
  move: number;
  /** The states from which a move leads here. */
  sources: State[];
  /** How many of its moves have not been made, or lead to no other state but to an end. */
  exits: number;
  /** Without an interrupt, it comes round to itself. */
  isSpinning: boolean;
}

type Edge = [from: State | undefined, move: number];

export interface Runner {
  start(): Simulator;
  run(machine: Simulator, chooser: Chooser): Trial;
}

export class Graph {
  /** Whether some run was cut, or some state found no room. */
  hasGaps = false;
  isFull = false;
  private readonly states = new Map<number, State>();
  /** The moves still to be made, with `level` interrupts and with one more. */
  private now: Edge[] = [];
  private later: Edge[] = [];
  private level = 0;
  /** The last level that has all its moves. */
  private lastWhole = Infinity;
  private factsAtStart = -1;

  /** If it `reduces`, it leaves out schedules that can only repeat others, and no longer counts their interrupts. */
  constructor(
    private readonly runner: Runner,
    private readonly facts: Facts,
    private readonly reduces: boolean,
  ) {}

  get size(): number {
    return this.states.size;
  }

  get isDone(): boolean {
    return !this.isStale && this.now.length + this.later.length === 0;
  }

  /** Every schedule with up to this many interrupts has been run. */
  get bound(): number {
    return this.isStale ? -1 : Math.min(this.lastWhole, this.now.length > 0 ? this.level - 1 : this.level);
  }

  private get relevantFacts(): number {
    const { facts } = this;
    return this.reduces ? facts.count : Number(facts.has("reads the clock")) + Number(facts.has("reads the screen"));
  }

  /** Whether it rests on a hope that has since failed. */
  private get isStale(): boolean {
    return this.factsAtStart !== this.relevantFacts;
  }

  /** Makes one run. */
  grow(): Trial {
    if (this.isStale) this.clear();
    if (this.now.length === 0) [this.now, this.later, this.level] = [this.later.reverse(), [], this.level + 1];
    const edge = this.now.pop() as Edge;
    let [from, move] = edge;
    const born = new Set<State>();
    const trial = this.follow(edge, (name, moves, isEnd) => {
      const key = name();
      const known = this.states.get(key);
      const state = known ?? this.add(key, from, move, moves + Number(isEnd));
      if (!state) return false;
      if (from) {
        state.sources.push(from);
        from.exits--;
      }
      if (born.has(state))
        for (let each = from; each && each !== state.parent; each = each.parent) each.isSpinning = true;
      if (known) return false;
      born.add(state);
      for (let other = 1; other < moves; other++) this.later.push([state, other]);
      [from, move] = [state, 0];
      return true;
    });
    this.hasGaps ||= trial.ending === "cut";
    return trial;
  }

  /** A run to the first state from which no end can be reached, if there is one. */
  findTrap(): Trial | undefined {
    if (this.isStale) return undefined;
    const all = [...this.states.values()];
    const hopeful = new Set(all.filter(({ exits }) => exits > 0));
    for (const { sources } of hopeful) for (const source of sources) hopeful.add(source);
    const trap = all.find((state) => !hopeful.has(state));
    return trap && this.follow([trap.parent, trap.move], () => false);
  }

  private clear(): void {
    this.states.clear();
    [this.now, this.later, this.level, this.lastWhole] = [[[undefined, 0]], [], 0, Infinity];
    this.hasGaps = this.isFull = false;
    this.factsAtStart = this.relevantFacts;
  }

  private add(key: number, parent: State | undefined, move: number, exits: number): State | undefined {
    if (this.states.size >= MAX_STATES) {
      this.hasGaps = this.isFull = true;
      this.lastWhole = Math.min(this.lastWhole, this.level);
      return undefined;
    }
    const state = { parent, move, sources: [], exits, isSpinning: false };
    this.states.set(key, state);
    return state;
  }

  /** Runs to the far end of an edge. From there `visit` is told of each state, until it says that it has seen enough. */
  private follow(edge: Edge, visit: (name: () => number, moves: number, isEnd: boolean) => boolean): Trial {
    const path: Edge[] = [];
    for (let step = edge; step[0]; step = [step[0].parent, step[0].move]) path.push(step);
    const machine = this.runner.start();
    const namer = new Namer(machine.kernel, this.facts);
    const reducer = this.reduces ? new Reducer(machine.kernel, this.facts) : undefined;
    let isOver = false;

    const decide = (point: Point, trial: Trial): Kind | undefined => {
      const forced = reducer?.force(point);
      if (forced) return forced === "go" ? undefined : forced;
      const moves: Move[] = reducer?.movesAt(point) ?? ["go", ...point.kinds];
      // A history never comes round again, so it is worth naming only where there is a choice.
      if (isOver || (moves.length === 1 && !namer.memory)) return undefined;
      const [state, index = 0] = path.pop() ?? [];
      const isEnd = !state && point.process.pid === 0 && trial.needsKey;
      if (!state) isOver = this.isStale || !visit(() => namer.name(trial, reducer), moves.length, isEnd);
      // A test that watches its runs from outside sees each to its end. With no room left, it is still a schedule.
      if (isOver && machine.kernel.memory && !this.isFull) trial.stop();
      const move = isOver ? "go" : moves[index];
      if (move === undefined) throw new NotRepeatable("a choice that one run had was missing from the next");
      // A process that spins is waiting for the clock.
      if (state?.isSpinning && move === "tick" && machine.kernel.clock.sleepers.top) trial.haste--;
      return typeof move === "number" ? reducer?.turnTo(move) : move === "go" ? undefined : move;
    };

    const trial = this.runner.run(machine, {
      choose(point, trial) {
        const kind = decide(point, trial);
        if (kind) namer.interrupting(kind, trial);
        return kind;
      },
      arrived: (process) => reducer?.arrived(process),
      resuming(process, frame) {
        namer.resuming(process, frame);
        reducer?.resuming(process);
      },
      performing(process, call) {
        namer.performing(process, call);
        reducer?.performing(process, call);
      },
    });
    if (trial.ending !== "stopped") reducer?.arrived(undefined);
    if (path.length > 0 && trial.ending !== "fault" && !this.isStale)
      throw new NotRepeatable("a call that one run made was missing from the next");
    return trial;
  }
}

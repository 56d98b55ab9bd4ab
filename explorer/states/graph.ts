// The states of a program, and the moves between them. A generator cannot be copied, so each run starts from the
// beginning, makes one move that is new, goes on without interrupts, and stops at a state that has been seen.
// The runs with the fewest interrupts come first.

import type { Simulator } from "../../machine.ts";
import type { Facts } from "../assumptions.ts";
import { NotRepeatable } from "../repeatable.ts";
import type { Chooser, Trial } from "../schedule.ts";
import { type Edge, type State, type Visitor, Walk } from "./walk.ts";

const MAX_STATES = 500_000;
/** A run that has come so far is not made longer for the sake of saving another. */
const LONG_RUN = 1000;

export interface Runner {
  start(): Simulator;
  run(machine: Simulator, chooser: Chooser): Trial;
}

export class Graph {
  /** Whether some run was cut, or some state found no room. */
  hasGaps = false;
  isFull = false;
  private readonly states = new Map<number, State>();
  /** The moves still to be made, with `level` interrupts and with one more. The first run has none. */
  private now: (Edge | undefined)[] = [];
  private later: Edge[] = [];
  private level = 0;
  /** The last level that has all its moves. */
  private lastWhole = Infinity;
  private factsAtStart = -1;

  /** If it `reduces`, it leaves out schedules that can only repeat others, and its `bound` means nothing. */
  constructor(
    private readonly runner: Runner,
    private readonly facts: Facts,
    readonly reduces: boolean,
  ) {}

  get size(): number {
    return this.states.size;
  }

  get isDone(): boolean {
    return !this.isStale && this.now.length === 0;
  }

  /** Every schedule with up to this many interrupts has been run. */
  get bound(): number {
    return this.isStale ? -1 : Math.min(this.lastWhole, this.isDone ? this.level : this.level - 1);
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
    const machine = this.runner.start();
    const edge = this.now.pop();
    const trial = this.follow(machine, edge, this.visitorFrom(edge, machine));
    this.hasGaps ||= trial.ending === "cut";
    while (this.now.at(-1)?.isMade || (this.now.length === 0 && this.later.length > 0)) {
      if (this.now.length > 0) this.now.pop();
      else [this.now, this.later, this.level] = [this.later.reverse(), [], this.level + 1];
    }
    return trial;
  }

  /** A run to the nearest state from which no end can be reached, if there is one. */
  findTrap(): Trial | undefined {
    if (this.isStale) return undefined;
    const all = [...this.states.values()];
    const hopeful = new Set(all.filter(({ exits }) => exits > 0));
    for (const { sources } of hopeful) for (const source of sources) hopeful.add(source);
    const [trap] = all.filter((state) => !hopeful.has(state)).sort((a, b) => costOf(a) - costOf(b));
    return trap && this.follow(this.runner.start(), trap.way, { visit: () => undefined, runsOut: () => false });
  }

  private visitorFrom(first: Edge | undefined, { kernel }: Simulator): Visitor {
    let way = first;
    if (way) way.isMade = true;
    /** The states of this run since its last interrupt. */
    let stretch: State[] = [];
    const visit: Visitor["visit"] = (name, distance, moves, isEnd) => {
      const known = this.states.get(name);
      if (this.isStale || (!known && !this.hasRoom())) return undefined;
      const state = known ?? this.add(name, way, distance, moves, isEnd);
      if (way) {
        state.sources.push(way.from);
        way.from.exits--;
      }
      for (const each of known && stretch.includes(known) ? stretch.slice(stretch.indexOf(known)) : [])
        each.isSpinning = true;
      // Where ticks cost nothing, a run that has come to an old state may as well make a new move there.
      const goesOn = typeof moves[0] === "number" && kernel.clock.cycle < LONG_RUN;
      way = !known || goesOn ? state.edges.find(({ isMade }) => !isMade) : undefined;
      if (way) way.isMade = true;
      if (known) stretch = [];
      else stretch.push(state);
      return way?.move;
    };
    // A test that watches its runs from outside sees each to its end. With no room left, it is still a schedule.
    return { visit, runsOut: () => !kernel.memory || this.isFull };
  }

  private add(name: number, way: Edge | undefined, distance: number, moves: Edge["move"][], isEnd: boolean): State {
    const exits = moves.length + Number(isEnd);
    const state: State = { name, way, distance, exits, edges: [], sources: [], isSpinning: false };
    state.edges = moves.map((move) => ({ from: state, move, isMade: false }));
    this.states.set(state.name, state);
    this.later.push(...state.edges.slice(1));
    return state;
  }

  private clear(): void {
    this.states.clear();
    [this.now, this.later, this.level, this.lastWhole] = [[undefined], [], 0, Infinity];
    this.hasGaps = this.isFull = false;
    this.factsAtStart = this.relevantFacts;
  }

  private hasRoom(): boolean {
    if (this.states.size < MAX_STATES) return true;
    this.hasGaps = this.isFull = true;
    this.lastWhole = Math.min(this.lastWhole, this.level);
    return false;
  }

  private follow(machine: Simulator, edge: Edge | undefined, visitor: Visitor): Trial {
    const walk = new Walk(machine.kernel, this.facts, this.reduces, edge, visitor);
    const trial = this.runner.run(machine, walk);
    if (trial.ending !== "stopped") walk.arrived(undefined);
    this.hasGaps ||= walk.isLost;
    if (walk.path.length > 0 && trial.ending !== "fault" && !this.isStale)
      throw new NotRepeatable("a call that one run made was missing from the next");
    return trial;
  }
}

/** How many of the moves on the way to a state are interrupts. */
function costOf(state: State): number {
  let cost = 0;
  for (let { way } = state; way; { way } = way.from) if (way !== way.from.edges[0]) cost++;
  return cost;
}

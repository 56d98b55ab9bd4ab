// The states of a program, and the moves between them. A generator cannot be copied, so each run starts from the
// beginning, makes one move that is new, goes on without interrupts, and stops at a state that has been seen.
// The runs with the fewest interrupts come first.

import type { Simulator } from "../../machine.ts";
import type { Assumptions } from "../assumptions.ts";
import { NotRepeatable } from "../repeatable.ts";
import type { Chooser, Trial } from "../schedule.ts";
import { type Edge, type State, type Visitor, Walk } from "./walk.ts";

const MAX_STATES = 500_000;
/** A run that reaches a known state may make a new move there, to save a run. It does so only up to this cycle. */
const LONG_RUN = 1000;

export interface Runner {
  start(): Simulator;
  run(machine: Simulator, chooser: Chooser): Trial;
}

export class Graph {
  /** Whether some states may have been missed: a run was cut, or there was no room for a state. */
  hasGaps = false;
  isFull = false;
  private readonly states = new Map<number, State>();
  /** The moves still to be made: `now` those with `level` interrupts, `later` those with one more. The first run has no move. */
  private now: (Edge | undefined)[] = [];
  private later: Edge[] = [];
  private level = 0;
  /** The last level for which every state found room. */
  private lastWhole = Infinity;
  private disproofsAtStart = -1;

  /** A graph that `reduces` uses partial-order reduction. Its `bound` then means nothing. */
  constructor(
    private readonly runner: Runner,
    private readonly assumptions: Assumptions,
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

  /** How many of the assumptions that this graph rests on have been disproved. */
  private get disproofs(): number {
    const { assumptions } = this;
    if (this.reduces) return assumptions.disproofs;
    const aboutStates = ["ignores the clock", "ignores the screen", "only prints"] as const;
    return aboutStates.filter((each) => !assumptions.holds(each)).length;
  }

  /** Whether the graph was built on an assumption that has since been disproved. */
  private get isStale(): boolean {
    return this.disproofsAtStart !== this.disproofs;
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
  findDeadEnd(): Trial | undefined {
    if (this.isStale) return undefined;
    const all = [...this.states.values()];
    // A state may lead to an end if it has an exit, or a move to another state that may. The loop visits what it adds.
    const mayEnd = new Set(all.filter(({ exits }) => exits > 0));
    for (const { sources } of mayEnd) for (const source of sources) mayEnd.add(source);
    const [deadEnd] = all.filter((state) => !mayEnd.has(state)).sort((a, b) => costOf(a) - costOf(b));
    return deadEnd && this.follow(this.runner.start(), deadEnd.via, { visit: () => undefined, runsToEnd: () => false });
  }

  private visitorFrom(first: Edge | undefined, { kernel, memory }: Simulator): Visitor {
    let via = first;
    if (via) via.isMade = true;
    /** The states of this run since its last interrupt. */
    let stretch: State[] = [];
    const visit: Visitor["visit"] = (hash, distance, moves, isEnd) => {
      const known = this.states.get(hash);
      if (this.isStale || (!known && !this.hasRoom())) return undefined;
      const state = known ?? this.add(hash, via, distance, moves, isEnd);
      if (via) {
        state.sources.push(via.from);
        via.from.exits--;
      }
      for (const each of known && stretch.includes(known) ? stretch.slice(stretch.indexOf(known)) : [])
        each.isSpinning = true;
      // In a round no move counts as an interrupt, so a run that reaches a known state may as well make a new move there.
      const goesOn = typeof moves[0] === "number" && kernel.clock.cycle < LONG_RUN;
      via = !known || goesOn ? state.edges.find(({ isMade }) => !isMade) : undefined;
      if (via) via.isMade = true;
      if (known) stretch = [];
      else stretch.push(state);
      return via?.move;
    };
    // With no marks the caller may be a test that watches each run to its end. With no room left, a run is still a sample.
    return { visit, runsToEnd: () => !memory || this.isFull };
  }

  private add(hash: number, via: Edge | undefined, distance: number, moves: Edge["move"][], isEnd: boolean): State {
    const exits = moves.length + Number(isEnd);
    const state: State = { hash, via, distance, exits, edges: [], sources: [], isSpinning: false };
    state.edges = moves.map((move) => ({ from: state, move, isMade: false }));
    this.states.set(state.hash, state);
    this.later.push(...state.edges.slice(1));
    return state;
  }

  private clear(): void {
    this.states.clear();
    [this.now, this.later, this.level, this.lastWhole] = [[undefined], [], 0, Infinity];
    this.hasGaps = this.isFull = false;
    this.disproofsAtStart = this.disproofs;
  }

  private hasRoom(): boolean {
    if (this.states.size < MAX_STATES) return true;
    this.hasGaps = this.isFull = true;
    this.lastWhole = Math.min(this.lastWhole, this.level);
    return false;
  }

  private follow(machine: Simulator, edge: Edge | undefined, visitor: Visitor): Trial {
    const walk = new Walk(machine, this.assumptions, this.reduces, edge, visitor);
    const trial = this.runner.run(machine, walk);
    if (trial.ending !== "stopped") walk.arrived(undefined);
    this.hasGaps ||= walk.hasDiverged;
    if (walk.path.length > 0 && trial.ending !== "fault" && !this.isStale)
      throw new NotRepeatable("a call that one run made was missing from the next");
    return trial;
  }
}

/** How many of the moves that lead to a state are interrupts. */
function costOf(state: State): number {
  let cost = 0;
  for (let { via } = state; via; { via } = via.from) if (via !== via.from.edges[0]) cost++;
  return cost;
}

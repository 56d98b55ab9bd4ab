// Guides one run that adds to a graph. The run makes a move that is new, and goes on without interrupts for as long as
// it finds new states. At a known state it may stop, or be steered along known edges to another move that is new.
//
// Two runs that reach the same hash must go on alike, or else the hash has missed a part of the state. So wherever a run
// follows a known edge, it must make the same calls as the run that made that edge. A sample of the runs that reach a
// known state are sent on for this check alone. Those must also find the same hashes, moves and endings.

import { NULL_PID } from "../../kernel/process.ts";
import type { Trial } from "../schedule.ts";
import { closeDiamonds } from "./diamonds.ts";
import { FootprintRecorder } from "./footprint.ts";
import type { Move } from "./leg.ts";
import { pathToUnmade } from "./steering.ts";
import { END, START, type StateTable, UNMADE } from "./table.ts";
import type { Guide, Walk } from "./walk.ts";

/** So many of the first runs are checked, and after them one in so many. Each follows at most so many known edges. */
const FIRST_CHECKS = 200;
const CHECK_INTERVAL = 16;
const CHECKED_EDGES = 12;

export interface Plan {
  /** The run is to make this edge, which leaves this state. */
  edge: number;
  state: number;
  /** How many runs the graph has had. */
  nth: number;
  /** A graph that counts its interrupts must make its edges in order, and so cannot steer. */
  steers: boolean;
  findsDiamonds: boolean;
  isStale(): boolean;
}

export class Growth implements Guide {
  /** Set if this run has not gone on as another did from the same hash. */
  hasParted = false;
  /** Set if it found a state for which there was no room. */
  hasOverflowed = false;
  /** Whether the present edge is being made for the first time. */
  private isNew: boolean;
  private isOnEdge: boolean;
  /** Set if its hashes can no longer be compared with those of other runs. */
  private isAdrift = false;
  private checksLeft: number;
  /** The edges along which the run is being steered, the next one last. */
  private path: number[] = [];
  private footprints: FootprintRecorder | undefined;
  /** The new states of this run since its last known one are those from this number on. */
  private firstOfStretch: number;
  /** The state that the run has last reached, and its present edge. */
  private state: number;
  private edge: number;

  constructor(
    private readonly table: StateTable,
    private readonly plan: Plan,
  ) {
    const { state, edge, nth } = plan;
    [this.state, this.edge] = [state, edge];
    this.isNew = this.isOnEdge = edge === START;
    this.checksLeft = nth < FIRST_CHECKS || nth % CHECK_INTERVAL === 0 ? CHECKED_EDGES : 0;
    this.firstOfStretch = table.size;
    table.setTarget(edge, END);
  }

  next(walk: Walk): number | undefined {
    const { table } = this;
    const isAtFirstEdge = !this.isOnEdge;
    this.isOnEdge = false;
    if (this.plan.isStale()) return undefined;
    const edge = isAtFirstEdge ? this.edge : this.isNew ? this.afterNewEdge(walk) : this.afterKnownEdge(walk);
    if (isAtFirstEdge && this.checksLeft > 0) this.checkState(walk);
    if (edge === undefined || this.hasParted) return undefined;
    this.edge = edge;
    this.isOnEdge = true;
    this.isNew = isAtFirstEdge || table.targetOf(edge) === UNMADE;
    if (this.isNew) table.setTarget(edge, END);
    if (this.plan.findsDiamonds) this.footprints ??= new FootprintRecorder(walk.trial.machine);
    if (this.isNew) this.footprints?.begin();
    else this.footprints?.pause();
    return edge;
  }

  /** With no room left, a run is still a sample. With no marks, the caller may be a test that watches each run to its end. */
  runsToEnd(walk: Walk): boolean {
    return this.hasOverflowed || !walk.trial.machine.memory;
  }

  /** To be called when the run is over. */
  finish(walk: Walk, trial: Trial): void {
    const { table, edge } = this;
    if (!this.isOnEdge || walk.isLost || this.plan.isStale()) return;
    if (this.isNew) table.describe(edge, walk.recorder.end(0, trial.ending), walk.recorder.digest);
    // The edge is known, so nothing has been missed.
    else if (trial.ending === "cut") trial.ending = "stopped";
    else this.hasParted ||= table.legOf(edge).ending !== trial.ending || table.digestOf(edge) !== walk.recorder.digest;
  }

  private afterNewEdge(walk: Walk): number | undefined {
    const { table, edge } = this;
    const from = this.state;
    const moves = walk.moves();
    const hash = walk.hash();
    const known = table.find(hash);
    this.hasOverflowed = known === undefined && !table.hasRoom;
    if (this.hasOverflowed) return undefined;
    this.state = known ?? table.add(hash, this.state, edge, moves);
    table.setTarget(edge, this.state);
    table.describe(edge, walk.recorder.end(walk.points), walk.recorder.digest);
    // A state that is hashed by its history cannot be seen whole, so neither can what a leg does to it.
    const footprint = this.footprints?.footprint;
    if (footprint && hash >= 0 && table.hashOf(from) >= 0) table.setFootprint(edge, footprint);
    closeDiamonds(table, from, edge);
    if (known === undefined) {
      if (walk.point.process.pid === NULL_PID && walk.trial.needsKey) table.flag(this.state, "needsKey");
      return table.unmadeEdgeOf(this.state) ?? this.onwardFromKnown(walk);
    }
    if (known >= this.firstOfStretch) walk.trial.time.spins?.();
    this.firstOfStretch = table.size;
    if (hash >= 0 && this.checksLeft > 0) this.checkMoves(moves);
    return this.onwardFromKnown(walk);
  }

  private afterKnownEdge(walk: Walk): number | undefined {
    const { table, edge } = this;
    this.state = table.targetOf(edge);
    this.hasParted = table.digestOf(edge) !== walk.recorder.digest;
    if (this.checksLeft > 0) this.checkState(walk);
    if (this.checksLeft > 0) this.checksLeft--;
    return this.onwardFromKnown(walk);
  }

  private checkState(walk: Walk): void {
    const expected = this.table.hashOf(this.state);
    if (expected < 0) return;
    const moves = walk.moves();
    // Two runs have different histories, so a hash that rests on the history need not be the same.
    if (walk.hash() === expected) this.checkMoves(moves);
    else if (walk.hasher.hasUsedHistory) this.isAdrift = true;
    else this.hasParted = true;
  }

  private checkMoves(moves: Move[]): void {
    const { table, state } = this;
    const [first, end] = [table.firstEdgeOf(state), table.endOfEdges(state)];
    this.hasParted ||= end - first !== moves.length;
    for (let edge = first; edge < end; edge++) this.hasParted ||= !moves.includes(table.legOf(edge).move);
  }

  private onwardFromKnown(walk: Walk): number | undefined {
    const { table, state } = this;
    if (this.isAdrift) return undefined;
    // The later half of the steps is left for new states, so that a detour does not get the run cut.
    const { steps, maxSteps } = walk.trial;
    const onward = this.plan.steers && 2 * steps < maxSteps ? this.towardsUnmade() : undefined;
    return onward ?? (this.checksLeft > 0 && table.hashOf(state) >= 0 ? this.edgeToCheck() : undefined);
  }

  private towardsUnmade(): number | undefined {
    if (this.path.length === 0) this.path = pathToUnmade(this.table, this.state);
    return this.path.pop();
  }

  /** A known edge, chosen by a rule that varies from run to run. A run that makes it may no longer make new ones. */
  private edgeToCheck(): number | undefined {
    const { table, state } = this;
    const first = table.firstEdgeOf(state);
    const count = table.endOfEdges(state) - first;
    // Mostly the first edge: with no interrupt, a run gets further, and so sees more of what the state holds.
    const turn = (Math.imul(this.plan.nth + 31 * this.checksLeft, 0x9e3779b1) >>> 16) % (2 * count);
    const edge = turn < count && table.targetOf(first + turn) !== UNMADE ? first + turn : first;
    const { points, ending } = table.legOf(edge);
    return points > 0 || (ending !== undefined && ending !== "cut") ? edge : undefined;
  }
}

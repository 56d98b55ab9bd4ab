// One run through the graph of states. It repeats a route of known edges, and then asks a guide for each further edge.

import type { Trap } from "../../kernel/call.ts";
import { type Frame, NULL_PID, type Process } from "../../kernel/process.ts";
import type { Simulator } from "../../machine.ts";
import type { Assumptions } from "../assumptions.ts";
import { memoryOf, type SharedMemory } from "../memory.ts";
import type { Chooser, InterruptKind, Point, Trial } from "../schedule.ts";
import { Fairness } from "./fairness.ts";
import { isUneventful, LegRecorder, type Move } from "./leg.ts";
import { Reducer } from "./reducer.ts";
import { StateHasher } from "./state-hash.ts";
import { START, type StateTable } from "./table.ts";

/** Where there is no choice, the state is hashed only at one point in so many. That is enough to see a loop come round. */
const STRIDE = 8;
/** While a chip's timer is counting down in real time, no loop comes round to the same state soon. */
const STRIDE_BESIDE_CHIP = 256;
/** With interrupts disabled there may be no points at all. After so many uneventful calls, each call counts as one. */
const MAX_UNSEEN_CALLS = 64;

export interface Guide {
  /** Is called at the end of the route, and of each later leg. Gives the next edge, or nothing if it has seen enough. */
  next(walk: Walk): number | undefined;
  /** Whether the run goes on to its end even when the guide has seen enough. */
  runsToEnd(walk: Walk): boolean;
}

export class Walk implements Chooser {
  readonly isExhaustive = true;
  readonly recorder: LegRecorder;
  readonly hasher: StateHasher;
  /** How many points there have been on this leg. */
  points = 0;
  /** Set if a leg began with a move that could not be made. */
  isLost = false;
  /** These two are known from the first point on. */
  trial!: Trial;
  point!: Point;
  private readonly reducer: Reducer | undefined;
  private readonly fairness: Fairness;
  /** The present edge's index in the route, and how many points its leg has. */
  private index = 0;
  private length: number;
  private isOver = false;
  private unseenCalls = 0;

  /** The route's first edge is `START`. With no route, that edge is new. */
  constructor(
    private readonly machine: Simulator,
    assumptions: Assumptions,
    reduces: boolean,
    private readonly table: StateTable,
    private readonly route: readonly number[],
    private readonly guide: Guide,
  ) {
    this.hasher = new StateHasher(machine, assumptions);
    this.reducer = reduces ? new Reducer(machine, assumptions) : undefined;
    this.fairness = new Fairness(machine.kernel, () => this.pendingKinds());
    this.recorder = new LegRecorder(machine, this.fairness);
    this.length = table.legOf(START).points;
  }

  get isOnRoute(): boolean {
    return this.index < this.route.length;
  }

  /** The moves that can be made at the present point. */
  moves(): Move[] {
    if (this.isUnseen) return ["go"];
    return this.reducer?.movesAt(this.point, this.trial) ?? ["go", ...this.point.kinds];
  }

  /** The hash of the present state. `moves` must have been called at this point. */
  hash(): number {
    const hash = this.hasher.hash(this.trial, this.reducer);
    // The trial may yet offer a choice before the same call. That is another state, because it has other moves.
    return this.isUnseen && hash > 0 ? hash - 1 : hash;
  }

  choose(point: Point, trial: Trial): InterruptKind | undefined {
    if (!this.trial && this.reducer) this.startSkippingMarks(this.reducer, trial);
    this.trial = trial;
    this.point = point;
    this.unseenCalls = 0;
    const forced = this.isOver ? "go" : this.reducer?.forcedMove(point, trial);
    const move = forced ?? this.moveAtPoint();
    const plain = move === "go" ? undefined : (move as InterruptKind);
    const kind = this.reducer && !forced ? this.reducer.begin(move, point, trial) : plain;
    // When all are idle, something comes even if nothing is chosen.
    if (kind || point.process.pid === NULL_PID) this.hasher.interrupting(kind ?? "wait", trial);
    if (kind) this.reducer?.interrupting(kind, trial);
    return kind;
  }

  arrived(process: Process | undefined): void {
    this.reducer?.arrived(process);
    this.fairness.look();
    if (!process || !this.isUnseen || this.isOver || !this.trial) return;
    this.point = { process, nth: 0, kinds: [] };
    this.moveAtPoint();
  }

  resuming(process: Process, frame: Frame): void {
    this.hasher.resuming(process, frame);
    this.reducer?.resuming(process, frame);
  }

  calling(process: Process, call: Trap): void {
    this.hasher.calling(process, call);
    this.reducer?.calling(process, call);
    if (!this.isOnRoute) this.recorder.calling(process, call);
    const isUnseen = !process.interruptsEnabled && isUneventful(this.machine, call);
    this.unseenCalls = isUnseen ? Math.min(this.unseenCalls + 1, MAX_UNSEEN_CALLS) : 0;
  }

  private pendingKinds(): InterruptKind[] {
    const { trial } = this;
    return trial.hasKeysLeft ? [...trial.time.demands, "key"] : trial.time.demands;
  }

  private get isUnseen(): boolean {
    return this.unseenCalls === MAX_UNSEEN_CALLS;
  }

  private startSkippingMarks(reducer: Reducer, trial: Trial): void {
    (memoryOf(this.machine) as SharedMemory).skipsMark = (site) => {
      if (this.isOver || !reducer.skipsMark(site)) return false;
      trial.countSkippedMark();
      return true;
    };
  }

  private moveAtPoint(): Move {
    this.points++;
    if (this.points !== this.length) {
      const moves = this.moves();
      if (this.length > 0 || (moves.length === 1 && !this.isHashDue)) return moves[0] as Move;
    }
    const edge = this.route[++this.index] ?? this.guide.next(this);
    this.isLost = edge !== undefined && !this.canMake(this.table.legOf(edge).move);
    if (edge !== undefined && !this.isLost) return this.begin(edge);
    this.isOver = true;
    if (this.isLost || !this.guide.runsToEnd(this)) {
      this.trial.stop();
      this.reducer?.stop();
    }
    return "go";
  }

  private begin(edge: number): Move {
    const { table } = this;
    const { move, points } = table.legOf(edge);
    this.points = 0;
    this.length = points;
    if (this.isOnRoute) return move;
    this.recorder.begin(move);
    return move;
  }

  /** A hash of the history never comes round again, so that kind is worth making only where there is a choice. */
  private get isHashDue(): boolean {
    const stride = this.trial.time.timers.length > 0 && !this.trial.time.isLoose ? STRIDE_BESIDE_CHIP : STRIDE;
    return this.hasher.memory !== undefined && (!this.machine.kernel.busy || this.points >= stride);
  }

  private canMake(move: Move): boolean {
    if (typeof move !== "number") return move === "go" || this.point.kinds.includes(move);
    const { process } = this.point;
    const other = this.machine.kernel.processes.get(move);
    return move === process.pid || (other?.state === "ready" && other.priority === process.priority);
  }
}

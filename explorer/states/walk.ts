// One run through the graph of states. It repeats the known moves that lead to a move not yet made, makes that move,
// and goes on from there without interrupts.

import type { Trap } from "../../kernel/call.ts";
import { type Frame, NULL_PID, type Process } from "../../kernel/process.ts";
import type { Simulator } from "../../machine.ts";
import type { Assumptions } from "../assumptions.ts";
import { memoryOf, type SharedMemory } from "../memory.ts";
import type { Chooser, InterruptKind, Point, Trial } from "../schedule.ts";
import { type Move, Reducer } from "./reducer.ts";
import { StateHasher } from "./state-hash.ts";

/** Where there is no choice, the state is hashed only at one point in so many. That is enough to see a loop come round. */
const STRIDE = 8;
/** While a chip's timer is counting down, no loop comes round to the same state soon. */
const STRIDE_BESIDE_CHIP = 256;

export interface State {
  hash: number;
  /** The move by which it was first reached, and how many points after that move. */
  via: Edge | undefined;
  distance: number;
  /** The moves that can be made here. The first needs no interrupt. */
  edges: Edge[];
  /** The states from which a move leads here. */
  sources: State[];
  /** How many of its moves may end the program: those not yet made, and those that have led to no further state. */
  exits: number;
  /** Whether the program comes back to this state if no interrupt comes. */
  isSpinning: boolean;
}

export interface Edge {
  from: State;
  move: Move;
  isMade: boolean;
}

export interface Visitor {
  /** Is told of each state after the known moves. Gives the move to make there, or nothing if it has seen enough. */
  visit(hash: number, distance: number, moves: Move[], isEnd: boolean): Move | undefined;
  /** Whether the run goes on to its end even when the visitor has seen enough. */
  runsToEnd(): boolean;
}

export class Walk implements Chooser {
  /** The known moves that are still to be made, the next one last. */
  readonly path: Edge[] = [];
  /** Set if the known moves have led to another state than before. The hashes cannot be trusted then. */
  hasDiverged = false;
  private readonly hasher: StateHasher;
  private readonly reducer: Reducer | undefined;
  /** How many points there have been since the last state. */
  private distance = 0;
  private isOver = false;
  private hasChosen = false;

  constructor(
    private readonly machine: Simulator,
    assumptions: Assumptions,
    reduces: boolean,
    edge: Edge | undefined,
    private readonly visitor: Visitor,
  ) {
    for (let step = edge; step; step = step.from.via) this.path.push(step);
    this.hasher = new StateHasher(machine, assumptions);
    this.reducer = reduces ? new Reducer(machine, assumptions) : undefined;
  }

  choose(point: Point, trial: Trial): InterruptKind | undefined {
    if (this.reducer && !this.hasChosen) this.startSkippingMarks(this.reducer, trial);
    const move = this.isOver ? "go" : (this.reducer?.forcedMove(point) ?? this.moveAt(point, trial));
    const kind = typeof move === "number" ? this.reducer?.turnTo(move) : move === "go" ? undefined : move;
    if (kind) this.hasher.interrupting(kind, trial);
    return kind;
  }

  arrived(process: Process | undefined): void {
    this.reducer?.arrived(process);
  }

  resuming(process: Process, frame: Frame): void {
    this.hasher.resuming(process, frame);
    this.reducer?.resuming(process);
  }

  calling(process: Process, call: Trap): void {
    this.hasher.calling(process, call);
    this.reducer?.calling(process, call);
  }

  private startSkippingMarks(reducer: Reducer, trial: Trial): void {
    this.hasChosen = true;
    (memoryOf(this.machine) as SharedMemory).skipsMark = (site) => {
      if (this.isOver || !reducer.skipsMark(site)) return false;
      trial.countSkippedMark();
      return true;
    };
  }

  private moveAt(point: Point, trial: Trial): Move {
    const known = this.path.at(-1);
    this.distance++;
    const isKnownState = known?.from.distance === this.distance;
    if (isKnownState && this.path.length > 1) return this.repeat(known, trial);
    const moves: Move[] = this.reducer?.movesAt(point, trial) ?? ["go", ...point.kinds];
    if (isKnownState) return this.repeat(known, trial);
    const isIdle = point.process.pid === NULL_PID;
    const stride = (this.machine.bus?.timers.nextDue ?? Infinity) < Infinity ? STRIDE_BESIDE_CHIP : STRIDE;
    // A hash of the history never comes round again, so that kind is worth making only where there is a choice.
    const isDue = this.hasher.memory && (isIdle || this.distance >= stride);
    if (known || (moves.length === 1 && !isDue)) return moves[0] as Move;

    const hash = this.hasher.hash(trial, this.reducer);
    const move = this.visitor.visit(hash, this.distance, moves, isIdle && trial.needsKey);
    this.distance = 0;
    this.isOver = move === undefined;
    if (this.isOver && !this.visitor.runsToEnd()) trial.stop();
    return move ?? "go";
  }

  private repeat({ from, move }: Edge, trial: Trial): Move {
    this.path.pop();
    this.distance = 0;
    // One state in eight is hashed again, as a check that the same moves have led to the same state.
    if (this.path.length === 0 && from.hash >= 0 && from.hash % 8 === 0)
      this.hasDiverged = this.hasher.hash(trial, this.reducer) !== from.hash;
    // A process that spins is waiting for the next tick anyway, so this tick is not early.
    if (from.isSpinning && move === "tick" && this.machine.kernel.clock.sleepers.top) trial.earlyTicks--;
    return move;
  }
}

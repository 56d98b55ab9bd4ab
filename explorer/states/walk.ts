// One run through the graph of states: along known moves to a new one, and on from there without interrupts.

import type { Trap } from "../../kernel/call.ts";
import type { Kernel } from "../../kernel/kernel.ts";
import { type Frame, NULL_PID, type Process } from "../../kernel/process.ts";
import type { Memory } from "../../languages/typescript/runtime/memory.ts";
import type { Facts } from "../assumptions.ts";
import type { Chooser, Kind, Point, Trial } from "../schedule.ts";
import { type Move, Reducer } from "./reducer.ts";
import { Namer } from "./state-hash.ts";

/** Where there is no choice, a state is named only this often. That is enough to see a loop come round. */
const STRIDE = 8;
/** While a chip counts the cycles, no loop comes round to the same state soon. */
const STRIDE_BESIDE_CHIP = 256;

export interface State {
  name: number;
  /** The move by which it was first reached, and after how many points. */
  way: Edge | undefined;
  distance: number;
  /** The first needs no interrupt. */
  edges: Edge[];
  /** The states from which a move leads here. */
  sources: State[];
  /** How many of its moves have not been made, or lead to an end and not to another state. */
  exits: number;
  /** Without an interrupt, it comes round to itself. */
  isSpinning: boolean;
}

export interface Edge {
  from: State;
  move: Move;
  isMade: boolean;
}

export interface Visitor {
  /** Is told of each state beyond the known moves. It gives the move to make there, unless it has seen enough. */
  visit(name: number, distance: number, moves: Move[], isEnd: boolean): Move | undefined;
  /** Whether the run goes on to its end even then. */
  runsOut(): boolean;
}

export class Walk implements Chooser {
  /** The known moves that are still to be made, the next one last. */
  readonly path: Edge[] = [];
  /** The known moves have led to another state than before, so the names cannot be trusted. */
  isLost = false;
  private readonly namer: Namer;
  private readonly reducer: Reducer | undefined;
  /** How many points there have been since the last state. */
  private distance = 0;
  private isOver = false;
  private hasChosen = false;

  constructor(
    private readonly kernel: Kernel,
    facts: Facts,
    reduces: boolean,
    edge: Edge | undefined,
    private readonly visitor: Visitor,
  ) {
    for (let step = edge; step; step = step.from.way) this.path.push(step);
    this.namer = new Namer(kernel, facts);
    this.reducer = reduces ? new Reducer(kernel, facts) : undefined;
  }

  choose(point: Point, trial: Trial): Kind | undefined {
    if (this.reducer && !this.hasChosen) this.speedUp(this.reducer, trial);
    const move = this.isOver ? "go" : (this.reducer?.force(point) ?? this.moveAt(point, trial));
    const kind = typeof move === "number" ? this.reducer?.turnTo(move) : move === "go" ? undefined : move;
    if (kind) this.namer.interrupting(kind, trial);
    return kind;
  }

  arrived(process: Process | undefined): void {
    this.reducer?.arrived(process);
  }

  resuming(process: Process, frame: Frame): void {
    this.namer.resuming(process, frame);
    this.reducer?.resuming(process);
  }

  performing(process: Process, call: Trap): void {
    this.namer.performing(process, call);
    this.reducer?.performing(process, call);
  }

  private speedUp(reducer: Reducer, trial: Trial): void {
    this.hasChosen = true;
    (this.kernel.memory as Memory).passes = (site) => {
      if (this.isOver || !reducer.passes(site)) return false;
      trial.pass();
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
    // A history never comes round again, so it is worth naming only where there is a choice.
    const stride = (this.kernel.bus?.timers.nextDue ?? Infinity) < Infinity ? STRIDE_BESIDE_CHIP : STRIDE;
    const isDue = this.namer.memory && (isIdle || this.distance >= stride);
    if (known || (moves.length === 1 && !isDue)) return moves[0] as Move;

    const move = this.visitor.visit(
      this.namer.name(trial, this.reducer),
      this.distance,
      moves,
      isIdle && trial.needsKey,
    );
    this.distance = 0;
    this.isOver = move === undefined;
    if (this.isOver && !this.visitor.runsOut()) trial.stop();
    return move ?? "go";
  }

  private repeat({ from, move }: Edge, trial: Trial): Move {
    this.path.pop();
    this.distance = 0;
    // One state in eight is named again, as a check on the names.
    if (this.path.length === 0 && from.name >= 0 && from.name % 8 === 0)
      this.isLost = this.namer.name(trial, this.reducer) !== from.name;
    // A process that spins is waiting for the clock, and so is not hurried by it.
    if (from.isSpinning && move === "tick" && this.kernel.clock.sleepers.top) trial.haste--;
    return move;
  }
}

// The states of a program, and the moves between them. A generator cannot be copied, so each run starts from the
// beginning, repeats the way to a move that has not been made, and goes on from there. The runs with the fewest
// interrupts come first.

import type { Simulator } from "../../machine.ts";
import type { Assumptions } from "../assumptions.ts";
import { NotRepeatable } from "../repeatable.ts";
import type { Chooser, Trial } from "../schedule.ts";
import { Room } from "./column.ts";
import { Growth } from "./growth.ts";
import { START, StateTable, UNMADE } from "./table.ts";
import { type Guide, Walk } from "./walk.ts";

export interface Runner {
  start(): Simulator;
  run(machine: Simulator, chooser: Chooser): Trial;
}

export class Graph {
  /** Whether some states may have been missed: a run was cut, or there was no room for a state. */
  hasGaps = false;
  isFull = false;
  table: StateTable;
  /** The first edge that has not been made, and the state that it leaves. Edges are made in the order of their numbers. */
  private edge = START;
  private state = -1;
  /** The edges before `endOfLevel` need no more than `level` interrupts. */
  private level = 0;
  private endOfLevel = START + 1;
  /** The last level for which every state found room. */
  private lastWhole = Infinity;
  private runs = 0;
  private disproofsAtStart = -1;

  /** A graph that `reduces` uses partial-order reduction. Its `bound` then means nothing. */
  constructor(
    private readonly runner: Runner,
    private readonly assumptions: Assumptions,
    readonly reduces: boolean,
    private readonly room = new Room(),
  ) {
    this.table = new StateTable(room);
  }

  get size(): number {
    return this.table.size;
  }

  /** About how many moves are still to be made. */
  get frontier(): number {
    return this.table.edgeCount - this.edge;
  }

  get isDone(): boolean {
    return !this.isStale && this.edge === this.table.edgeCount;
  }

  /** Every schedule with up to this many interrupts has been run. */
  get bound(): number {
    return this.isStale ? -1 : Math.min(this.lastWhole, this.isDone ? this.level : this.level - 1);
  }

  /** How many of the assumptions that this graph rests on have been disproved. */
  private get disproofs(): number {
    return this.reduces ? this.assumptions.disproofs : this.assumptions.disproofsAboutStates;
  }

  /** Whether the graph was built on an assumption that has since been disproved. */
  get isStale(): boolean {
    return this.disproofsAtStart !== this.disproofs;
  }

  /** Makes one run. */
  grow(): Trial {
    if (this.isStale) this.clear();
    const growth = new Growth(this.table, this.state, this.edge, this.runs++, () => this.isStale);
    const { walk, trial } = this.follow(this.table.routeTo(this.state), growth);
    growth.finish(walk, trial);
    if (growth.hasParted && !this.isStale) this.distrustHashes(walk);
    if (growth.hasOverflowed) [this.isFull, this.lastWhole] = [true, Math.min(this.lastWhole, this.level)];
    this.hasGaps ||= trial.ending === "cut" || this.isFull;
    this.moveOn();
    return trial;
  }

  /** Makes a run along these edges, from `START`, and stops at the end of the last. Each must have been made before. */
  retrace(route: number[], beforeRun?: (machine: Simulator) => void): Trial {
    return this.follow(route, { next: () => undefined, runsToEnd: () => false }, beforeRun).trial;
  }

  private moveOn(): void {
    const { table } = this;
    while (this.edge < table.edgeCount && table.targetOf(this.edge) !== UNMADE) this.edge++;
    if (this.edge === table.edgeCount) return;
    while (table.endOfEdges(this.state) <= this.edge) this.state++;
    if (this.edge >= this.endOfLevel) [this.level, this.endOfLevel] = [this.level + 1, table.edgeCount];
  }

  private clear(): void {
    this.table.release();
    this.table = new StateTable(this.room);
    [this.edge, this.state, this.runs] = [START, -1, 0];
    [this.level, this.endOfLevel, this.lastWhole] = [0, START + 1, Infinity];
    this.hasGaps = this.isFull = false;
    this.disproofsAtStart = this.disproofs;
  }

  /** A run has not gone as an earlier one did. Unless a state hash is to blame, the program does not repeat itself. */
  private distrustHashes({ hasher }: Walk): void {
    if (!hasher.memory) throw new NotRepeatable("a call that one run made was missing from the next");
    this.assumptions.disprove("hides no state");
  }

  private follow(
    route: number[],
    guide: Guide,
    beforeRun?: (machine: Simulator) => void,
  ): { walk: Walk; trial: Trial } {
    const machine = this.runner.start();
    beforeRun?.(machine);
    const walk = new Walk(machine, this.assumptions, this.reduces, this.table, route, guide);
    const trial = this.runner.run(machine, walk);
    if (trial.ending !== "stopped") walk.arrived(undefined);
    if ((walk.isOnRoute || walk.isLost) && trial.ending !== "fault" && !this.isStale) this.distrustHashes(walk);
    return { walk, trial };
  }
}

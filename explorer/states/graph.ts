// The states of a program, and the moves between them. A generator cannot be copied, so each run starts from the
// beginning, repeats the way to a move that has not been made, and goes on from there. frontier.ts says in which order.

import type { Simulator } from "../../machine.ts";
import type { Assumption, Assumptions } from "../assumptions.ts";
import { NotRepeatable } from "../repeatable.ts";
import type { Chooser, Trial } from "../schedule.ts";
import { Room } from "./column.ts";
import { FewestFirst, type Frontier, NearestFirst } from "./frontier.ts";
import { Growth } from "./growth.ts";
import { StateTable } from "./table.ts";
import { type Guide, Walk } from "./walk.ts";

/** A run along known edges ends by itself. This limit is for the case that a state hash has missed something. */
const MAX_RETRACED = 3_000_000;

export interface Runner {
  start(): Simulator;
  run(machine: Simulator, chooser: Chooser, steps?: number): Trial;
}

export class Graph {
  /** Whether some states may have been missed: a run was cut, or there was no room for a state. */
  hasGaps = false;
  isFull = false;
  table: StateTable;
  private next: Frontier;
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
    this.next = new FewestFirst(this.table);
  }

  get size(): number {
    return this.table.size;
  }

  /** How many moves are still to be made. */
  get frontier(): number {
    return this.table.unmadeCount;
  }

  get isDone(): boolean {
    return !this.isStale && this.next.edge === undefined;
  }

  /** Every schedule with up to this many interrupts has been run. */
  get bound(): number {
    return this.isStale ? -1 : Math.min(this.lastWhole, this.next.level - Number(!this.isDone));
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
    const { state, edge, level } = this.next;
    const growth = new Growth(this.table, {
      edge: edge as number,
      state,
      nth: this.runs++,
      steers: this.reduces,
      findsDiamonds: this.reduces && this.assumptions.holds("is simple"),
      isStale: () => this.isStale,
    });
    const { walk, trial } = this.follow(this.table.routeTo(state), growth);
    growth.finish(walk, trial);
    if (growth.hasParted && !this.isStale) this.distrustHashes(walk);
    if (growth.hasOverflowed) [this.isFull, this.lastWhole] = [true, Math.min(this.lastWhole, level)];
    this.hasGaps ||= trial.ending === "cut" || this.isFull;
    this.next.moveOn();
    return trial;
  }

  /** Makes a run along these edges, from `START`, and stops at the end of the last. Each must have been made before. */
  retrace(route: number[], beforeRun?: (machine: Simulator) => void): Trial {
    return this.follow(route, { next: () => undefined, runsToEnd: () => false }, beforeRun, MAX_RETRACED).trial;
  }

  /** The real clock does not do what this run of the graph did. Loose time is then tightened. Any other graph proves nothing. */
  distrust({ time }: Trial): void {
    if (!this.isStale) time.tighten?.();
    this.hasGaps = true;
  }

  private clear(): void {
    this.table.release();
    this.table = new StateTable(this.room);
    this.next = this.reduces ? new NearestFirst(this.table) : new FewestFirst(this.table);
    [this.runs, this.lastWhole] = [0, Infinity];
    this.hasGaps = this.isFull = false;
    this.disproofsAtStart = this.disproofs;
  }

  /** A run has not gone as an earlier one did. Unless a state hash is to blame, the program does not repeat itself. */
  private distrustHashes({ hasher, trial }: Walk): void {
    if (!hasher.memory) throw new NotRepeatable("a call that one run made was missing from the next");
    const hasFractions = !this.reduces && trial?.machine.bus !== undefined;
    // What the hash leaves out on purpose is suspected first.
    const suspects: Assumption[] = hasFractions ? ["ignores rounding", "only prints"] : ["only prints"];
    this.assumptions.disprove(suspects.find((each) => this.assumptions.holds(each)) ?? "hides no state");
  }

  private follow(
    route: number[],
    guide: Guide,
    beforeRun?: (machine: Simulator) => void,
    steps?: number,
  ): { walk: Walk; trial: Trial } {
    const machine = this.runner.start();
    beforeRun?.(machine);
    const walk = new Walk(machine, this.assumptions, this.reduces, this.table, route, guide);
    const trial = this.runner.run(machine, walk, steps);
    if (trial.ending !== "stopped") walk.arrived(undefined);
    if ((walk.isOnRoute || walk.isLost) && trial.ending !== "fault" && !this.isStale) this.distrustHashes(walk);
    return { walk, trial };
  }
}

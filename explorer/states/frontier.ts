// The order in which a graph's runs take up the edges that have not been made.

import { Column } from "./column.ts";
import { closeDiamonds } from "./diamonds.ts";
import { START, type StateTable, UNMADE } from "./table.ts";

export interface Frontier {
  /** The edge that the next run is to make, and the state that it leaves. There is no edge once all have been made. */
  readonly edge: number | undefined;
  readonly state: number;
  /** No edge that is still to be made needs fewer interrupts than this. */
  readonly level: number;
  /** To be called after each run. */
  moveOn(): void;
}

/**
 * Takes the edges in the order of their numbers. A run that goes on without interrupts adds edges that need one more
 * interrupt than it had, so the runs with the fewest interrupts come first.
 */
export class FewestFirst implements Frontier {
  edge: number | undefined = START;
  state = -1;
  level = 0;
  /** The edges before this one need no more than `level` interrupts. */
  private endOfLevel = START + 1;

  constructor(private readonly table: StateTable) {}

  moveOn(): void {
    const { table } = this;
    let edge = this.edge ?? table.edgeCount;
    while (edge < table.edgeCount && table.targetOf(edge) !== UNMADE) edge++;
    this.edge = edge < table.edgeCount ? edge : undefined;
    if (this.edge === undefined) return;
    while (table.endOfEdges(this.state) <= edge) this.state++;
    if (edge >= this.endOfLevel) [this.level, this.endOfLevel] = [this.level + 1, table.edgeCount];
  }
}

/** A breadth-first search. A run that leaves the known edges early has the most steps left in which to make new ones. */
export class NearestFirst implements Frontier {
  edge: number | undefined = START;
  state = -1;
  readonly level = 0;
  /** The states before `head` have no edge left to make. */
  private readonly queue = new Column();
  private head = 0;

  constructor(private readonly table: StateTable) {}

  moveOn(): void {
    const { table, queue } = this;
    this.enqueue(table.targetOf(START));
    for (this.edge = undefined; this.head < queue.length; this.head++) {
      this.state = queue.get(this.head);
      this.edge = table.unmadeEdgeOf(this.state);
      if (this.edge !== undefined) return;
      for (let edge = table.firstEdgeOf(this.state); edge < table.endOfEdges(this.state); edge++) {
        closeDiamonds(table, this.state, edge);
        this.enqueue(table.targetOf(edge));
      }
    }
  }

  private enqueue(state: number): void {
    if (state < 0 || this.table.has(state, "wasQueued")) return;
    this.table.flag(state, "wasQueued");
    this.queue.push(state);
  }
}

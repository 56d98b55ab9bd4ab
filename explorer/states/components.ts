// Tarjan's algorithm for strongly connected components. Two states are in one component if each can be reached from the
// other, so every cycle lies inside one component.

import type { StateTable } from "./table.ts";

/** A large graph takes seconds. The caller gets control back after so many states. */
export const BATCH = 50_000;

export class Components {
  /** For each state, its component. An edge never leads to a component with a higher number. */
  readonly ids: Int32Array;
  /** The states, in the order of their components. */
  private readonly sorted: Int32Array;

  /** Only the edges that `allows` accepts are followed. */
  constructor(
    private readonly table: StateTable,
    private readonly allows: (edge: number) => boolean = () => true,
  ) {
    this.ids = new Int32Array(table.size);
    this.sorted = new Int32Array(table.size);
  }

  /** The states of each component, lowest number first. */
  *[Symbol.iterator](): Generator<Int32Array> {
    const { ids, sorted } = this;
    for (let start = 0, end = 1; start < sorted.length; end++) {
      if (ids[sorted[end] as number] === ids[sorted[start] as number]) continue;
      yield sorted.subarray(start, end);
      start = end;
    }
  }

  /** Whether the edge is followed, and leads to the component of this state. */
  staysWith(state: number, edge: number): boolean {
    const target = this.table.targetOf(edge);
    return target >= 0 && this.ids[target] === this.ids[state] && this.allows(edge);
  }

  /** The edges that stay inside the component that has these states. */
  *innerEdges(states: Int32Array): Generator<number> {
    const { table } = this;
    for (const state of states)
      for (let edge = table.firstEdgeOf(state); edge < table.endOfEdges(state); edge++)
        if (this.staysWith(state, edge)) yield edge;
  }

  /** A depth-first search with stacks of its own, because a path may be far longer than the engine's stack. */
  *find(): Generator<void, this> {
    const { table, ids, sorted } = this;
    const { size } = table;
    // Tarjan's stack grows down from the end of `sorted`. A state's place on it serves as its number in the search.
    let top = size;
    let finished = 0;
    /** 0 for a state that has not been visited. Then the highest place on the stack that it is known to reach, plus 1. */
    const reach = new Int32Array(size);
    /** The path of the search: for each state on it, its place on the stack and its next edge. */
    const [places, edges] = [new Int32Array(size), new Int32Array(size)];
    let depth = -1;
    function enter(state: number): void {
      sorted[--top] = state;
      reach[state] = top + 1;
      places[++depth] = top;
      edges[depth] = table.firstEdgeOf(state);
    }

    for (let root = 0, count = 0, work = 0; root < size; root++) {
      if (reach[root] === 0) enter(root);
      while (depth >= 0) {
        const place = places[depth] as number;
        const state = sorted[place] as number;
        const edge = edges[depth] as number;
        if (edge < table.endOfEdges(state)) {
          const target = table.targetOf(edge);
          const isFollowed = target >= 0 && this.allows(edge);
          // An edge to a new state is looked at again when the search comes back.
          if (isFollowed && reach[target] === 0) enter(target);
          else edges[depth] = edge + 1;
          if (isFollowed) reach[state] = Math.max(reach[state] as number, reach[target] as number);
          continue;
        }
        depth--;
        if (++work % BATCH === 0) yield;
        if (reach[state] !== place + 1) continue;
        for (count++; top <= place; top++) {
          const member = sorted[top] as number;
          sorted[finished++] = member;
          ids[member] = count - 1;
          reach[member] = -1;
        }
      }
    }
    return this;
  }
}

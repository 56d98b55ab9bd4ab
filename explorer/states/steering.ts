// Starting a run costs far more than following a known edge. So a run that has reached a known state is steered on to
// an edge that has not been made. The way there is found by a depth-first search in the table.

import { closeDiamonds } from "./diamonds.ts";
import type { StateTable } from "./table.ts";

/** In a graph with cycles, a depth-first search could find a path that is longer than any run. */
const MAX_PATH = 200;

/**
 * The edges that lead from `start` to one that has not been made, that one included, in reverse order.
 * The states that are searched in vain are flagged, and never searched again. In a cycle, or at the end of a long path,
 * one may be flagged too soon. That costs only time, because the frontier still comes to every edge.
 */
export function pathToUnmade(table: StateTable, start: number): number[] {
  const states: number[] = [];
  const edges: number[] = [];
  for (let state = start; ; ) {
    if (state >= 0 && states.length < MAX_PATH && !table.has(state, "isExhausted")) {
      if (edges.length > 0) closeDiamonds(table, states.at(-1) as number, edges.at(-1) as number);
      const unmade = table.unmadeEdgeOf(state);
      if (unmade !== undefined) {
        for (const each of states) table.unflag(each, "isExhausted");
        return [...edges, unmade].reverse();
      }
      table.flag(state, "isExhausted");
      states.push(state);
      edges.push(table.firstEdgeOf(state) - 1);
    }
    while (edges.length > 0 && (edges.at(-1) as number) + 1 === table.endOfEdges(states.at(-1) as number)) {
      states.pop();
      edges.pop();
    }
    if (edges.length === 0) return [];
    edges.push((edges.pop() as number) + 1);
    state = table.targetOf(edges.at(-1) as number);
  }
}

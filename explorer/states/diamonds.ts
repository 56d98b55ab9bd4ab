// Fills in edges without running them. Say that the moves a and b are independent in the state `top`:
//
//            top
//          a /   \ b
//        left     right
//          b \   / a
//           bottom
//
// Once three of these edges have been made, the fourth is known. Sleep sets would leave that edge out. Here it is
// written into the table, so the graph keeps every cycle, and runs that follow the edge check it like any other.

import { areIndependent } from "./footprint.ts";
import { type StateTable, UNMADE } from "./table.ts";

/** Fills in what it can of the edges from `left`, which is where the edge `a` leads from `top`. */
export function closeDiamonds(table: StateTable, top: number, a: number): void {
  const left = table.targetOf(a);
  if (left < 0 || !table.footprintOf(a) || !isChoice(table, left)) return;
  for (let edge = table.firstEdgeOf(left), end = table.endOfEdges(left); edge < end; edge++) {
    if (table.targetOf(edge) !== UNMADE) continue;
    const b = madeEdgeLike(table, top, edge);
    if (b === undefined || !areIndependent(table.footprintOf(a), table.footprintOf(b))) continue;
    const right = table.targetOf(b);
    const aAfterB = isChoice(table, right) ? madeEdgeLike(table, right, a) : undefined;
    // A leg ends only where there is a choice. So if b has taken a choice away, a goes further than it did from `top`.
    if (aAfterB !== undefined && table.areAlike(a, aAfterB)) table.copyEdge(b, edge, table.targetOf(aAfterB));
  }
}

/** A process that has no rival is not checked as one that has, so its step may lead to another state. */
function isChoice(table: StateTable, state: number): boolean {
  return table.endOfEdges(state) - table.firstEdgeOf(state) > 1;
}

/** The edge from this state that begins with the same move as `other`, if it is known to lead to a state. */
function madeEdgeLike(table: StateTable, state: number, other: number): number | undefined {
  const { move } = table.legOf(other);
  for (let edge = table.firstEdgeOf(state), end = table.endOfEdges(state); edge < end; edge++)
    if (table.legOf(edge).move === move) return table.targetOf(edge) >= 0 ? edge : undefined;
  return undefined;
}

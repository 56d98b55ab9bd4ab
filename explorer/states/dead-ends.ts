// Finds the states from which a program can never finish, and the parts of a graph that it never leaves.

import { BATCH, type Components } from "./components.ts";
import type { StateTable } from "./table.ts";

/** The state with the fewest interrupts on the way to it, of those from which no end can be reached. */
export function* findDeadEnd(table: StateTable, components: Components): Generator<void, number | undefined> {
  const { ids } = components;
  const mayEnd = new Uint8Array(table.size);
  // An edge that has not been made may end the program too.
  const leadsToEnd = (target: number): boolean => target < 0 || mayEnd[ids[target] as number] === 1;
  let work = 0;
  for (const states of components)
    for (const state of states) {
      let isOpen = table.has(state, "needsKey");
      for (let edge = table.firstEdgeOf(state); !isOpen && edge < table.endOfEdges(state); edge++)
        isOpen = leadsToEnd(table.targetOf(edge));
      if (isOpen) mayEnd[ids[state] as number] = 1;
      if (++work % BATCH === 0) yield;
    }
  return nearest(table, (state) => !leadsToEnd(state));
}

function nearest(table: StateTable, isWanted: (state: number) => boolean): number | undefined {
  const costs = new Int32Array(table.size);
  let best: number | undefined;
  for (let state = 0; state < table.size; state++) {
    const parent = table.parentOf(state);
    if (parent >= 0)
      costs[state] = (costs[parent] as number) + Number(table.viaOf(state) !== table.firstEdgeOf(parent));
    if (isWanted(state) && (best === undefined || (costs[state] as number) < (costs[best] as number))) best = state;
  }
  return best;
}

/** A component that no edge leaves. A program that comes into it stays there, whatever interrupts come. */
export interface ClosedComponent {
  /** The state of it that was found first. */
  state: number;
  /** As for a `Leg`, but for all its edges together. */
  isEventful: boolean;
  workers: number;
}

/** Gives them in the order in which they were found. */
export function* findClosedComponents(table: StateTable, components: Components): Generator<void, ClosedComponent[]> {
  const found: ClosedComponent[] = [];
  let work = 0;
  for (const states of components) {
    const component = { state: Infinity, isEventful: false, workers: 0 };
    let isClosed = true;
    for (const state of states) {
      component.state = Math.min(component.state, state);
      for (let edge = table.firstEdgeOf(state); isClosed && edge < table.endOfEdges(state); edge++) {
        isClosed = components.staysWith(state, edge);
        component.isEventful ||= table.legOf(edge).isEventful;
        component.workers |= table.legOf(edge).workers;
      }
      if (++work % BATCH === 0) yield;
    }
    if (isClosed) found.push(component);
  }
  return found.sort((a, b) => a.state - b.state);
}

// Finds the states from which a program can never finish.

import type { Components } from "./components.ts";
import type { StateTable } from "./table.ts";

/** The state with the fewest interrupts on the way to it, of those from which no end can be reached. */
export function findDeadEnd(table: StateTable, components: Components): number | undefined {
  const { ids } = components;
  const mayEnd = new Uint8Array(table.size);
  // An edge that has not been made may end the program too.
  const leadsToEnd = (target: number): boolean => target < 0 || mayEnd[ids[target] as number] === 1;
  for (const states of components)
    for (const state of states) {
      let isOpen = table.has(state, "needsKey");
      for (let edge = table.firstEdgeOf(state); !isOpen && edge < table.endOfEdges(state); edge++)
        isOpen = leadsToEnd(table.targetOf(edge));
      if (isOpen) mayEnd[ids[state] as number] = 1;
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

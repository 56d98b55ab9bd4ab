// Finds the fair cycles of a graph. fairness.ts says which cycles are fair.
//
// Of all the cycles in a strongly connected component, the one through every edge serves the most demands. If even that
// one neglects a demand, then a fair cycle must avoid each edge on which the demand could have been served. Those edges
// are removed, the component falls into smaller ones, and the test is repeated on them.

import { BATCH, Components } from "./components.ts";
import type { Demand } from "./fairness.ts";
import type { Leg } from "./leg.ts";
import type { StateTable } from "./table.ts";

export interface Cycle {
  /** The state at which it begins and ends. */
  state: number;
  edges: number[];
}

type EdgeTest = (edge: number) => boolean;

/** Gives a fair cycle that is made of legs which `allows` accepts, if there is one. */
export function* findFairCycle(table: StateTable, allows: (leg: Leg) => boolean): Generator<void, Cycle | undefined> {
  const isRemoved = new Uint8Array(table.edgeCount);
  const isKept: EdgeTest = (edge) => isRemoved[edge] === 0 && allows(table.legOf(edge));
  for (let hasRemoved = true, work = 0; hasRemoved; ) {
    hasRemoved = false;
    const components = yield* new Components(table, isKept).find();
    /** The state that was found first, of those in a fair component. The way to it has the fewest interrupts. */
    let entry = Infinity;
    for (const states of components) {
      const legs = new Set<Leg>();
      for (const edge of components.innerEdges(states)) {
        legs.add(table.legOf(edge));
        if (++work % BATCH === 0) yield;
      }
      if (++work % BATCH === 0) yield;
      if (legs.size === 0) continue;
      const wronged = wrongedBy([...legs]);
      if (wronged.length === 0) {
        for (const state of states) entry = Math.min(entry, state);
        continue;
      }
      hasRemoved = true;
      for (const edge of components.innerEdges(states)) {
        if (table.legOf(edge).passedOver.some((demand) => wronged.includes(demand))) isRemoved[edge] = 1;
        if (++work % BATCH === 0) yield;
      }
    }
    if (entry < Infinity) return yield* fairCycleFrom(table, entry, (edge) => components.staysWith(entry, edge));
  }
  return undefined;
}

/** The demands that make a cycle of these legs unfair. None of the legs serves them, though some could. */
function wrongedBy(legs: Leg[]): Demand[] {
  const passedOver = new Set(legs.flatMap((leg) => leg.passedOver));
  return [...passedOver].filter((demand) => legs.every(({ neglected }) => neglected.includes(demand)));
}

/** Goes from one edge that serves a wronged demand to the next, and then back. The component must be fair. */
function* fairCycleFrom(table: StateTable, entry: number, isInner: EdgeTest): Generator<void, Cycle> {
  const edges = yield* findPath(table, entry, isInner, () => true);
  for (;;) {
    const state = table.targetOf(edges.at(-1) as number);
    const [wronged] = wrongedBy(edges.map((edge) => table.legOf(edge)));
    if (wronged === undefined && state === entry) return { state, edges };
    const isGoal: EdgeTest = (edge) =>
      wronged === undefined ? table.targetOf(edge) === entry : !table.legOf(edge).neglected.includes(wronged);
    for (const edge of yield* findPath(table, state, isInner, isGoal)) edges.push(edge);
  }
}

/** A breadth-first search for a path whose last edge is a goal. There must be one. */
function* findPath(table: StateTable, start: number, isInner: EdgeTest, isGoal: EdgeTest): Generator<void, number[]> {
  /** For each place in the queue: its state, the edge that led there, and the place from which that edge came. */
  const [queue, vias, origins] = [new Int32Array(table.size), new Int32Array(table.size), new Int32Array(table.size)];
  const isQueued = new Uint8Array(table.size);
  queue[0] = start;
  isQueued[start] = 1;
  for (let head = 0, tail = 1; head < tail; head++) {
    const state = queue[head] as number;
    for (let edge = table.firstEdgeOf(state); edge < table.endOfEdges(state); edge++) {
      if (!isInner(edge)) continue;
      if (isGoal(edge)) {
        const path = [edge];
        for (let place = head; place > 0; place = origins[place] as number) path.push(vias[place] as number);
        return path.reverse();
      }
      const target = table.targetOf(edge);
      if (isQueued[target] === 1) continue;
      isQueued[target] = 1;
      queue[tail] = target;
      vias[tail] = edge;
      origins[tail++] = head;
    }
    if ((head + 1) % BATCH === 0) yield;
  }
  throw new Error("a component of the graph is not strongly connected");
}

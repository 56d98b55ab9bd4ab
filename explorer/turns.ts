// Whose turn it is, of the searches. They share the work, which is counted in steps and not in seconds, so that
// the same budget gives the same verdict on any computer.

import { Memory } from "../languages/typescript/runtime/memory.ts";
import type { Facts } from "./assumptions.ts";
import type { Trial } from "./schedule.ts";
import type { Graph } from "./states/graph.ts";

/** The reduced search does this much work for each unit of the others'; and more if all its reductions hold. */
const REDUCED_SHARE = 4;
const SIMPLE_SHARE = 50;

export interface Searcher {
  graph?: Graph;
  isDone(): boolean;
  run(): Trial;
  /** It joins in when the others have done this much each. */
  work: number;
}

/** The one that has done least, of those that have anything left to do. */
export function nextOf(searchers: Searcher[]): Searcher | undefined {
  let next: Searcher | undefined;
  for (const each of searchers) if (!each.isDone() && each.work < (next?.work ?? Infinity)) next = each;
  return next;
}

export function takeTurn(searcher: Searcher, facts: Facts): Trial {
  const trial = searcher.run();
  const { kernel } = trial.machine;
  const work = trial.steps + (kernel.memory instanceof Memory ? kernel.memory.accesses : 0);
  const share = facts.has("is not simple") ? REDUCED_SHARE : SIMPLE_SHARE;
  searcher.work += searcher.graph?.reduces ? work / share : work;
  return trial;
}

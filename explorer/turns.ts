// Decides which searcher makes the next run. Their work is counted in steps and not in seconds, so that
// the same budget gives the same verdict on any computer.

import type { Assumptions } from "./assumptions.ts";
import { memoryOf } from "./memory.ts";
import type { Trial } from "./schedule.ts";
import type { Graph } from "./states/graph.ts";

/** The reduced search does this much work for each unit of the others'; and more if all its reductions hold. */
const REDUCED_SHARE = 4;
const SIMPLE_SHARE = 50;

export interface Searcher {
  graph?: Graph;
  isDone(): boolean;
  run(): Trial;
  /** The work that it has done. A searcher that starts above 0 joins in when the others have done as much. */
  work: number;
}

/** The searcher that has done least, of those that have anything left to do. */
export function nextOf(searchers: Searcher[]): Searcher | undefined {
  let next: Searcher | undefined;
  for (const each of searchers) if (!each.isDone() && each.work < (next?.work ?? Infinity)) next = each;
  return next;
}

export function takeTurn(searcher: Searcher, assumptions: Assumptions): Trial {
  const trial = searcher.run();
  const work = trial.steps + (memoryOf(trial.machine)?.accesses ?? 0);
  const share = assumptions.holds("is simple") ? SIMPLE_SHARE : REDUCED_SHARE;
  searcher.work += searcher.graph?.reduces ? work / share : work;
  return trial;
}

// Decides which searcher makes the next run. Their work is counted in steps and not in seconds, so that
// the same budget gives the same verdict on any computer.

import type { Assumptions } from "./assumptions.ts";
import { memoryOf } from "./memory.ts";
import type { Trial } from "./schedule.ts";
import type { Graph } from "./states/graph.ts";

/** The reduced search does this much work for each unit of each other searcher's. */
const REDUCED_SHARE = 4;
/** It does more once the others have had their chance at a quick find, or a proof is in sight. */
const CLOSING_SHARE = 16;
const QUICK_FIND = 20_000;
/** It does more still if all its reductions hold. */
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
  searcher.work += work / shareOf(searcher, assumptions);
  return trial;
}

function shareOf({ graph, work }: Searcher, assumptions: Assumptions): number {
  if (!graph?.reduces || !assumptions.holds("needs no exact time")) return 1;
  if (assumptions.holds("is simple")) return SIMPLE_SHARE;
  const isClosing = work > QUICK_FIND || 3 * graph.frontier < graph.table.edgeCount;
  return !graph.hasGaps && isClosing ? CLOSING_SHARE : REDUCED_SHARE;
}

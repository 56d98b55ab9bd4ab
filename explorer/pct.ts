// Probabilistic concurrency testing (Burckhardt and others, 2010): rank the processes at random, always
// run the highest, and at a few random places drop the running one to the bottom. We may not choose who
// runs, but a tick sends a process to the back of its queue, so enough ticks bring the right one round.

import { nextRandom } from "../kernel/random.ts";
import type { Chooser, InterruptKind, Point, Trial } from "./schedule.ts";

const MAX_CHANGES = 4;

/** `places` is roughly how many points with a choice a run has. At most `limit` interrupts are chosen. */
export function pct(source: { randomState: number }, places: number, limit: number): Chooser {
  const random = (): number => nextRandom(source);
  const somePlaces = (): number[] =>
    Array.from({ length: Math.floor(random() * (MAX_CHANGES + 1)) }, () => Math.floor(random() * places));
  const [changes, keys] = [somePlaces(), somePlaces()];
  const ranks = new Map<number, number>();
  let [place, chosen, lowest] = [0, 0, 0];

  function rankOf(pid: number): number {
    if (!ranks.has(pid)) ranks.set(pid, random());
    return ranks.get(pid) as number;
  }

  function decide({ process: { pid, priority }, kinds }: Point, { machine }: Trial): InterruptKind | undefined {
    const [isChange, isKey] = [changes.includes(place), keys.includes(place)];
    place++;
    if (isKey && kinds.includes("key")) return "key";
    const later = kinds.filter((kind) => kind.startsWith("chip") || kind === "wake");
    if (isKey && later.length > 0) return later[Math.floor(random() * later.length)];
    if (isChange) ranks.set(pid, --lowest);
    if (isChange && kinds.includes("wait")) return "wait";
    if (!kinds.includes("tick")) return undefined;
    // A sleeper has no rank until a tick wakes it, so a change of rank always brings a tick.
    const rivals = machine.kernel.scheduler.ready.top;
    let isOutranked = false;
    for (let rival = rivals?.key === priority ? rivals.first : undefined; rival; rival = rival.next)
      isOutranked ||= rankOf(rival.pid) > rankOf(pid);
    return isChange || isOutranked ? "tick" : undefined;
  }

  return {
    choose(point, trial) {
      const kind = chosen < limit && point.kinds.length > 0 ? decide(point, trial) : undefined;
      if (kind) chosen++;
      return kind;
    },
  };
}

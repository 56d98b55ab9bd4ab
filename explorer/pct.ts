// Probabilistic concurrency testing (Burckhardt and others, 2010): rank the processes at random, always
// run the highest, and at a few random places drop the running one to the bottom. We may not choose who
// runs, but a tick sends a process to the back of its queue, so enough ticks bring the right one round.

import { nextRandom } from "../kernel/random.ts";
import type { Chooser, InterruptKind, Point, Trial } from "./schedule.ts";
import type { RealTime } from "./time/real.ts";

const MAX_CHANGES = 4;
/** The chance that a process which has been slow stays so, for one more tick or event. */
const STAYS_SLOW = 0.6;
/** A short delay often ends at most so many cycles before the next event, which then comes in the code that follows. */
const NEAR = 40;

type Source = { randomState: number };

/** `places` is roughly how many points with a choice a run has. At most `limit` interrupts are chosen. */
export function pct(source: Source, places: number, limit: number): Chooser {
  const random = (): number => nextRandom(source);
  const somePlaces = (): number[] =>
    Array.from({ length: Math.floor(random() * (MAX_CHANGES + 1)) }, () => Math.floor(random() * places));
  const [changes, keys] = [somePlaces(), somePlaces()];
  const ranks = new Map<number, number>();
  /** Where a process was last held up until a chip or a sleeper acted. */
  let slow: { pid: number; nth: number } | undefined;
  let [place, chosen, lowest] = [0, 0, 0];

  function rankOf(pid: number): number {
    if (!ranks.has(pid)) ranks.set(pid, random());
    return ranks.get(pid) as number;
  }

  function decide({ process: { pid, priority }, nth, kinds }: Point, { machine }: Trial): InterruptKind | undefined {
    const next = kinds.find((kind) => kind === "tick" || kind.startsWith("chip"));
    if (next && slow?.pid === pid && slow.nth === nth && random() < STAYS_SLOW) return next;
    const [isChange, isKey] = [changes.includes(place), keys.includes(place)];
    place++;
    if (isKey && kinds.includes("key")) return "key";
    const later = kinds.filter((kind) => kind.startsWith("chip") || kind === "wake");
    if (isKey && later.length > 0) slow = { pid, nth };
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

/** Adds one or two delays that end before anything is due, at random among about so many `steps`. Early steps get most. */
export function withShortDelays(chooser: Chooser, source: Source, steps: number): Chooser {
  const random = (): number => nextRandom(source);
  const wanted = Array.from({ length: 1 + Math.floor(2 * random()) }, () => (steps + 1) ** random() - 1);
  let place = 0;
  return {
    choose(point, trial) {
      const time = trial.time as RealTime;
      const index = time.allows("delay 1") ? wanted.findIndex((each) => each < place + 1) : -1;
      if (time.canDelay) place++;
      const room = time.nextEvent - time.now - 1;
      if (index < 0 || room < 1) return chooser.choose(point, trial);
      wanted.splice(index, 1);
      const cycles = room - Math.floor(random() * (random() < 0.5 ? room : Math.min(room, NEAR)));
      return `delay ${cycles}`;
    },
  };
}

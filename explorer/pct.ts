// Probabilistic concurrency testing (Burckhardt and others, 2010): rank the processes at random, always
// run the highest, and at a few random places drop the running one to the bottom. We may not choose who
// runs, but a tick sends a process to the back of its queue, so enough ticks bring the right one round.

import { nextRandom } from "../kernel/random.ts";
import type { Chooser, Schedule } from "./schedule.ts";

const MAX_CHANGES = 4;

/** `places` is about how many times a run asks. At most `limit` interrupts are chosen. */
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

  const choose: Chooser = ({ pid, priority }, _, can, { scheduler }) => {
    const [isChange, isKey] = [changes.includes(place), keys.includes(place)];
    place++;
    if (isKey && can.key) return "key";
    if (isChange) ranks.set(pid, --lowest);
    if (!can.tick) return undefined;
    // A sleeper has no rank until it wakes, so a change is also the time for a tick of its own.
    const rivals = scheduler.ready.top;
    let isOutranked = false;
    for (let rival = rivals?.key === priority ? rivals.first : undefined; rival; rival = rival.next)
      isOutranked ||= rankOf(rival.pid) > rankOf(pid);
    return isChange || isOutranked ? "tick" : undefined;
  };

  return (process, nth, can, kernel) => {
    const kind = chosen < limit ? choose(process, nth, can, kernel) : undefined;
    if (kind) chosen++;
    return kind;
  };
}

/** A schedule near this one, for shrinking: with some of its interrupts left out, or moved by a call. */
export function vary(schedule: Schedule, source: { randomState: number }): Schedule {
  const chance = (1 + 3 * nextRandom(source)) / schedule.length;
  return schedule.flatMap((interrupt) => {
    if (nextRandom(source) >= chance) return [interrupt];
    const shift = Math.floor(4 * nextRandom(source)) - 2;
    return shift === -2 || shift === 0 ? [] : [{ ...interrupt, nth: Math.max(0, interrupt.nth + shift) }];
  });
}

// Stopping a loop that never ends. Nothing can break into a worker without ending it, and a page from the disk has
// no shared memory to signal through. So the loader makes each loop of a program ask here whether its time is up.

import { BREAK_OFF } from "../../../kernel/call.ts";
import { tell } from "./port.ts";

/** Looking at the clock costs more than a turn of a loop. */
const TURNS_PER_LOOK = 64;
const BEAT_MS = 250;

export const now: () => number = performance.now.bind(performance);

let deadline = Infinity;
let turnsLeft = 0;
let isBrokenOff = false;
let lastBeat = 0;

/** The page ends a worker that falls silent. Work that is under guard needs no such end, however long it is. */
function beat(time: number): void {
  if (time - lastBeat < BEAT_MS) return;
  lastBeat = time;
  tell({ kind: "alive" });
}

export function checkTime(): void {
  if (turnsLeft-- > 0) return;
  const time = now();
  isBrokenOff ||= time > deadline;
  if (isBrokenOff) throw BREAK_OFF;
  turnsLeft = TURNS_PER_LOOK;
  if (deadline < Infinity) beat(time);
}

export function endsInTime(work: () => void, ms: number): boolean {
  const [began, outer] = [now(), deadline];
  beat(began);
  deadline = Math.min(outer, began + ms);
  try {
    work();
  } catch (error) {
    if (!isBrokenOff) throw error;
  } finally {
    deadline = outer;
  }
  if (!isBrokenOff) return true;
  if (outer < began + ms) throw BREAK_OFF;
  isBrokenOff = false;
  return false;
}

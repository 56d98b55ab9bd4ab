// The command's flags, for Run and for Find the race.

import { signal } from "@preact/signals";
import { SEARCH_SECONDS } from "../../../tools/defaults.ts";

export const settings = {
  preempts: signal(false),
  isPaused: signal(false),
  keys: signal(""),
  seconds: signal(SEARCH_SECONDS),
};

/** How many are not as they were at first. They change verdicts, so the bar must show that. */
export function countChanged(): number {
  const { preempts, isPaused, keys, seconds } = settings;
  return [preempts.value, isPaused.value, keys.value, seconds.value !== SEARCH_SECONDS].filter(Boolean).length;
}

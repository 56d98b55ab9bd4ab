// The command's flags, for Run and for Find the race.

import { effect, signal } from "@preact/signals";
import { SEARCH_SECONDS } from "../../../tools/defaults.ts";
import { readSettings, writeSettings } from "./work/storage.ts";

const kept = readSettings();

export const settings = {
  preempts: signal(kept.preempts === true),
  isPaused: signal(kept.isPaused === true),
  keys: signal(String(kept.keys ?? "")),
  seconds: signal(Number(kept.seconds) || SEARCH_SECONDS),
};

effect(() => writeSettings(Object.fromEntries(Object.entries(settings).map(([name, { value }]) => [name, value]))));

/** How many are not as they were at first. They change verdicts, so the bar must show that. */
export function countChanged(): number {
  const { preempts, isPaused, keys, seconds } = settings;
  return [preempts.value, isPaused.value, keys.value, seconds.value !== SEARCH_SECONDS].filter(Boolean).length;
}

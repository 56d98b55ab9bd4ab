// Puts a survey into words: what makes the states many, and what to make smaller. Each sentence gives something that
// was measured. None says that it is the only cause.

import type { Assumptions } from "./assumptions.ts";
import type { Measure } from "./measures.ts";
import type { Activity, Survey } from "./survey.ts";
import { at, counted, oneLine } from "./words.ts";

/** A thing is named only if it took so many different values in the sample. */
const MANY_VALUES = 12;
const MANY_CONTENTS = 24;
const MANY_PROCESSES = 3;
const MANY_KEYS = 4;
const MAX_VARIABLES = 2;
const MAX_NAME = 40;

/** A kind of call is named only if one line made it so many times in one run. */
const MANY_CALLS: Record<Activity, number> = {
  creates: 20,
  "reads the clock": 1,
  draws: 12,
  asks: 12,
  "uses a port": 16,
  other: 50,
};

/** Those that can make the states endless come first. `keys` is how many keys the script has. */
export function causesOf(survey: Survey, assumptions: Assumptions, keys: number, doRunsEnd: boolean): string[] {
  const { crowd, overlaps, times, mostProcesses, mostObligations } = survey;
  function calls(activity: Activity, describe: (times: string) => string): string | false {
    const { count = 0, place } = survey.calls.get(activity) ?? {};
    return count >= MANY_CALLS[activity] && `The call${at(place)} ${describe(`${counted(count, "time")} in one run`)}`;
  }
  const causes = [
    calls(
      "creates",
      (times) => `creates a process or a semaphore ${times}. Each has a new id. Create fewer, and use them again.`,
    ),
    mostObligations >= MANY_VALUES &&
      calls("asks", () => `leaves ${mostObligations} conditions pending at once. Call eventually before the loop.`),
    times.size >= MANY_VALUES &&
      calls("reads the clock", () => "reads the clock, so each tick makes new states. Use a sleep or a timer instead."),
    calls("draws", (times) => `draws a random number ${times}, and each draw makes new states. Use fixed numbers.`),
    ...variablesOf(survey),
    !assumptions.holds("never kills") &&
      "It kills a process, so an interrupt must be tried before every step. Let that process return instead.",
    calls("uses a port", (times) => `uses a chip ${times}. Move fewer bytes, or poll less.`),
    crowd.count >= MANY_PROCESSES &&
      `${crowd.count} processes run ${crowd.name}${at(crowd.place)}, and each one multiplies the states. Try fewer.`,
    crowd.count < MANY_PROCESSES &&
      mostProcesses > MANY_PROCESSES &&
      `${mostProcesses} processes are alive at once, and each one multiplies the states. Try fewer.`,
    keys >= MANY_KEYS && `Each of the ${keys} keys may come at any step. Type fewer.`,
    overlaps.size >= MANY_VALUES &&
      `Several sleeps or timers run at once, in ${overlaps.size} different ways. Make them shorter, or equally long.`,
  ];
  const found = causes.filter((cause) => cause !== false);
  // If a loop has no end, the number of its rounds says only where the run was cut.
  const loop =
    found.length === 0 && doRunsEnd && calls("other", (times) => `is made ${times}. Give its loop fewer rounds.`);
  return loop ? [loop] : found;
}

function variablesOf(survey: Survey): string[] {
  const isMany = ({ kind, values }: Measure): boolean =>
    values.size >= (kind === "contents" ? MANY_CONTENTS : MANY_VALUES);
  const many = survey.measures.ranked.filter(isMany);
  // A list that grows has many contents too, but its length says more.
  const ranked = [...many.filter(({ kind }) => kind !== "contents"), ...many.filter(({ kind }) => kind === "contents")];
  const firsts = ranked.filter(({ site }, index) => ranked.findIndex((each) => each.site === site) === index);
  return firsts.slice(0, MAX_VARIABLES).map((measure) => describeMeasure(measure, survey));
}

function describeMeasure({ name, site, kind, values }: Measure, { samples, placeOf }: Survey): string {
  const subject = `${oneLine(name, MAX_NAME)}${at(placeOf(site))}`;
  const numbers = [...values].filter((value) => typeof value === "number");
  const most = Math.max(...numbers);
  if (kind === "length") return `The list ${subject} grows to ${counted(most, "item")}. Keep fewer in it.`;
  if (kind === "traffic")
    return `The Ring ${subject} counts all that is ever put into it, and has reached ${counted(most, "item")}. Put fewer through it.`;
  const share = `in a sample of ${counted(samples, "state")}`;
  if (kind === "contents")
    return `The list ${subject} has ${values.size} different contents ${share}. Make it shorter.`;
  const found = `The variable ${subject} has ${values.size} different values ${share}`;
  if (numbers.length < values.size) return `${found}. Give it fewer.`;
  return `${found}, up to ${most.toLocaleString("en-US")}. Give it a smaller range.`;
}

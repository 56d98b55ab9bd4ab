// Guesses which call or driver entry was meant by a name that is nearly right.

import { distance } from "fastest-levenshtein";
import { type Driver, ENTRIES } from "../kernel/devtab.ts";

/** From `ours: other other; ...` to a map from the names in other systems, in lower case with no underscores, to ours. */
function tableOf(text: string): Map<string, string> {
  const rows = text.split(/;\s*/).map((row) => row.split(/:?\s+/));
  return new Map(rows.flatMap(([ours = "", ...others]) => others.map((other) => [other, ours])));
}

const OTHER_CALLS = tableOf(`screate: semcreate seminit semaphore createsemaphore; wait: semwait swait down acquire p;
  signal: semsignal ssignal sempost post up release v; sdelete: semdelete semdestroy; scount: semcount; sreset: semreset;
  sleept: sleepms sleep10 sleep100 usleep delay; sleep: yield resched; create: spawn fork; kill: exit; control: ioctl;
  printf: print println puts; putc: putchar; getc: getchar; receive: recv; disable: cli; enable: sti; uptime: time`);

const OTHER_ENTRIES = tableOf(`putc: putchar; getc: getchar; control: ioctl cntl ctrl; init: initialize initialise;
  irq: isr intr interrupt onirq; timer: ontimer tick ontick; input: oninput`);

const simplified = (name: string): string => name.toLowerCase().replaceAll("_", "");

/** The edit distance, except that two swapped letters count as one mistake. */
function typosBetween(given: string, known: string): number {
  const [a, b] = [simplified(given), simplified(known)];
  const typos = distance(a, b);
  return typos === 2 && [...a].sort().join() === [...b].sort().join() ? 1 : typos;
}

export function nearestName(given: string, names: string[]): string {
  const isConstant = (name: string): boolean => name === name.toUpperCase();
  const costOf = (name: string): number =>
    typosBetween(given, name) + (isConstant(name) === isConstant(given) ? 0 : 0.5);
  return (
    OTHER_CALLS.get(simplified(given)) ?? names.reduce((best, name) => (costOf(name) < costOf(best) ? name : best))
  );
}

/** The driver's functions that nothing will call, each with the missing entry that it is most like. */
export function misspeltEntries(driver: Driver<unknown>): [given: string, meant: string][] {
  const functions = functionsOf(driver);
  const entries: string[] = [...ENTRIES, "inspect"];
  const missing = entries.filter((entry) => !(entry in driver));
  const isHelper = (name: string): boolean =>
    [...functions].some(([other, text]) => other !== name && text.split(/[^\w$]+/).includes(name));
  return [...functions.keys()].flatMap((name) => {
    if (entries.includes(name) || isHelper(name)) return [];
    const isLike = (entry: string): boolean =>
      typosBetween(name, entry) <= 1 || OTHER_ENTRIES.get(simplified(name)) === entry;
    const [meant] = missing.filter(isLike).sort((a, b) => typosBetween(name, a) - typosBetween(name, b));
    // `ready` is one letter from `read`, but a word of its own.
    return meant && name !== "ready" ? [[name, meant]] : [];
  });
}

/** The driver's functions by name, each with its source text. A class's methods count, and no getter is run. */
function functionsOf(driver: object): Map<string, string> {
  const functions = new Map<string, string>();
  for (let each = driver; each && each !== Object.prototype; each = Object.getPrototypeOf(each)) {
    for (const [name, { value }] of Object.entries(Object.getOwnPropertyDescriptors(each)))
      if (typeof value === "function" && name !== "constructor") functions.set(name, String(value));
  }
  return functions;
}

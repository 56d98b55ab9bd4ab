// The search for starvation and for spins, against a model that tries everything.

import fc from "fast-check";
import { expect, test } from "vitest";
import { CYCLES_PER_TICK } from "../../boot.ts";
import { Search } from "../../explorer/search.ts";
import { Memory } from "../../languages/typescript/runtime/memory.ts";
import { effort, SEED } from "../helpers/effort.ts";
import { endlessPrograms, faultsOf, sourceOf } from "../helpers/liveness-oracle.ts";
import { programFor, start } from "../helpers/programs.ts";

const MAX_SCHEDULES = 6000;

function verdictOf(source) {
  const program = programFor(source);
  const options = { script: [], seed: 1, bound: Infinity, steps: 500, canMark: true };
  const starter = (mode) => start(program, new Memory(true), mode === "loose" ? Infinity : CYCLES_PER_TICK).machine;
  const search = new Search(starter, options);
  for (const _ of search.runs()) if (search.schedules >= MAX_SCHEDULES) break;
  Array.from(search.explain());
  const failure = search.failure ?? search.timingFailure;
  return failure?.machine.faults[0].kind ?? (search.states === undefined ? "unfinished" : "proved");
}

test("a random endless program fails if and only if the model says that it can", () => {
  const verdicts = new Set();
  const property = fc.property(endlessPrograms, (processes) => {
    const [source, faults] = [sourceOf(processes), faultsOf(processes)];
    const verdict = verdictOf(source);
    verdicts.add(verdict);
    expect(faults.length > 0 ? faults : ["proved", "unfinished"], source).toContain(verdict);
  });
  fc.assert(property, { seed: SEED, numRuns: effort(200, 3000), endOnFailure: true });
  expect([...verdicts]).toEqual(expect.arrayContaining(["proved", "starvation", "livelock"]));
});

// Whatever form of the language holds the shared memory, the reduced search must lose no outcome in silence.

import fc from "fast-check";
import { expect, test } from "vitest";
import { Hash } from "../../explorer/states/hash.ts";
import { effort, SEED } from "../helpers/effort.ts";
import { CELLS, codeOf, plans } from "../helpers/forms.ts";
import { outcomesOf, programFor } from "../helpers/programs.ts";

const NAMES = Object.keys(CELLS);
/** To read or write one of these does more than it would with a variable, so the two cannot be compared. */
const UNLIKE_A_VARIABLE = ["lastIndex", "a hole", "the order of a map", "a shared iterator", "==", "<"];

/** The outcomes with no reduction and no state hash, or nothing if that takes more than so many runs. */
function bruteForce(names, plan, runs) {
  return outcomesOf(programFor(codeOf(names, plan)), { preempts: true, names: "history", runs })?.outcomes;
}

/** The hash of the program's variables, or nothing if the explorer would not trust one. */
function hashOf(memory) {
  const hash = new Hash();
  try {
    memory.newHasher(hash).addGlobals();
    return memory.isVisible ? hash.value : undefined;
  } catch {
    return undefined;
  }
}

/** The outcomes of the search that users get, and whether its verdict would name a step that it could not split. */
function reduced(names, plan) {
  const program = programFor(codeOf(names, plan));
  const memories = [];
  const byHash = new Map();
  function loadExports({ memory }) {
    const exports = program.loadExports({ memory });
    memories.push(memory);
    // The search follows some runs past a known state, and that could make up for a hash that leaves something out.
    function outcome() {
      const [hash, values] = [hashOf(memory), exports.outcome()];
      if (hash !== undefined) expect(values, "two ends with one hash").toEqual(byHash.get(hash) ?? values);
      byHash.set(hash, values);
      return values;
    }
    return { ...exports, outcome };
  }
  const { outcomes, hasGaps } = outcomesOf({ loadExports }, { preempts: true, reduces: true, runs: 50_000 });
  expect([hasGaps, outcomes.filter((outcome) => !outcome.endsWith(",[],null]"))], "gaps and faults").toEqual([
    false,
    [],
  ]);
  expect(memories[0].assumptions.holds("hides no state")).toBe(true);
  return { outcomes, isQualified: memories.some(({ unmarkedWrite }) => unmarkedWrite) };
}

const withVariables = new Map();

/** `all` are the outcomes by brute force, if those are known. */
function expectNoneLost(names, plan, all) {
  const code = codeOf(names, plan);
  const { outcomes, isQualified } = reduced(names, plan);
  if (all) expect(all, code).toEqual(isQualified ? expect.arrayContaining(outcomes) : outcomes);
  if (isQualified || names.some((name) => UNLIKE_A_VARIABLE.includes(name))) return;
  // Brute force has the same marks, and so cannot show that one is missing. A program with plain variables can.
  const key = JSON.stringify(plan);
  if (!withVariables.has(key)) withVariables.set(key, reduced(["variable", "variable"], plan).outcomes);
  expect(outcomes, code).toEqual(expect.arrayContaining(withVariables.get(key)));
}

const planOf = (...processes) =>
  processes.map((steps) => steps.split(", ").map((step) => [step.split(" ")[0], Number(step.endsWith(" flag"))]));

test.each(NAMES)("no outcome is lost with %s", (name) => {
  const names = [name, "variable"];
  for (const plan of [planOf("add", "add"), planOf("store", "look"), planOf("store", "store")])
    expectNoneLost(names, plan, bruteForce(names, plan, effort(100, 20_000)));
  if (name.includes("method")) expectNoneLost(names, planOf("store flag, look", "look flag, store"));
});

test("no outcome is lost in random programs with any two forms", () => {
  const numRuns = Number(process.env.RUNS ?? effort(10, 1000));
  const name = fc.constantFrom(...NAMES);
  let compared = 0;
  fc.assert(
    fc.property(fc.tuple(name, name), plans(effort(2, 3)), (names, plan) => {
      const all = bruteForce(names, plan, effort(200, 3000));
      if (!all) return;
      compared++;
      expectNoneLost(names, plan, all);
    }),
    { seed: SEED, numRuns, endOnFailure: true },
  );
  expect(compared).toBeGreaterThan(numRuns / 4);
});

// The search against brute force, on programs with chips, timers and sleeps.

import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { CYCLES_PER_TICK } from "../../boot.ts";
import { effort, SEED } from "../helpers/effort.ts";
import { outcomesOf, programFor } from "../helpers/programs.ts";
import { narrowPrograms, referenceOutcomes, TIMED_FAMILIES, timedPrograms } from "../helpers/timed-programs.ts";

const RUNS = { seed: SEED, numRuns: Number(process.env.RUNS ?? effort(6, 400)), endOnFailure: true };
const SIZE = effort(1, 2);
const SAMPLES = effort(20, 150);
const RUNS_OF_SEARCH = effort(400, 3000);

/** To disprove these makes loose time use each of its rules for countdowns and chips. */
const RULES = [[], ["bears any order"], ["ignores quiet ticks"], ["bears slow chips"]];

/** Compares the search that `search` makes with the reference, on all the programs for which that search ends. */
function compare(family, mayBeShort, search) {
  let compared = 0;
  const numbers = fc.infiniteStream(fc.noBias(fc.nat()));
  fc.assert(
    fc.property(
      timedPrograms(family, SIZE),
      fc.boolean(),
      fc.nat(RULES.length - 1),
      numbers,
      (code, preempts, rule, stream) => {
        const program = programFor(code);
        const found = search(program, { preempts, runs: RUNS_OF_SEARCH }, rule);
        if (!found || found.hasGaps) return;
        compared++;
        for (const outcome of referenceOutcomes(program, preempts, stream, SAMPLES, mayBeShort))
          expect(found.outcomes).toContain(outcome);
      },
    ),
    RUNS,
  );
  return compared;
}

describe.each(TIMED_FAMILIES)("with %s", (family) => {
  test("a proof in loose time covers every run on the real clock, with delays of any length", () => {
    const compared = compare(family, true, (program, options, rule) => {
      const found = outcomesOf(program, { ...options, reduces: true, disproved: RULES[rule] });
      const isProof = ["needs no exact time", "ignores the chips' time"].every((each) =>
        found?.assumptions.holds(each),
      );
      return isProof ? found : undefined;
    });
    expect(compared).toBeGreaterThan(RUNS.numRuns / 3);
  });

  test("it also covers an event that comes in a window of one step", () => {
    for (const code of narrowPrograms(family)) {
      const program = programFor(code);
      const { outcomes } = outcomesOf(program, { preempts: true, reduces: true });
      expect(outcomes, code).toEqual(expect.arrayContaining(referenceOutcomes(program, true, [].values(), 0, true)));
    }
  });

  test("a proof in real time covers every run whose delays end when the next thing is due", () => {
    const compared = compare(family, false, (program, options) =>
      outcomesOf(program, { ...options, cyclesPerTick: CYCLES_PER_TICK }),
    );
    expect(compared).toBeGreaterThan(0);
  });
});

// To hash our drivers as they are must lose no outcome.

import fc from "fast-check";
import { expect, test } from "vitest";
import { Assumptions } from "../../explorer/assumptions.ts";
import { Trial } from "../../explorer/schedule.ts";
import { StateHasher } from "../../explorer/states/state-hash.ts";
import { Memory } from "../../languages/typescript/runtime/memory.ts";
import { driverPrograms, FAMILY_NAMES } from "../helpers/driver-programs.ts";
import { effort, SEED } from "../helpers/effort.ts";
import { outcomesOf, programFor, start } from "../helpers/programs.ts";

const RUNS = { seed: SEED, numRuns: Number(process.env.RUNS ?? effort(15, 400)), endOnFailure: true };
const SCHEDULES = 60;
const RUNS_OF_SEARCH = effort(1000, 5000);
const STEPS = 2500;
const WITHOUT_CHIPS = FAMILY_NAMES.filter((name) => !/COM|disk/.test(name));

/** Makes a run with random interrupts. Gives each choice, with the hash of the state in which it was made. */
function randomRun(program, script, assumptions, randomNumbers) {
  const { machine, outcome } = start(program, new Memory(false));
  const hasher = new StateHasher(machine, assumptions);
  const choices = [];
  const chooser = {
    resuming: (process, frame) => hasher.resuming(process, frame),
    calling: (process, call) => hasher.calling(process, call),
    choose({ kinds }, trial) {
      const kind = kinds[randomNumbers.next().value % (4 * kinds.length)];
      choices.push({ hash: hasher.hash(trial), kind });
      if (kind) hasher.interrupting(kind, trial);
      if (choices.length > 200) trial.stop();
      return kind;
    },
  };
  const { ending } = new Trial(machine, script, assumptions, chooser).run(STEPS);
  return { choices, isSeen: !hasher.hasUsedHistory, outcome: /stopped|cut/.test(ending) ? undefined : outcome() };
}

// If the hash missed a variable, two runs would reach one hash with different values in it. They would part later.
test.each(WITHOUT_CHIPS)("with %s, one choice in one state always leads to one state", (family) => {
  let meetings = 0;
  fc.assert(
    fc.property(driverPrograms(family, 3), fc.infiniteStream(fc.noBias(fc.nat())), ({ code, script }, numbers) => {
      const program = programFor(code);
      const assumptions = new Assumptions();
      const successors = new Map();
      for (let count = 0; count < SCHEDULES; count++) {
        const { disproofs } = assumptions;
        const { choices, isSeen } = randomRun(program, script, assumptions, numbers);
        expect(isSeen, "the state itself is hashed, and not its history").toBe(true);
        if (assumptions.disproofs > disproofs) continue;
        for (const [index, next] of choices.slice(1).entries()) {
          const key = `${disproofs} ${choices[index].hash} ${choices[index].kind}`;
          if (!successors.has(key)) successors.set(key, next.hash);
          else if (successors.get(key) === next.hash) meetings++;
          else expect.fail(`run ${count} parts from an earlier one after choice ${index}`);
        }
      }
    }),
    RUNS,
  );
  expect(meetings).toBeGreaterThan(SCHEDULES * RUNS.numRuns);
});

test.each(WITHOUT_CHIPS)("with %s, a search by states loses no outcome of other runs", (family) => {
  let compared = 0;
  fc.assert(
    fc.property(driverPrograms(family, 2), fc.infiniteStream(fc.noBias(fc.nat())), ({ code, script }, numbers) => {
      const program = programFor(code);
      const search = (options) => outcomesOf(program, { preempts: false, script, runs: RUNS_OF_SEARCH, ...options });
      const found = search({ reduces: true });
      if (!found) return;
      compared++;
      expect(found.hasGaps).toBe(false);
      // A search by histories merges no runs, so it ends only for the smallest programs. Random runs stand in for it.
      const whole = search({ names: "history" });
      if (whole) expect(found.outcomes).toEqual(whole.outcomes);
      for (let count = 0; count < SCHEDULES; count++) {
        const { outcome } = randomRun(program, script, new Assumptions(), numbers);
        if (outcome) expect(found.outcomes).toContain(outcome);
      }
    }),
    RUNS,
  );
  expect(compared).toBeGreaterThan(RUNS.numRuns / 2);
});

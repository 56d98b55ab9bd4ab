// "That is every schedule" must be true.

import fc from "fast-check";
import { expect, test } from "vitest";
import { Memory } from "../../languages/typescript/runtime/memory.ts";
import { effort, SEED } from "../helpers/effort.ts";
import { outcomesOf, programFor, programs, start } from "../helpers/programs.ts";

const RUNS = {
  seed: SEED,
  numRuns: Number(process.env.RUNS ?? effort(20, 1500)),
  endOnFailure: true,
};
const KEY = { kind: "key", key: "k" };

/** The outcome on the machine's own clock, with a key at a cycle or as soon as nothing else is left. */
function outcomeAt(program, preempts, cyclesPerTick, keyAt) {
  const { machine, outcome } = start(program, preempts ? new Memory(true) : undefined, cyclesPerTick);
  let isTyped = keyAt === undefined;
  while (machine.cycle < 3000 && !(machine.cycle > 0 && machine.finished)) {
    if (!isTyped && (machine.cycle >= keyAt || (!machine.busy && machine.nextDue === Infinity))) {
      machine.input(KEY);
      isTyped = true;
    } else if (machine.busy) machine.settle(machine.cycle + 1);
    else if (machine.nextDue === Infinity) return outcome();
    else machine.skip(isTyped ? Infinity : keyAt);
  }
  return machine.finished ? outcome() : undefined;
}

test.each([
  ["cooperative", false],
  ["with --preempt", true],
])("%s, every outcome at any speed of the clock is among those of a complete search", (_, preempts) => {
  let compared = 0;
  fc.assert(
    fc.property(programs(false), (code) => {
      const program = programFor(code);
      const hasKey = /TCICHARS|getc\(x.CONSOLE/.test(code);
      const found = outcomesOf(program, { preempts, reduces: true, script: hasKey ? [KEY] : [], runs: 1000 });
      if (!found) return;
      expect(found.hasGaps).toBe(false);
      compared++;
      for (let speed = 1; speed <= 70; speed++) {
        const outcome = outcomeAt(program, preempts, speed, hasKey ? 25 + ((speed * 7) % 50) : undefined);
        if (outcome) expect(found.outcomes, `at ${speed} cycles a tick`).toContain(outcome);
      }
    }),
    RUNS,
  );
  expect(compared).toBeGreaterThan(RUNS.numRuns / 3);
});

test.each([
  ["simple programs with --preempt", true, true],
  ["others with --preempt", false, true],
  ["cooperative ones", false, false],
])("the outcomes of %s are the same with the reductions on and off", (_, isSimple, preempts) => {
  let compared = 0;
  fc.assert(
    fc.property(programs(isSimple), (code) => {
      const program = programFor(code);
      const whole = outcomesOf(program, { preempts, runs: effort(1500, 5000) });
      if (!whole) return;
      compared++;
      expect(outcomesOf(program, { preempts, reduces: true, runs: 20_000 })).toMatchObject({
        outcomes: whole.outcomes,
        hasGaps: false,
      });
    }),
    RUNS,
  );
  expect(compared).toBeGreaterThan(RUNS.numRuns / 4);
});

test.each([
  ["cooperative", false],
  ["with --preempt", true],
])("%s, stopping at a state that has been seen loses no outcome", (_, preempts) => {
  let compared = 0;
  fc.assert(
    fc.property(programs(preempts, 1), (code) => {
      const program = programFor(code);
      const whole = outcomesOf(program, { preempts, names: "history", runs: effort(1000, 5000) });
      if (!whole) return;
      compared++;
      expect(outcomesOf(program, { preempts, runs: 20_000 }).outcomes).toEqual(whole.outcomes);
    }),
    RUNS,
  );
  expect(compared).toBeGreaterThan(RUNS.numRuns / 5);
});

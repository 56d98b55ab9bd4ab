// One lab, with every check, against a right and a wrong solution. The slow tests do all labs, through `lab check`.

import { expect, test } from "vitest";
import { solutionOf, verdictsOf } from "../helpers/labs.ts";

const failuresOf = (verdicts) => verdicts.filter(({ isPassed }) => !isPassed);

test("the reference solution passes every check, in searches that are complete", () => {
  const verdicts = verdictsOf("pipe", solutionOf("pipe"));
  expect(failuresOf(verdicts)).toEqual([]);
  expect(verdicts.map(({ output }) => output).join()).toContain("That is every schedule: ");
});

test("a solution with a race fails, and the check shows the schedule", () => {
  const racy = solutionOf("pipe").replace(/(yield\* wait\(state.room\);)(\s+)(if .*)/, "$3$2$1");
  expect(failuresOf(verdictsOf("pipe", racy))).toContainEqual(
    expect.objectContaining({ output: expect.stringContaining("the fatal switch") }),
  );
});

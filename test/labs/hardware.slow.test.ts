// For each lab with a chip: the starter fails, two different solutions pass, and plausible wrong ones fail for the right reason.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { checksOf, findLab } from "../../hosts/node/labs/catalog.ts";
import { loadLab } from "../../tools/grader/subject.ts";
import { folder, ROOT, xinuwin } from "../helpers/command.ts";
import { grade, solutionOf, verdictOf, workOf } from "../helpers/labs.ts";
import { MISTAKES } from "./wrong-hardware.ts";

/** What the starter's first check says, and what the reference solution shows when it is run. */
const LABS = {
  polled: ['should be "300 8N1"', 'the driver got "pong"'],
  uart: ["unmasked lines should be [2,15]", "the far end got: from the driver"],
  disk: ["sector 2044 gives SYSERR", "sector   70: as written"],
  adc: ["unmasked lines should be [2,5,10]", "█"],
};

describe.each(Object.entries(LABS))("%s", (name, [complaint, shown]) => {
  const lab = findLab(name);

  test("each requirement has a check, and each check a requirement and hints", () => {
    const asked = readFileSync(join(lab.dir, "handout.md"), "utf8").match(/^\d+(?=\. )/gm);
    const checks = Object.entries(loadLab(checksOf(lab)).checks);
    expect([...new Set(checks.map(([title]) => title.split(".")[0]))]).toEqual([...asked]);
    for (const [title, { hints }] of checks) expect([2, 3], title).toContain(hints.length);
  });

  test("the starter fails every check, and says why", async () => {
    const cwd = folder();
    await xinuwin(["lab", "start", name], { cwd });
    const { status, stdout } = await xinuwin(["lab", "check"], { cwd });
    expect(stdout).toContain(complaint);
    expect(stdout).toContain("Score: 0 of");
    expect(stdout).not.toContain("had not ended");
    expect(status).toBe(1);
  });

  test("the reference solution passes, in searches that are complete", async () => {
    const { status, tests, stdout } = await grade(name, solutionOf(name));
    expect(stdout).toContain(`Score: ${tests.length} of ${tests.length}`);
    const searches = tests.map(({ output }) => output).filter(Boolean);
    expect(searches).not.toEqual([]);
    // The checks' stopwatch tells the time, and a proof then has a condition.
    const complete = /That is every schedule(:| in which each delay ends when a tick or a chip's event is due\.)/;
    for (const output of searches) expect(output.replaceAll("\n", " ")).toMatch(complete);
    expect(status).toBe(0);
  });

  test("the reference solution runs", async () => {
    const run = await xinuwin(["run", `${name}.ts`], { cwd: workOf(name, solutionOf(name)) });
    expect(run).toMatchObject({ status: 0, stderr: "", stdout: expect.stringContaining(shown) });
  });

  test("a solution in another style passes", async () => {
    const { tests, stdout } = await grade(name, readFileSync(join(ROOT, "test/labs/others", `${name}.ts`), "utf8"));
    expect(stdout).toContain(`Score: ${tests.length} of ${tests.length}`);
  });

  test.each(Object.entries(MISTAKES[name]))("one that %s fails", (_, [check, reason, ...edits]) => {
    let source = solutionOf(name).replace("import {", 'import * as x from "xinuwin";\nimport {');
    for (const [from, to] of edits) {
      expect(source).toMatch(from);
      source = source.replace(from, to);
    }
    const { isPassed, output } = verdictOf(name, source, check);
    expect(output).toContain(reason);
    expect(isPassed).toBe(false);
  });
});

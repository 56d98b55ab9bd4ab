import { readFileSync } from "node:fs";
import { join } from "node:path";
import { host, openProgram } from "../../hosts/node/host.ts";
import { checksOf, companionsOf, findLab } from "../../hosts/node/labs/catalog.ts";
import { judge } from "../../tools/grader/judge.ts";
import { LabSubject, loadLab } from "../../tools/grader/subject.ts";
import { folder, ROOT, xinuwin } from "./command.ts";

export const solutionOf = (name) => readFileSync(join(ROOT, "test/labs/solutions", `${name}.ts`), "utf8");

/** A student's folder, with this as the lab's file. */
export const workOf = (name, source) => folder({ ...companionsOf(findLab(name)), [`${name}.ts`]: source });

/** Grades a submission, and gives the command's output with Gradescope's results. */
export async function grade(name, source) {
  const cwd = workOf(name, source);
  const run = await xinuwin(["lab", "check", "--json", "results.json"], { cwd });
  return { ...run, cwd, ...JSON.parse(readFileSync(join(cwd, "results.json"), "utf8")) };
}

/** A lab's checks, ready to judge this source. They run in this process, so nothing guards memory or exit. */
function checksFor(name, source) {
  const solution = openProgram(join(workOf(name, source), `${name}.ts`));
  const checks = checksOf(findLab(name));
  return Object.entries(loadLab(checks).checks).map(([title, check]) => ({
    title,
    run: () => judge(new LabSubject(host, solution, checks, title), check, () => ""),
  }));
}

export const verdictsOf = (name, source) => checksFor(name, source).map(({ run }) => run());

/** The verdict of the first check whose title matches. */
export const verdictOf = (name, source, pattern) =>
  checksFor(name, source)
    .find(({ title }) => pattern.test(title))
    .run();

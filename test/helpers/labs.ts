import { readFileSync } from "node:fs";
import { join } from "node:path";
import { loaderOf } from "../../hosts/node/host.ts";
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

/** The verdict of the first check whose title matches. It is run in this process, so nothing guards memory or exit. */
export function verdictOf(name, source, pattern) {
  const solution = loaderOf(join(workOf(name, source), `${name}.ts`));
  const checks = checksOf(findLab(name));
  const [title, check] = Object.entries(loadLab(checks).checks).find(([each]) => pattern.test(each));
  return judge(new LabSubject(solution, checks, title), check, () => "");
}

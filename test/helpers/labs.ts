import { readFileSync } from "node:fs";
import { join } from "node:path";
import { folder, ROOT, xinuwin } from "./command.ts";

export const solutionOf = (name) => readFileSync(join(ROOT, "test/labs/solutions", `${name}.ts`), "utf8");

/** Grades a submission, and gives the command's output with Gradescope's results. */
export async function grade(name, source) {
  const cwd = folder({ [`${name}.ts`]: source });
  const run = await xinuwin(["lab", "check", "--json", "results.json"], { cwd });
  return { ...run, cwd, ...JSON.parse(readFileSync(join(cwd, "results.json"), "utf8")) };
}

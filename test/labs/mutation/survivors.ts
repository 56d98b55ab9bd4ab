// Grades the mutants of a lab's reference solution, and holds those with full marks against the list of them.

import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { host } from "../../../hosts/node/host.ts";
import { checksOf, findLab, solutionOf } from "../../../hosts/node/labs/catalog.ts";
import { packagePath } from "../../../hosts/node/package.ts";
import { programOf } from "../../../languages/choose.ts";
import { judge } from "../../../tools/grader/judge.ts";
import { LabSubject, loadLab } from "../../../tools/grader/subject.ts";
import { mutantsOf } from "./mutants.ts";

const pathOf = (name) => packagePath("test", "labs", "solutions", `${name}.ts`);

export const mutantsOfLab = (name) => mutantsOf(readFileSync(pathOf(name), "utf8"));

/** In its file, each paragraph is a reason, on lines that begin with `#`, and then the mutants that it holds for. */
export function listedFor(name) {
  const path = join(packagePath("test", "labs", "mutation", "still-right"), `${name}.txt`);
  const paragraphs = existsSync(path) ? readFileSync(path, "utf8").trim().split(/\n\n+/) : [];
  return paragraphs.flatMap((paragraph) => {
    if (!paragraph.startsWith("# ")) throw new Error(`${name}.txt gives no reason for: ${paragraph}`);
    return paragraph.split("\n").filter((line) => !line.startsWith("#"));
  });
}

export function survivorsOf(name) {
  const lab = findLab(name);
  const checks = checksOf(lab);
  // The searches take longest, and most mutants never get so far.
  const all = Object.entries(loadLab(checks).checks).sort(([, a], [, b]) => (a.schedules ?? 1) - (b.schedules ?? 1));
  function hasFullMarks(source) {
    const { sources } = solutionOf(lab, pathOf(name));
    const program = programOf(host, {
      ...sources,
      read: (file) => (file === sources.entry ? source : sources.read(file)),
    });
    return all.every(([title, check]) => judge(new LabSubject(host, program, checks, title), check).isPassed);
  }
  // If the checks refused everything, no mutant would survive.
  if (!hasFullMarks(readFileSync(pathOf(name), "utf8"))) throw new Error(`the solution of ${name} itself loses a mark`);
  const mutants = mutantsOfLab(name);
  const survivors = mutants.filter(({ source }) => hasFullMarks(source)).map((mutant) => mutant.name);
  const listed = listedFor(name);
  return {
    count: mutants.length,
    survivors,
    unlisted: survivors.filter((each) => !listed.includes(each)),
    stale: listed.filter((each) => !survivors.includes(each)),
  };
}

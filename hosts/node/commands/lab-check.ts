// `xinuwin lab check` and `lab hint`.

import { createInterface } from "node:readline";
import { UsageError } from "../../../diagnosis/errors.ts";
import { loadLab } from "../../../tools/grader/subject.ts";
import { plain } from "../../../windows/characters.ts";
import { shortPath } from "../files.ts";
import { checksOf } from "../labs/catalog.ts";
import { gradeClass } from "../labs/class.ts";
import { grade } from "../labs/grade.ts";
import { ResultsFile, type TestResult, totalOf } from "../labs/results.ts";
import { indent, say } from "../labs/say.ts";
import { requireFiles, workIn } from "../labs/work.ts";

interface CheckFlags {
  dir: string;
  json?: string;
  class?: string;
  csv?: string;
}

const NOT_RUN = "The grader was stopped before this check had ended.";

/** What follows the table. */
const verdictIn = (output: string): string => output.split("\n\n").at(-1) ?? "";

export async function checkLabs(words: string[], { dir, json, class: folder, csv }: CheckFlags): Promise<void> {
  if (folder !== undefined) {
    if (json !== undefined || dir !== ".")
      throw new UsageError("--class goes with --csv, and not with --json or --dir");
    return gradeClass(words, folder, csv ?? "grades.csv");
  }
  if (csv !== undefined) throw new UsageError("--csv needs --class DIR, the folder of submissions");
  const work = workIn(words, dir);
  // Gradescope must get its results even for a student who has handed in nothing.
  if (json === undefined) requireFiles(work);
  const labs = work.map((each) => ({ ...each, ...loadLab(checksOf(each.lab)) }));
  const tests = labs.flatMap(({ lab, checks }) =>
    Object.entries(checks).map(([name, { points = 1 }]): TestResult => {
      return { name: `${lab.name}: ${name}`, score: 0, max_score: points, status: "failed", output: NOT_RUN };
    }),
  );
  const results = json === undefined ? undefined : new ResultsFile(json, tests);

  const due = [...tests];
  for (const { lab, file, title, checks } of labs) {
    const names = Object.keys(checks);
    let hasFailed = false;
    say(`${shortPath(file)}: ${title}\n`);
    for await (const { isPassed, output } of grade({ lab, file }, names.length, "with recordings")) {
      const [name, test] = [names.shift(), due.shift() as TestResult];
      test.output = plain(isPassed ? output : `Expected: ${name}.\n${output}`);
      if (isPassed) [test.score, test.status] = [test.max_score, "passed"];
      results?.update();
      say(`  ${isPassed ? "pass" : "FAIL"}  ${indent(name ?? "", 8).trimStart()}`);
      // One table is enough to work on. Of later failures, only the verdict is shown.
      if (!isPassed) say(hasFailed ? indent(verdictIn(output), 8) : `\n${indent(output, 2)}\n`);
      hasFailed ||= !isPassed;
    }
    say("");
  }
  const isFull = tests.every(({ status }) => status === "passed");
  if (!isFull) say("xinuwin lab hint helps with the first failure.");
  say(`Score: ${totalOf(tests, "score")} of ${totalOf(tests, "max_score")}`);
  results?.close();
  process.exitCode = isFull ? 0 : 1;
}

export async function hintFor(words: string[], dir: string): Promise<void> {
  const work = workIn(words, dir);
  requireFiles(work);
  for (const each of work) {
    const checks = Object.entries(loadLab(checksOf(each.lab)).checks);
    for await (const { isPassed, output, isUnread } of grade(each, checks.length, "without recordings")) {
      const [name, { hints = [] } = {}] = checks.shift() ?? [];
      if (isPassed) continue;
      if (isUnread) return void say(`No check can run until this is fixed:\n\n${indent(output, 2)}`);
      say(
        `${indent(`${shortPath(each.file)} first fails this check: ${name}`, 0)}\n\n${indent(verdictIn(output), 2)}\n`,
      );
      return giveHints(hints);
    }
  }
  say("Every check passes, so there is no hint to give.");
}

/** On a terminal they come one at a time, for the last is nearly the answer. */
async function giveHints(hints: readonly string[]): Promise<void> {
  if (hints.length === 0) say("This check has no hints.");
  const keyboard = process.stdin.isTTY && process.stdout.isTTY ? createInterface({ input: process.stdin }) : undefined;
  const answers = keyboard?.[Symbol.asyncIterator]();
  for (const [index, hint] of hints.entries()) {
    if (answers && index > 0) {
      process.stdout.write("\nEnter gives a stronger hint; q and Enter stops. ");
      const { done, value } = await answers.next();
      if (done || value.trim() !== "") break;
      say("");
    }
    say(indent(`Hint ${index + 1} of ${hints.length}: ${hint}`, 0));
  }
  keyboard?.close();
}

// `xinuwin lab`, `lab start` and `lab check`.

import { existsSync, statSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { UsageError } from "../../../tools/errors.ts";
import { loadLab } from "../../../tools/grader/subject.ts";
import { wrap } from "../../../windows/characters.ts";
import { plain } from "../errors.ts";
import { readText, shortPath } from "../files.ts";
import { checksOf, companionsOf, findLab, type LabFolder, ourLabs } from "../labs/catalog.ts";
import { grade } from "../labs/grade.ts";
import { OutputFile } from "../output.ts";
import { quoted, writeFolder } from "../package.ts";
import { MAX_SOURCE_SIZE } from "../sources.ts";

/** As Gradescope wants it. */
interface TestResult {
  name: string;
  score: number;
  max_score: number;
  status: "passed" | "failed";
  output: string;
}

const say = (text: string): unknown => process.stdout.write(`${plain(text)}\n`);

/** On a terminal, a long line is broken between words and keeps its margin. */
function indent(text: string, by: number): string {
  const room = Math.max(40, (process.stdout.columns || Infinity) - by);
  const lines = text.split("\n").flatMap((line) => (line.length > room ? wrap(line, room) : line));
  return lines.map((line) => line && " ".repeat(by) + line).join("\n");
}

export function listLabs(words: string[]): void {
  if (words.length > 0) throw new UsageError(`lab takes list, start or check, not ${words[0]}`);
  for (const lab of ourLabs())
    say(`${String(lab.number).padStart(2)}  ${lab.name.padEnd(12)}${loadLab(checksOf(lab)).title}`);
  say("\nxinuwin lab start NAME writes a handout and a starter file, and xinuwin lab check grades it.");
}

export function startLab(given: string, dir: string): void {
  const lab = findLab(given);
  const read = (file: string): string => readText(join(lab.dir, file), MAX_SOURCE_SIZE);
  const [handout, starter] = [`${lab.name}.md`, `${lab.name}.ts`];
  writeFolder(dir, { ...companionsOf(lab), [handout]: read("handout.md"), [starter]: read("starter.ts") });
  const check = `xinuwin lab check ${lab.number === undefined ? quoted(given) : lab.name}${dir === "." ? "" : ` --dir ${quoted(dir)}`}`;
  say(`Read ${join(dir, handout)}, and edit ${join(dir, starter)}. To see how far you have got:\n\n  ${check}`);
}

/** Each word is a lab, a student's file, or a folder of such files. */
function workIn(words: string[], dir: string): { lab: LabFolder; file: string }[] {
  const at = (lab: LabFolder, folder: string): { lab: LabFolder; file: string } => ({
    lab,
    file: resolve(folder, `${lab.name}.ts`),
  });
  const startedIn = (folder: string): ReturnType<typeof workIn> =>
    ourLabs()
      .map((lab) => at(lab, folder))
      .filter(({ file }) => existsSync(file));
  const work = words.flatMap((word) => {
    const stats = statSync(word, { throwIfNoEntry: false });
    if (stats?.isFile() && word.endsWith(".ts") && dirname(word) !== ".")
      return at(findLab(basename(word)), dirname(word));
    return stats?.isDirectory() && startedIn(word).length > 0 ? startedIn(word) : at(findLab(word), dir);
  });
  if (words.length === 0) work.push(...startedIn(dir));
  if (work.length === 0)
    throw new UsageError(`no lab has been started in ${dir === "." ? "this folder" : dir}; xinuwin lab lists them`);
  return work;
}

export async function checkLabs(words: string[], { dir, json }: { dir: string; json?: string }): Promise<void> {
  const work = workIn(words, dir);
  const missing = work.find(({ file }) => !existsSync(file));
  // Gradescope must get its results even for a student who has handed in nothing.
  if (missing && json === undefined)
    throw new UsageError(`there is no ${shortPath(missing.file)}; xinuwin lab start ${missing.lab.name} writes it`);
  const labs = work.map((each) => ({ ...each, ...loadLab(checksOf(each.lab)) }));
  const output = json === undefined ? undefined : new OutputFile(json, "file of results", '"tests"');

  const tests: TestResult[] = [];
  for (const { lab, file, title, checks } of labs) {
    const entries = Object.entries(checks);
    let hasFailed = false;
    say(`${shortPath(file)}: ${title}\n`);
    for await (const { isPassed, output: text } of grade(lab, file, entries.length)) {
      const [name = "", { points = 1 } = {}] = entries.shift() ?? [];
      const told = isPassed ? text : `Expected: ${name}.\n${text}`;
      tests.push({
        name: `${lab.name}: ${name}`,
        score: isPassed ? points : 0,
        max_score: points,
        status: isPassed ? "passed" : "failed",
        output: plain(told),
      });
      say(`  ${isPassed ? "pass" : "FAIL"}  ${name}`);
      // One table is enough to work on. Of later failures, only the verdict is shown.
      if (!isPassed) say(hasFailed ? indent(text.split("\n\n").at(-1) ?? "", 8) : `\n${indent(text, 2)}\n`);
      hasFailed ||= !isPassed;
    }
    say("");
  }
  const total = (field: "score" | "max_score"): number => tests.reduce((sum, test) => sum + test[field], 0);
  say(`Score: ${total("score")} of ${total("max_score")}`);
  output?.write(`${JSON.stringify({ tests, score: total("score") }, null, 2)}\n`);
  output?.close();
  if (output?.failure) throw new UsageError(output.failure);
  process.exitCode = tests.every(({ status }) => status === "passed") ? 0 : 1;
}

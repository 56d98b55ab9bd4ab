// The process in which a submission runs. It may spin, exit or run out of memory, so it has one to itself.
// Arguments: the lab, the student's file, the number of the first check to run.

import { mkdirSync, writeSync } from "node:fs";
import { dirname, join } from "node:path";
import { Worker } from "node:worker_threads";
import { describeCoverage } from "../../../explorer/report.ts";
import { LabSubject } from "../../../tools/grader/subject.ts";
import { recordFailure, searchSubject } from "../../../tools/search/hunt.ts";
import { scriptOf } from "../commands/run.ts";
import { shortPath } from "../compile.ts";
import { causeOf } from "../errors.ts";
import { quoted } from "../package.ts";
import { checksLoader, findLab, loadLab } from "./catalog.ts";
import { MAX_MEMORY_MB, RESULTS_FD, type Verdict } from "./grade.ts";

const SEED = 1;
const DEFAULT_STEPS = 20_000;

// Node's own limit counts only the heap, and a busy thread cannot watch itself.
const WATCHDOG = `setInterval(() => process.memoryUsage.rss() > ${MAX_MEMORY_MB} * 2 ** 20 && process.kill(process.pid, "SIGKILL"), 20)`;
new Worker(WATCHDOG, { eval: true, execArgv: [] }).unref();

const [labName = "", file = "", first = "0"] = process.argv.slice(2);
const lab = findLab(labName);
const subject = new LabSubject(file, lab, "");

for (const [index, [name, check]] of [...Object.entries(loadLab(checksLoader(lab)).checks).entries()].slice(
  Number(first),
)) {
  const { schedules = 1, steps = DEFAULT_STEPS, keys } = check;
  let verdict: Verdict;
  subject.check = name;
  try {
    const options = { script: scriptOf(keys), seed: SEED, bound: Infinity, steps, mustFinish: true };
    const { search, failure, report } = searchSubject(subject, options, (each) => each.schedules >= schedules);
    verdict = { isPassed: !failure, output: report ?? (schedules > 1 ? describeCoverage(search) : "") };
    if (failure) verdict.output += `\n${save((path) => recordFailure(subject, failure, SEED, path), index)}`;
  } catch (error) {
    verdict = { isPassed: false, output: causeOf(error) };
  }
  writeSync(RESULTS_FD, `${JSON.stringify(verdict)}\n`);
}
process.exit();

function save(record: (path: string) => void, index: number): string {
  const path = join(dirname(file), "recordings", `${lab.name}-${index + 1}.rec`);
  try {
    mkdirSync(dirname(path), { recursive: true });
    record(path);
    return `To see it: xinuwin replay ${quoted(shortPath(path))}`;
  } catch (error) {
    return `No recording could be saved: ${causeOf(error)}`;
  }
}

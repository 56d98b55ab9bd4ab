// The process in which a submission runs. It may spin, exit or run out of memory, so it has one to itself.
// Arguments: the lab, the student's file, the number of the first check to run, a `Keeping`.

import { mkdirSync, rmdirSync, writeSync } from "node:fs";
import { dirname, join } from "node:path";
import { Worker } from "node:worker_threads";
import { judge } from "../../../tools/grader/judge.ts";
import { LabSubject, loadLab } from "../../../tools/grader/subject.ts";
import type { Run } from "../../../tools/run/run.ts";
import { causeOf, tidy } from "../errors.ts";
import { shortPath } from "../files.ts";
import { host } from "../host.ts";
import { quoted } from "../package.ts";
import { saveFailure } from "../recordings/save.ts";
import { checksOf, findLab, solutionOf } from "./catalog.ts";
import { MAX_MEMORY_MB, RESULTS_FD } from "./grade.ts";

// Node's own limit counts only the heap, and a busy thread cannot watch itself.
const WATCHDOG = `setInterval(() => process.memoryUsage.rss() > ${MAX_MEMORY_MB} * 2 ** 20 && process.kill(process.pid, "SIGKILL"), 20)`;
new Worker(WATCHDOG, { eval: true, execArgv: [] }).unref();

const [labName = "", file = "", first = "0", keeping] = process.argv.slice(2);
const lab = findLab(labName);
const [solution, checks] = [solutionOf(lab, file), checksOf(lab)];

for (const [index, [name, check]] of Object.entries(loadLab(checks).checks).entries()) {
  if (index < Number(first)) continue;
  const keep = keeping === "with recordings" ? (run: Run): string => save(run, index) : undefined;
  const verdict = judge(new LabSubject(host, solution, checks, name), check, keep);
  writeSync(RESULTS_FD, `${JSON.stringify(verdict)}\n`);
}
process.exit();

function save(run: Run, index: number): string {
  const path = join(dirname(file), "recordings", `${lab.name}-${index + 1}.rec`);
  let isNewFolder = false;
  try {
    isNewFolder = mkdirSync(dirname(path), { recursive: true }) !== undefined;
    saveFailure(run, path);
    return `To see it: xinuwin replay ${quoted(shortPath(path))}`;
  } catch (error) {
    if (isNewFolder) tidy(() => rmdirSync(dirname(path)));
    return `No recording could be saved: ${causeOf(error)}`;
  }
}

// Runs a lab's checks in the grader's process, and starts another if a submission brings that down.

import { spawn } from "node:child_process";
import { once } from "node:events";
import { createInterface } from "node:readline";
import type { Readable } from "node:stream";
import type { Verdict } from "../../../tools/grader/judge.ts";
import { packagePath } from "../package.ts";
import type { LabFolder } from "./catalog.ts";

export const RESULTS_FD = 3;
export const MAX_MEMORY_MB = 1024;
const HEAP_MB = 512;
/** A last resort. The budgets that decide a score are steps and schedules. */
const MAX_CHECK_MS = 120_000;

export async function* grade(lab: LabFolder, file: string, count: number): AsyncIterable<Verdict> {
  for (let done = 0; done < count; ) {
    const args = [packagePath("dist", "grader.js"), lab.number === undefined ? lab.dir : lab.name, file, String(done)];
    const child = spawn(process.execPath, [`--max-old-space-size=${HEAP_MB}`, ...args], {
      stdio: ["ignore", "ignore", "ignore", "pipe"],
    });
    const exit = once(child, "exit");
    let isLate = false;
    const timer = setTimeout(() => {
      isLate = child.kill("SIGKILL");
    }, MAX_CHECK_MS);
    for await (const line of createInterface({ input: child.stdio[RESULTS_FD] as Readable })) {
      timer.refresh();
      if (done++ < count) yield JSON.parse(line);
    }
    const [status, signal] = await exit;
    clearTimeout(timer);
    if (done++ >= count) return;
    const what = isLate
      ? `took more than ${MAX_CHECK_MS / 1000} seconds`
      : signal
        ? "ran out of memory, or was killed"
        : `called process.exit, with status ${status}`;
    yield { isPassed: false, output: `The submission ${what}.` };
  }
}

// Runs a lab's checks in the grader's process, and starts another if a submission brings that down.

import { spawn } from "node:child_process";
import { once } from "node:events";
import { createInterface } from "node:readline";
import type { Readable } from "node:stream";
import type { Verdict } from "../../../tools/grader/judge.ts";
import { packagePath } from "../package.ts";
import type { Work } from "./work.ts";

export const RESULTS_FD = 3;
/** Gradescope's container has 768 MB, for this and the command together. */
export const MAX_MEMORY_MB = 512;
const HEAP_MB = 320;
/** A last resort. The budgets that decide a score are steps and schedules. */
const MAX_CHECK_MS = 120_000;

export type Keeping = "with recordings" | "without recordings";

export async function* grade({ lab, file }: Work, count: number, keeping: Keeping): AsyncIterable<Verdict> {
  for (let done = 0; done < count; ) {
    const args = [
      packagePath("dist", "grader.js"),
      lab.number === undefined ? lab.dir : lab.name,
      file,
      String(done),
      keeping,
    ];
    const child = spawn(process.execPath, [`--max-old-space-size=${HEAP_MB}`, ...args], {
      stdio: ["ignore", "ignore", "ignore", "pipe"],
    });
    const exit = once(child, "exit");
    let isLate = false;
    const timer = setTimeout(() => {
      isLate = child.kill("SIGKILL");
    }, MAX_CHECK_MS);
    try {
      for await (const line of createInterface({ input: child.stdio[RESULTS_FD] as Readable })) {
        timer.refresh();
        if (done++ < count) yield JSON.parse(line);
      }
      await exit;
    } finally {
      // The caller may have heard enough.
      clearTimeout(timer);
      child.kill("SIGKILL");
    }
    const [status, signal] = await exit;
    if (done++ >= count) return;
    const what = isLate
      ? `took more than ${MAX_CHECK_MS / 1000} seconds`
      : signal
        ? "ran out of memory, or was killed"
        : `called process.exit, with status ${status}`;
    yield { isPassed: false, output: `The submission ${what}.`, isUnread: true };
  }
}

// The two tasks that have no screen: the search for a race, and a lab's checks.

import { UsageError } from "../../../diagnosis/errors.ts";
import type { Account } from "../../../explorer/account.ts";
import { openingOf } from "../../../explorer/report.ts";
import type { Search } from "../../../explorer/search.ts";
import { programOf } from "../../../languages/choose.ts";
import { judge } from "../../../tools/grader/judge.ts";
import { LabSubject, loadLab } from "../../../tools/grader/subject.ts";
import { scriptOf } from "../../../tools/run/headless.ts";
import type { Run } from "../../../tools/run/run.ts";
import { runOf } from "../../../tools/search/search.ts";
import { describeProgress, exploreProgram } from "../../../tools/search/verdict.ts";
import type { Finding, Task } from "../messages.ts";
import { host } from "./host.ts";
import { tell } from "./port.ts";
import { record } from "./recordings.ts";
import { sourcesOf } from "./sources.ts";

const PROGRESS_MS = 100;
/** Besides the time for searching. Putting a failure into words takes some, and only work that is under guard shows signs of life. */
const SPARE_SECONDS = 120;

function within<Result>(seconds: number, work: () => Result): Result {
  let result: Result | undefined;
  const isInTime = host.endsInTime(() => {
    result = work();
  }, 1000 * seconds);
  if (!isInTime) throw new UsageError(`It took more than ${seconds} seconds.`);
  return result as Result;
}

const recordFailure = (run: Run): string => record(run, () => 1);

export function search({ program, preempts, keys, seconds }: Extract<Task, { kind: "search" }>): void {
  let due = 0;
  function onSlice(search: Search): void {
    if (host.now() < due) return;
    due = host.now() + PROGRESS_MS;
    tell({ kind: "progress", text: describeProgress(search) });
  }
  const question = {
    script: scriptOf(keys),
    seed: 1,
    bound: Infinity,
    schedules: Infinity,
    seconds,
    preempts,
    onSlice,
  };
  const { verdict, shown, notes } = within(2 * seconds + SPARE_SECONDS, () =>
    exploreProgram(host, programOf(host, sourcesOf(program)), question),
  );
  const { outcome, isConditional, account, advice = "" } = verdict;
  const recording = shown && recordFailure(runOf(shown.subject, shown.trial));
  const finding = { before: openingOf(verdict), account, after: advice, recording };
  tell({ kind: "searched", outcome, isConditional, finding, notes: notes.map((note) => note.text) });
}

export function grade(task: Extract<Task, { kind: "grade" }>): void {
  const [solution, checks] = [programOf(host, sourcesOf(task.program)), programOf(host, sourcesOf(task.checks))];
  for (const [name, check] of Object.entries(loadLab(checks).checks).slice(task.first)) {
    let failure: Finding | undefined;
    function keep(run: Run, account: Account | undefined, notes: string[]): undefined {
      failure = { before: "", account, after: notes.join("\n"), recording: recordFailure(run) };
    }
    const subject = new LabSubject(host, solution, checks, name);
    const { isPassed, isUnread, output } = within(SPARE_SECONDS, () => judge(subject, check, keep));
    const finding = failure ?? { before: output.trim(), after: "" };
    tell({ kind: "graded", isPassed, isUnread: Boolean(isUnread), finding });
  }
}

// Runs one check of a lab. Its budgets are steps and schedules, so a verdict is the same on any computer.

import type { Account } from "../../explorer/account.ts";
import type { Check } from "../../explorer/explore.ts";
import { describe, describeFailure, describeNotes, heightOf, MAX_LINES } from "../../explorer/report.ts";
import { passed } from "../../explorer/verdict.ts";
import { scriptOf } from "../run/headless.ts";
import type { Run } from "../run/run.ts";
import { runOf, searchSubject } from "../search/search.ts";
import type { LabSubject } from "./subject.ts";

const SEED = 1;
const DEFAULT_STEPS = 20_000;

export interface Verdict {
  isPassed: boolean;
  output: string;
  /** The check never came to a verdict: the submission could not be loaded, or has brought the grader down. */
  isUnread?: boolean;
}

/** It is given the run that failed, with its table and its notes, and may say how the student can see it. */
type Keep = (run: Run, account: Account | undefined, notes: string[]) => string | undefined;

export function judge(subject: LabSubject, check: Check<unknown>, keep?: Keep): Verdict {
  const { schedules = 1, steps = DEFAULT_STEPS, keys } = check;
  subject.preempts = Boolean(check.preempt);
  try {
    const isSingle = schedules === 1;
    const options = { script: scriptOf(keys), seed: SEED, bound: Infinity, steps, mustFinish: true, isSingle };
    const { search, failure, account, notes } = searchSubject(subject, options, (each) => each.schedules >= schedules);
    if (failure && account) {
      // A check makes wrong calls on purpose, but an entry that is missing is the student's.
      const own = notes().filter(({ where, code }) => subject.isStudents(where) || code === "no entry");
      const told = own.map(({ where, message }) => `${where}: ${message}`);
      const noted = describeNotes(told, "Note: ");
      const kept = keep?.(runOf(subject, failure), account, noted);
      const after = [...noted, ...(kept?.split("\n") ?? [])];
      return {
        isPassed: false,
        output: [describeFailure(account, MAX_LINES - heightOf(after)), ...after].join("\n"),
      };
    }
    if (isSingle) return { isPassed: true, output: "" };
    const question = { ...options, schedules, seconds: Infinity, nameOf: () => "the check", isFixed: true };
    // A student cannot make a check smaller, and so gets no advice on that.
    return { isPassed: true, output: describe({ ...passed(search, question), warnings: [] }) };
  } catch (error) {
    return { isPassed: false, output: String(Object(error).message ?? error), isUnread: !subject.hasLoaded };
  }
}

// All that `xinuwin explore` does, but for printing: the search that was asked for, and a second one with marks.

import type { Note } from "../../diagnosis/notes.ts";
import type { Account } from "../../explorer/account.ts";
import { isTooDeep } from "../../explorer/repeatable.ts";
import { describeCoverage, extentOf } from "../../explorer/report.ts";
import type { Trial } from "../../explorer/schedule.ts";
import { MAX_EARLY_TICKS, type Search, type SearchOptions } from "../../explorer/search.ts";
import { counted } from "../../explorer/words.ts";
import type { Program } from "../../languages/language.ts";
import type { Host } from "../host.ts";
import { SPIN_ADVICE } from "../run/guard.ts";
import { ProgramSubject } from "../run/subject.ts";
import { type SearchResult, searchSubject } from "./search.ts";

/** Without `--preempt`, this much of the time is kept for the search with it. */
const KEPT_FOR_MARKS = 0.4;

const DEPTH_ADVICE = "With marks, the stack has room for only about 3,000 calls.";

export interface Question extends SearchOptions {
  preempts: boolean;
  seconds: number;
  schedules: number;
  onSlice?: (search: Search) => void;
}

export interface Verdict {
  hasFailed: boolean;
  text: string;
  /** The run that the text shows. A warning has one too. */
  shown?: { subject: ProgramSubject; trial: Trial; account?: Account };
}

export function exploreProgram(host: Host, program: Program, question: Question): Verdict & { notes: Note[] } {
  const results: SearchResult[] = [];
  const verdict = decide(host, program, question, results);
  return { ...verdict, notes: results[0]?.notes() ?? [] };
}

function decide(host: Host, program: Program, question: Question, results: SearchResult[]): Verdict {
  program.compile();
  const began = host.now();
  function searchFor(subject: ProgramSubject, share: number): SearchResult {
    const isOver = ({ schedules }: Search): boolean =>
      schedules >= question.schedules || host.now() - began > 1000 * question.seconds * share;
    const done = searchSubject(subject, question, isOver, question.onSlice);
    results.push(done);
    return done;
  }

  const subject = new ProgramSubject(host, program, question.preempts);
  const { search, failure, account, report } = searchFor(subject, question.preempts ? 1 : 1 - KEPT_FOR_MARKS);
  const tried = counted(search.schedules, "schedule");
  if (failure) {
    const isSpinning = !question.preempts && failure.machine.faults[0]?.kind === "stuck";
    const advice = isSpinning ? SPIN_ADVICE : question.preempts && isTooDeep(failure.machine) && DEPTH_ADVICE;
    return {
      hasFailed: true,
      text: `Found after ${tried}. ${report}${advice ? `\n${advice}` : ""}`,
      shown: { subject, trial: failure, account },
    };
  }
  if (search.timingFailure) {
    const warning = `Warning: it is safe only because it sleeps for long enough. If a sleep loses more\nthan ${MAX_EARLY_TICKS} ticks to a slow process, it is not.`;
    return {
      hasFailed: false,
      text: `${describeCoverage(search)}\n\n${warning} ${report}`,
      shown: { subject, trial: search.timingFailure, account },
    };
  }
  if (question.preempts && search.assumptions.holds("raises no interrupt"))
    return { hasFailed: false, text: describeCoverage(search) };
  if (question.preempts) {
    // Marks must not hide a failure that the machine has without them.
    const plain = new ProgramSubject(host, program);
    const other = searchFor(plain, 1 + KEPT_FOR_MARKS);
    if (other.failure)
      return {
        hasFailed: true,
        text: `Found without --preempt. ${other.report}`,
        shown: { subject: plain, trial: other.failure, account: other.account },
      };
    const rest =
      other.search.states === undefined
        ? "\nWithout --preempt it has other schedules, and those were not all seen."
        : "";
    return { hasFailed: false, text: describeCoverage(search) + rest };
  }

  const marked = new ProgramSubject(host, program, true);
  const second = searchFor(marked, 1);
  if (isTooDeep(second.failure?.machine))
    return { hasFailed: false, text: `${describeCoverage(search)}\nNothing is known with --preempt. ${DEPTH_ADVICE}` };
  if (second.failure) {
    const warning = [
      `No failure found in ${tried}, with interrupts at kernel calls only.`,
      "",
      "Warning: this program is safe only because scheduling here is cooperative.",
      "On a real PC an interrupt can come between any two accesses to memory, as it",
      `does with --preempt. ${second.report}`,
    ];
    const shown = { subject: marked, trial: second.failure, account: second.account };
    return { hasFailed: false, text: warning.join("\n"), shown };
  }
  return { hasFailed: false, text: describeBoth(search, second.search) };
}

export function describeProgress({ schedules, bound }: Search): string {
  return `${counted(schedules, "schedule")} tried; all with up to ${counted(Math.max(0, bound), "interrupt")}`;
}

function describeBoth(cooperative: Search, preemptive: Search): string {
  const isComplete = preemptive.states !== undefined && !preemptive.unmarkedWrite && !preemptive.timingFailure;
  // In a simple program, each schedule without marks is one with them too.
  if (isComplete && cooperative.states === undefined && preemptive.assumptions.holds("is simple"))
    return `${describeCoverage(preemptive)}\nThat holds with --preempt, and without it.`;
  const tried = `With --preempt there is none in ${counted(preemptive.schedules, "schedule")} either`;
  const [extent = ""] = extentOf(preemptive);
  const second = isComplete ? `${tried}, which are all.` : `${tried}, but those are not all.\n${extent}`;
  return `${describeCoverage(cooperative)}\n${second}`;
}

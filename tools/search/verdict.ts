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
  /** The run that the text shows, and the text before and after that run's table. A warning has one too. */
  shown?: { subject: ProgramSubject; trial: Trial; account?: Account; before: string; after: string };
}

/** A verdict that shows a search's failure, or else its timing failure. */
function showing(
  subject: ProgramSubject,
  result: SearchResult,
  hasFailed: boolean,
  before: string,
  after = "",
): Verdict {
  const { search, account, report } = result;
  const trial = (search.failure ?? search.timingFailure) as Trial;
  const text = `${before} ${report}${after && `\n${after}`}`;
  return { hasFailed, text, shown: { subject, trial, account, before, after } };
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
  const first = searchFor(subject, question.preempts ? 1 : 1 - KEPT_FOR_MARKS);
  const { search, failure } = first;
  const tried = counted(search.schedules, "schedule");
  if (failure) {
    const isSpinning = !question.preempts && failure.machine.faults[0]?.kind === "stuck";
    const advice = isSpinning ? SPIN_ADVICE : question.preempts && isTooDeep(failure.machine) && DEPTH_ADVICE;
    return showing(subject, first, true, `Found after ${tried}.`, advice || "");
  }
  if (search.timingFailure) {
    const warning = `Warning: it is safe only because it sleeps for long enough. If a sleep loses more\nthan ${MAX_EARLY_TICKS} ticks to a slow process, it is not.`;
    return showing(subject, first, false, `${describeCoverage(search)}\n\n${warning}`);
  }
  if (question.preempts && search.assumptions.holds("raises no interrupt"))
    return { hasFailed: false, text: describeCoverage(search) };
  if (question.preempts) {
    // Marks must not hide a failure that the machine has without them.
    const plain = new ProgramSubject(host, program);
    const other = searchFor(plain, 1 + KEPT_FOR_MARKS);
    if (other.failure) return showing(plain, other, true, "Found without --preempt.");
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
      "does with --preempt.",
    ];
    return showing(marked, second, false, warning.join("\n"));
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

// All that `xinuwin explore` does, but for printing: the search that was asked for, and a second one with marks.

import type { Note } from "../../diagnosis/notes.ts";
import type { Question } from "../../explorer/reasons.ts";
import { isTooDeep } from "../../explorer/repeatable.ts";
import type { Trial } from "../../explorer/schedule.ts";
import type { Search } from "../../explorer/search.ts";
import { failed, headlineOf, passed, provisosOf, type Verdict } from "../../explorer/verdict.ts";
import { counted } from "../../explorer/words.ts";
import type { Program } from "../../languages/language.ts";
import type { Host } from "../host.ts";
import { SPIN_ADVICE } from "../run/guard.ts";
import { ProgramSubject } from "../run/subject.ts";
import { type SearchResult, searchSubject } from "./search.ts";

/** Without `--preempt`, this much of the time is kept for the search with it. */
const KEPT_FOR_MARKS = 0.4;
/** A search that has not finished may take this much more, to follow the plain run to its end. */
const SPARE_TIME = 0.5;

const DEPTH_ADVICE = "With marks, the stack has room for only about 3,000 calls.";
const COOPERATIVE_WARNING =
  "Warning: this program is safe only because scheduling here is cooperative.\nOn a real PC an interrupt can come between any two accesses to memory, as it does with --preempt.";

export interface Request extends Omit<Question, "nameOf"> {
  preempts: boolean;
  onSlice?: (search: Search) => void;
}

export interface Exploration {
  verdict: Verdict;
  /** The run of the verdict's account. */
  shown?: { subject: ProgramSubject; trial: Trial };
  notes: Note[];
}

/** One search, and what it was a search of. */
type Searched = SearchResult & { subject: ProgramSubject };

export function exploreProgram(host: Host, program: Program, request: Request): Exploration {
  program.compile();
  const question = { ...request, canMark: true, nameOf: (option: string) => `--${option}` };
  const [began, budget] = [host.now(), 1000 * request.seconds];
  const searches: Searched[] = [];
  function searchFor(preempts: boolean, share: number): Searched {
    const subject = new ProgramSubject(host, program, preempts);
    // The first search may have run over, and the second still gets its part.
    const deadline = Math.max(began + budget * share, host.now() + budget * KEPT_FOR_MARKS);
    const isOver = ({ schedules }: Search): boolean => schedules >= request.schedules || host.now() > deadline;
    const hasSpareTime = budget < Infinity ? (): boolean => host.now() < deadline + budget * SPARE_TIME : undefined;
    const options = { ...question, isAside: preempts !== request.preempts, hasSpareTime };
    const searched = { ...searchSubject(subject, options, isOver, request.onSlice), subject };
    searches.push(searched);
    return searched;
  }

  const first = searchFor(request.preempts, request.preempts ? 1 : 1 - KEPT_FOR_MARKS);
  let verdict = first.failure ? failureOf(first) : passed(first.search, question, first.account);
  const isClear = !first.failure && !first.search.timingFailure;
  if (isClear && !request.preempts) verdict = withMarks(verdict, first.search, searchFor(true, 1), question);
  else if (isClear && !first.search.assumptions.holds("raises no interrupt"))
    verdict = withoutMarks(verdict, first.search, searchFor(false, 1 + KEPT_FOR_MARKS), question);

  const shown = verdict.account && searches.find(({ account }) => account === verdict.account);
  const trial = shown?.shown;
  return { verdict, shown: shown && trial && { subject: shown.subject, trial }, notes: first.notes() };
}

function failureOf({ search, failure, account, subject: { preempts } }: Searched): Verdict {
  const isSpinning = !preempts && failure?.machine.faults[0]?.kind === "stuck";
  const advice = isSpinning ? SPIN_ADVICE : preempts && isTooDeep(failure?.machine) ? DEPTH_ADVICE : undefined;
  return failed(`Found after ${counted(search.schedules, "schedule")}.`, account, advice);
}

const adding = (verdict: Verdict, condition: string): Verdict => ({
  ...verdict,
  conditions: [...verdict.conditions, condition],
});

/** Without `--preempt`, the verdict is about the cooperative machine. A search with marks can only add to it. */
function withMarks(
  verdict: Verdict,
  first: Search,
  { search, failure, account }: Searched,
  question: Question,
): Verdict {
  const isProved = verdict.outcome === "proved";
  if (isTooDeep(failure?.machine)) return adding(verdict, `Nothing is known with --preempt. ${DEPTH_ADVICE}`);
  if (failure) {
    return {
      ...verdict,
      headline: headlineOf(first, isProved ? "It is proved only without --preempt." : undefined),
      coverage: ["That search was with interrupts at kernel calls only."],
      warnings: [...verdict.warnings, COOPERATIVE_WARNING],
      account,
      advice: "That is only a warning: this run needs --preempt.",
    };
  }
  const provisos = provisosOf(search);
  const isComplete = search.states !== undefined;
  // In a simple program, each schedule without marks is one with them too.
  if (!isProved && isComplete && provisos.length === 0 && search.assumptions.holds("is simple"))
    return adding(passed(search, question, account), "That holds with --preempt, and without it.");
  const which = provisos.length > 0 ? ` in which ${provisos.join(", and ")}` : "";
  const extent = isComplete ? `and those are all${which}` : "but those are not all";
  const tried = `With --preempt: no failure in ${counted(search.schedules, "schedule")} either, ${extent}.`;
  return adding(verdict, tried);
}

/** An interrupt that a program raises is taken sooner with marks. They must not hide a failure that it has without them. */
function withoutMarks(
  verdict: Verdict,
  first: Search,
  { search, failure, account }: Searched,
  question: Question,
): Verdict {
  if (failure) return failed("Found without --preempt.", account);
  if (search.states !== undefined || verdict.outcome !== "proved") return verdict;
  return {
    ...passed(search, question),
    headline: headlineOf(first),
    coverage: [
      "With --preempt those are all. But the program raises interrupts itself.",
      "Without --preempt it has other schedules, and those were not all seen.",
    ],
    warnings: verdict.warnings,
    account: verdict.account,
  };
}

export function describeProgress({ schedules }: Search): string {
  return `${counted(schedules, "schedule")} tried; no failure so far`;
}

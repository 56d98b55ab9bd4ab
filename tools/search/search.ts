// The search, on a user's program: with fresh modules for each run, and a guard against endless loops.

import { type Note, notesOf } from "../../diagnosis/notes.ts";
import { type Account, accountOf } from "../../explorer/account.ts";
import { NotRepeatable } from "../../explorer/repeatable.ts";
import type { Starter } from "../../explorer/runs.ts";
import type { Trial } from "../../explorer/schedule.ts";
import { Search, type SearchOptions } from "../../explorer/search.ts";
import { abandonStuck } from "../../kernel/execute.ts";
import type { Simulator } from "../../machine.ts";
import type { Host } from "../host.ts";
import { runTo, STUCK_MS, slice } from "../run/guard.ts";
import { Run } from "../run/run.ts";
import { impurityOf, type ProgramSubject, textAt } from "../run/subject.ts";

export interface SearchResult {
  search: Search;
  failure?: Trial;
  /** The failure, or if there is none, the run that a warning is about. */
  shown?: Trial;
  account?: Account;
  /** Of the run that the report shows, or else of the one with no forced interrupt. */
  notes(): Note[];
}

export function searchSubject(
  subject: ProgramSubject,
  options: SearchOptions,
  isOver: (search: Search) => boolean,
  onSlice?: (search: Search) => void,
  stuckMs = STUCK_MS,
): SearchResult {
  const { host } = subject;
  const boot = { seed: options.seed };
  // A loop at the top of a file is found here, and named.
  subject.start(boot);
  const start: Starter = (mode) => {
    if (mode === "loose") return subject.start({ ...boot, cyclesPerTick: Infinity }, "quick", true);
    return mode === "marked" ? subject.start(boot, "quick", true) : subject.start(boot, mode);
  };
  const search = new Search(start, { canMark: true, ...options });

  /** Returns false if a run had to be broken off. */
  function drive(work: Generator<void>, stop: () => boolean): boolean {
    for (;;) {
      const outcome = slice(host, () => !work.next().done && !stop(), { stuckMs });
      const impurity = impurityOf(subject);
      if (impurity) throw new NotRepeatable(impurity);
      if (outcome === "stuck") return false;
      onSlice?.(search);
      if (outcome === "done") return true;
    }
  }

  try {
    const isInTime = drive(search.runs(), () => isOver(search)) && drive(search.explain(), () => false);
    const { current } = search;
    if (!isInTime && current) {
      // A run that is only slow must not count as a failure, or a score would depend on the computer.
      if (!isStuck(host, current, subject.start(boot)))
        return searchSubject(subject, options, isOver, onSlice, 10 * stuckMs);
      abandonStuck(current.machine.kernel);
      search.failure = current;
    }
  } catch (error) {
    const impurity = error instanceof NotRepeatable && impurityOf(subject);
    throw impurity ? new NotRepeatable(impurity) : error;
  }
  const { failure, timingFailure } = search;
  const shown = failure ?? timingFailure ?? search.liveness.standoff?.trial;
  const machine = subject.start(boot);
  const accountOptions = { quote: (place: string) => textAt(subject, place), isStudents: subject.isStudents };
  function notes(): Note[] {
    if (!shown) search.runPlainly(machine);
    return notesOf(machine)?.conclude() ?? [];
  }
  const account = shown && accountOf(shown, machine, accountOptions);
  return { search, failure, shown, account, notes };
}

/** Repeats a run that was broken off, timing each call instead of the whole. */
function isStuck(host: Host, { inputs, machine: { cycle } }: Trial, machine: Simulator): boolean {
  machine.replay(inputs);
  runTo(host, machine, cycle + 1);
  return machine.faults.some(({ kind }) => kind === "stuck");
}

/** The failing schedule as a run that stands at its end, to be recorded or inspected. */
export function runOf(subject: ProgramSubject, { inputs, machine }: Trial): Run {
  const run = new Run(subject, { seed: machine.kernel.options.seed }, inputs);
  run.isExplored = true;
  run.seek(machine.cycle);
  return run;
}

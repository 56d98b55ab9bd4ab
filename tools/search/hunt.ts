// The search, on a program from the disk: with fresh modules for each run, and a guard against endless loops.

import { describeFailure } from "../../explorer/report.ts";
import type { Trial } from "../../explorer/schedule.ts";
import { Search, type SearchOptions, Unrepeatable } from "../../explorer/search.ts";
import { UsageError } from "../../hosts/node/errors.ts";
import { abandonStuck } from "../../kernel/execute.ts";
import type { Simulator } from "../../machine.ts";
import { textAt } from "../inspector/source.ts";
import { Recorder } from "../recording/recorder.ts";
import { endsInTime, runTo, STUCK_MS } from "../run/guard.ts";
import { NotRepeatable, Run } from "../run/run.ts";
import { impurityOf, type ProgramSubject } from "../run/subject.ts";

const SLICE_MS = 50;

export interface Hunt {
  search: Search;
  failure?: Trial;
  report?: string;
}

export function searchSubject(
  subject: ProgramSubject,
  options: SearchOptions,
  isOver: (search: Search) => boolean,
  onSlice?: (search: Search) => void,
  patience = STUCK_MS,
): Hunt {
  const boot = { cyclesPerTick: Infinity, seed: options.seed };
  // A loop at the top of a file is found here, and named.
  subject.start(boot);
  const search = new Search((careful) => subject.start(boot, careful ? "careful" : "quick"), options);

  /** Returns false if a run had to be broken off. */
  function drive(work: Generator<void>, stop: () => boolean): boolean {
    for (let isDone = false; !isDone; onSlice?.(search)) {
      const isInTime = endsInTime(() => {
        const deadline = performance.now() + SLICE_MS;
        do isDone = Boolean(work.next().done) || stop();
        while (!isDone && performance.now() < deadline);
      }, patience);
      const impurity = impurityOf(subject);
      if (impurity) throw new NotRepeatable(impurity);
      if (!isInTime) return false;
    }
    return true;
  }

  try {
    const isInTime =
      drive(search.runs(), () => isOver(search)) && (!search.failure || drive(search.shrink(), () => false));
    const { current } = search;
    if (isInTime && !search.failure) search.checkRepeats();
    else if (!isInTime && current) {
      // A run that is only slow must not be accused, or a score would depend on the computer.
      if (!isStuck(current, subject.start(boot)))
        return searchSubject(subject, options, isOver, onSlice, 10 * patience);
      abandonStuck(current.machine.kernel);
      search.failure = current;
    }
  } catch (error) {
    throw error instanceof Unrepeatable ? new NotRepeatable(impurityOf(subject) ?? error.why) : error;
  }
  const { failure } = search;
  return {
    search,
    failure,
    report: failure && describeFailure(failure, subject.start(boot), (place) => textAt(subject, place)),
  };
}

/** Repeats a run that was broken off, timing each call instead of the whole. */
function isStuck({ inputs, machine: { cycle } }: Trial, machine: Simulator): boolean {
  machine.replay(inputs);
  runTo(machine, cycle + 1);
  return machine.faults.some(({ kind }) => kind === "stuck");
}

export function recordFailure(subject: ProgramSubject, { inputs, machine }: Trial, seed: number, path: string): void {
  const run = new Run(subject, { cyclesPerTick: Infinity, seed }, inputs);
  run.seek(machine.cycle);
  const recorder = new Recorder(path, run);
  recorder.close(1);
  if (recorder.failure) throw new UsageError(recorder.failure);
}

// The search as one function, for a test.

import { assemble } from "../boot.ts";
import { parseScript } from "../devices/tty/script.ts";
import type { MachineFault } from "../diagnosis/faults.ts";
import type { Call } from "../kernel/call.ts";
import type { Body } from "../kernel/processes.ts";
import { isWhole, show } from "../kernel/validate.ts";
import { accountOf } from "./account.ts";
import { describe } from "./report.ts";
import type { Starter } from "./runs.ts";
import { Search } from "./search.ts";
import { failed, passed } from "./verdict.ts";

const DEFAULT_SCHEDULES = 10_000;

export interface ExploreOptions {
  /** The budget. With neither, it is 10,000 schedules; unlike seconds, those are the same on any computer. */
  schedules?: number;
  seconds?: number;
  /** The most interrupts at kernel calls that one schedule may have. */
  bound?: number;
  /** Where a run that does not end is cut. */
  steps?: number;
  seed?: number;
  /** A key script, such as `<F1>hi<Enter>`. */
  keys?: string;
  /** Runs before each schedule, to reset any state that lives outside `main`. */
  setup?: () => void;
}

export interface ExploreResult {
  /** The first fault of the simplest failing schedule that was found. */
  failure: MachineFault | undefined;
  /** The verdict in words. Its first line says that it fails, that it is proved, or that the search did not finish. */
  report: string;
  schedules: number;
  /** Every schedule with up to this many interrupts was run without a failure. */
  bound: number;
}

/** A lab: its checks are run on `Solution`, which is what the student's file exports. */
export interface Lab<Solution> {
  title: string;
  /** Each name says what is expected. */
  checks: Record<string, Check<Solution>>;
}

export interface Check<Solution> extends Pick<ExploreOptions, "schedules" | "keys" | "steps"> {
  /** Runs as `main`. It passes if the program ends with no fault on every schedule; by default there is one. */
  run(solution: Solution): Call<unknown>;
  points?: number;
  /** Lets an interrupt come between any two accesses to shared memory, as `--preempt` does. */
  preempt?: boolean;
  /** What `lab hint` shows, one more each time: a nudge first, and nearly the answer last. */
  hints?: readonly string[];
}

/** Runs `main` again and again, with its interrupts at other calls, until it fails. Throws if it does not repeat itself. */
export function explore(main: Body, options: ExploreOptions = {}): ExploreResult {
  const { seconds = Infinity, seed = 1, bound = Infinity, steps, keys = "", setup } = options;
  const { schedules = seconds < Infinity ? Infinity : DEFAULT_SCHEDULES } = options;
  for (const [name, value] of Object.entries({ schedules, bound, steps })) {
    const isValid = value === undefined || value === Infinity || isWhole(value, name === "bound" ? 0 : 1);
    if (!isValid) throw new RangeError(`${name} must be a whole number, not ${show(value)}`);
  }
  if (!(seconds > 0)) throw new RangeError(`seconds must be more than 0, not ${show(seconds)}`);
  const script = parseScript(keys);
  if (typeof script === "string") throw new RangeError(script);

  const start: Starter = () => {
    setup?.();
    return assemble(main, { seed, job: "main", findsDeadlocks: true });
  };
  const question = { script, seed, bound, steps, seconds, schedules, nameOf: (name: string) => `the option ${name}` };
  const deadline = performance.now() + 1000 * seconds;
  const hasSpareTime = seconds < Infinity ? (): boolean => performance.now() < deadline + 500 * seconds : undefined;
  const search = new Search(start, { ...question, hasSpareTime });
  for (const _ of search.runs()) if (search.schedules >= schedules || performance.now() > deadline) break;
  Array.from(search.explain());
  const { failure, timingFailure } = search;
  const shown = failure ?? timingFailure;
  const account = shown && accountOf(shown, start("careful"));
  const report = describe(failure ? failed("", account) : passed(search, question, account));
  return { failure: failure?.machine.faults[0], report, schedules: search.schedules, bound: search.bound };
}

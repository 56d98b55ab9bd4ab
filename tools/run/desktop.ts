// The desktop as the subject of a run. The machine has no disk, so its shell asks the host about
// files. Each answer is an input like any other: it is kept, and given again when the run is repeated.

import type { Files } from "../../apps/shell/commands.ts";
import { desktop } from "../../apps/shell/desktop.ts";
import { assemble, type BootOptions } from "../../boot.ts";
import { UsageError } from "../../diagnosis/errors.ts";
import { Notes } from "../../diagnosis/notes.ts";
import { programOf } from "../../languages/choose.ts";
import type { Program, Sources } from "../../languages/language.ts";
import type { Simulator } from "../../machine.ts";
import type { Host } from "../host.ts";
import { STUCK_MS } from "./guard.ts";
import { locateIn, type Subject } from "./subject.ts";

export type Answer<Loaded = Program> = { names: string[] } | { program: Loaded } | { error: string };

export interface StampedAnswer<Loaded = Program> {
  cycle: number;
  answer: Answer<Loaded>;
}

export class DesktopSubject implements Subject {
  onAnswer: ((stamped: StampedAnswer) => void) | undefined;

  constructor(
    readonly host: Host,
    readonly demos: string[],
    public answers: StampedAnswer[] = [],
    /** A replay runs only what was recorded. It may look at the disk once the user has begun a new future. */
    private mayAsk = true,
  ) {}

  /** Newest first, since a file may have been edited between two runs of it. */
  get programs(): Program[] {
    return this.answers.flatMap(({ answer }) => ("program" in answer ? [answer.program] : [])).reverse();
  }

  /** A new future begins at this cycle. */
  forgetFrom(cycle: number): void {
    this.answers = this.answers.filter((stamped) => stamped.cycle < cycle);
    this.mayAsk = true;
  }

  start(options: BootOptions): Simulator {
    // Answers go by their order, not by their cycles, which another release's shell would not keep to.
    let asked = 0;
    const notes = new Notes(locateIn(this));
    const recall = (ask: () => Answer): Answer => {
      const known = this.answers[asked++];
      if (known || !this.mayAsk) return known?.answer ?? { error: "the recording does not have that file" };
      const stamped = { cycle: machine.cycle, answer: ask() };
      this.answers.push(stamped);
      this.onAnswer?.(stamped);
      return stamped.answer;
    };
    const files: Files = {
      list: (folder) => Object(recall(() => ({ names: this.host.list(folder).filter(isWorthListing) }))).names ?? [],
      load: (path) => {
        const answer = recall(() => this.compile(path));
        if (!("program" in answer)) return Object(answer).error ?? "the recording does not have that file";
        // This is inside the machine's own guard, which must not be the first to give up.
        return orMessage(() => answer.program.loadMain({ print: machine.say, timeLimit: STUCK_MS / 2, notes }));
      },
    };
    const machine = assemble(() => desktop(this.demos, files), {
      ...options,
      locate: locateIn(this),
      findsDeadlocks: true,
    });
    notes.watch(machine);
    return machine;
  }

  private compile(path: string): Answer {
    const program = programOf(this.host, forTheShell(this.host.open(path)));
    const error = orMessage(() => program.compile());
    return typeof error === "string" ? { error } : { program };
  }
}

/** The shell prints what is wrong with a file, and must print the same wherever the run is replayed. */
export function forTheShell(sources: Sources): Sources {
  return { ...sources, labelOf: (name) => name };
}

function isWorthListing(name: string): boolean {
  return /^[^.].*(\/|\.[cm]?[jt]s)$/.test(name) && name !== "node_modules/";
}

function orMessage<Result>(work: () => Result): Result | string {
  try {
    return work();
  } catch (error) {
    if (error instanceof UsageError) return error.message;
    throw error;
  }
}

// What a run is a run of: a user's program, or the desktop. Either can be started again and again.

import { readdirSync } from "node:fs";
import { resolve } from "node:path";
import type { Files } from "../../apps/shell/commands.ts";
import { desktop } from "../../apps/shell/desktop.ts";
import { assemble, type BootOptions } from "../../boot.ts";
import { UsageError } from "../../hosts/node/errors.ts";
import type { Body } from "../../kernel/processes.ts";
import type { Locate } from "../../kernel/stacks.ts";
import type { Simulator } from "../../machine.ts";
import { type Care, Loader, type Print } from "../loader/loader.ts";
import { STUCK_MS } from "./guard.ts";

export interface Subject {
  start(options: BootOptions): Simulator;
  /** The user's programs that have been loaded. */
  readonly loaders: Loader[];
  /** For one check of a lab: the names of both, as a recording in that folder gives them. */
  labFrom?(folder: string): [lab: string, check: string];
}

/** Why the subject will not do the same again, if that is known. */
export function impurityOf({ loaders }: Subject): string | undefined {
  return loaders.find((loader) => loader.impurity)?.impurity;
}

export class ProgramSubject implements Subject {
  readonly loaders: [Loader, ...Loader[]];

  constructor(file: string) {
    this.loaders = [new Loader(file)];
  }

  start(options: BootOptions, care: Care = STUCK_MS): Simulator {
    let machine: Simulator | undefined;
    let greeting = "";
    function print(text: string): void {
      if (machine) machine.say(text);
      else greeting += text;
    }
    const main = this.loadMain(print, care);
    machine = assemble(main, { job: "main", locate: locateIn(this), findsDeadlocks: true, greeting, ...options });
    return machine;
  }

  protected loadMain(print: Print, care: Care): Body {
    return this.loaders[0].load(print, care);
  }
}

function locateIn(subject: Subject): Locate {
  return (stack, body) => {
    const places = (fallback?: unknown): (string | undefined)[] =>
      subject.loaders.map((loader) => loader.locate(stack, fallback));
    return places().find(Boolean) ?? places(body).find(Boolean);
  };
}

/** What the shell was told when it looked at the disk. It is an input like any other, and is replayed. */
export type Answer = { names: string[] } | { loader: Loader } | { error: string };

export class DesktopSubject implements Subject {
  /** By cycle. */
  readonly answers = new Map<number, Answer>();
  onAnswer: ((cycle: number, answer: Answer) => void) | undefined;

  constructor(readonly demos: string[]) {}

  /** Newest first, since a file may have been edited between two runs of it. */
  get loaders(): Loader[] {
    return [...this.answers.values()].flatMap((answer) => ("loader" in answer ? [answer.loader] : [])).reverse();
  }

  start(options: BootOptions): Simulator {
    const recall = (ask: () => Answer): Answer => {
      const known = this.answers.get(machine.cycle);
      if (known) return known;
      const answer = ask();
      this.answers.set(machine.cycle, answer);
      this.onAnswer?.(machine.cycle, answer);
      return answer;
    };
    const files: Files = {
      list: (folder) => Object(recall(() => ({ names: listPrograms(folder) }))).names ?? [],
      load(path) {
        const answer = recall(() => {
          const loader = new Loader(path);
          const result = orMessage(() => ({ digest: loader.compile() }));
          return typeof result === "string" ? { error: result } : { loader };
        });
        // This is inside the machine's own guard, which must not be the first to give up.
        return "loader" in answer
          ? orMessage(() => answer.loader.load(machine.say, STUCK_MS / 2))
          : String(Object(answer).error);
      },
    };
    const machine = assemble(() => desktop(this.demos, files), {
      ...options,
      locate: locateIn(this),
      findsDeadlocks: true,
    });
    return machine;
  }
}

function orMessage<Result>(work: () => Result): Result | string {
  try {
    return work();
  } catch (error) {
    if (error instanceof UsageError) return error.message;
    throw error;
  }
}

function listPrograms(folder: string): string[] {
  try {
    const entries = readdirSync(resolve(folder), { withFileTypes: true });
    const names = entries.map((entry) => (entry.isDirectory() ? `${entry.name}/` : entry.name));
    return names.filter((name) => /^[^.].*(\/|\.[cm]?[jt]s)$/.test(name) && name !== "node_modules/");
  } catch {
    return [];
  }
}

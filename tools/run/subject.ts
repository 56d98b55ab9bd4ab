// What a run is a run of: something that can be started again and again, such as a user's program.

import { assemble, type BootOptions } from "../../boot.ts";
import { Notes } from "../../diagnosis/notes.ts";
import type { Locate } from "../../diagnosis/stacks.ts";
import type { Body } from "../../kernel/processes.ts";
import type { Care, Loader, Setting } from "../../languages/typescript/loader.ts";
import { Memory } from "../../languages/typescript/runtime/memory.ts";
import type { Simulator } from "../../machine.ts";
import type { Host } from "../host.ts";
import { STUCK_MS } from "./guard.ts";

export interface Subject {
  readonly host: Host;
  start(options: BootOptions): Simulator;
  /** The user's programs that have been loaded. */
  readonly loaders: Loader[];
  /** Where a check runs beside a submission: whether a place is in the submission. */
  isStudents?: (place: string) => boolean;
}

/** Why the subject will not do the same again, if that is known. */
export function impurityOf({ loaders }: Subject): string | undefined {
  return loaders.find((loader) => loader.impurity)?.impurity;
}

export class ProgramSubject implements Subject {
  readonly loaders: [Loader, ...Loader[]];
  readonly host: Host;
  isStudents?: (place: string) => boolean;

  /** With `preempts`, an interrupt may come between any two accesses to shared memory. */
  constructor(
    loader: Loader,
    public preempts = false,
  ) {
    this.loaders = [loader];
    this.host = loader.host;
  }

  /** `isMarked` is for the explorer, which needs marks to name states even if they are no places for interrupts. */
  start(options: BootOptions, care: Care = STUCK_MS, isMarked = false): Simulator {
    const memory = isMarked || this.preempts ? new Memory(this.preempts) : undefined;
    let machine: Simulator | undefined;
    let greeting = "";
    function print(text: string): void {
      if (machine) machine.say(text);
      else greeting += text;
    }
    const notes = care === "quick" ? undefined : new Notes(this.locate);
    const main = this.loadMain({ print, care, memory, notes });
    machine = assemble(main, {
      job: "main",
      locate: this.locate,
      findsDeadlocks: true,
      greeting,
      memory,
      ...options,
    });
    notes?.watch(machine);
    return machine;
  }

  protected locate: Locate = locateIn(this);

  protected loadMain(setting: Setting): Body {
    return this.loaders[0].load(setting);
  }
}

export function locateIn(subject: Subject): Locate {
  return (stack, body) => {
    const places = (fallback?: unknown): (string | undefined)[] =>
      subject.loaders.map((loader) => loader.locate(stack, fallback));
    return places().find(Boolean) ?? places(body).find(Boolean);
  };
}

/** The text at a place in the user's program. */
export function textAt({ loaders }: Subject, place = ""): string | undefined {
  const [, name = "", line] = /^(.*):(\d+)$/.exec(place) ?? [];
  const source = loaders.map(({ files }) => files.compiled.get(name)?.source).find(Boolean);
  return source?.split("\n")[Number(line) - 1]?.trim();
}

// What a run is a run of: something that can be started again and again, such as a user's program.

import { assemble, type BootOptions } from "../../boot.ts";
import { Notes } from "../../diagnosis/notes.ts";
import type { Locate } from "../../diagnosis/stacks.ts";
import type { Body } from "../../kernel/processes.ts";
import type { Program, Setting } from "../../languages/language.ts";
import type { Simulator } from "../../machine.ts";
import type { Host } from "../host.ts";
import { STUCK_MS } from "./guard.ts";

export interface Subject {
  readonly host: Host;
  start(options: BootOptions): Simulator;
  /** The user's programs that have been loaded. */
  readonly programs: Program[];
  /** Where a check runs beside a submission: whether a place is in the submission. */
  isStudents?: (place: string) => boolean;
}

/** Why the subject will not do the same again, if that is known. */
export function impurityOf({ programs }: Subject): string | undefined {
  return programs.find((program) => program.impurity)?.impurity;
}

/** A caller that guards against endless loops itself says `careful`; or `quick`, to do without notes and `console.log` too. */
type StartMode = "guarded" | "careful" | "quick";

export class ProgramSubject implements Subject {
  readonly programs: [Program, ...Program[]];
  isStudents?: (place: string) => boolean;

  /** With `preempts`, an interrupt may come between any two accesses to shared memory. */
  constructor(
    readonly host: Host,
    program: Program,
    public preempts = false,
  ) {
    this.programs = [program];
  }

  /** `isMarked` is for the explorer, which needs marks to name states even if they are no places for interrupts. */
  start(options: BootOptions, mode: StartMode = "guarded", isMarked = false): Simulator {
    const memory = isMarked || this.preempts ? this.programs[0].newMemory(this.preempts) : undefined;
    let machine: Simulator | undefined;
    let greeting = "";
    function print(text: string): void {
      if (machine) machine.say(text);
      else greeting += text;
    }
    const notes = mode === "quick" ? undefined : new Notes(this.locate);
    const timeLimit = mode === "guarded" ? STUCK_MS : undefined;
    const main = this.loadMain({ print: mode === "quick" ? undefined : print, timeLimit, memory, notes });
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
    return this.programs[0].loadMain(setting);
  }
}

export function locateIn(subject: Subject): Locate {
  return (stack, body) => {
    const places = (fallback?: unknown): (string | undefined)[] =>
      subject.programs.map((program) => program.locate(stack, fallback));
    return places().find(Boolean) ?? places(body).find(Boolean);
  };
}

/** The text at a place in the user's program. */
export function textAt({ programs }: Subject, place = ""): string | undefined {
  const [, name = "", line] = /^(.*):(\d+)$/.exec(place) ?? [];
  const source = programs.map(({ files }) => files.get(name)?.source).find(Boolean);
  return source?.split("\n")[Number(line) - 1]?.trim();
}

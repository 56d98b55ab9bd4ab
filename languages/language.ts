// What the tools know of a user's program, whatever language it is written in, and what a language needs of the host.

import type { Notes } from "../diagnosis/notes.ts";
import type { Locate } from "../diagnosis/stacks.ts";
import type { SharedMemory } from "../explorer/memory.ts";
import type { Body } from "../kernel/processes.ts";

/** An entry file and the files that it imports. A program is compiled once, and loaded afresh for each run. */
export interface Program {
  readonly sources: Sources;
  /** The entry file, as the user would write it. */
  readonly label: string;
  /** The files that have been read so far, by name, in the order in which they were first needed. */
  readonly files: ReadonlyMap<string, { readonly source: string }>;
  readonly imports: readonly Import[];
  /** Called when `files` or `imports` has grown. A program may ask for a file long after it has started. */
  onGrowth: (() => void) | undefined;
  /** Set once the program has used something that will differ in the next run, such as `Math.random`. */
  readonly impurity: string | undefined;
  /**
   * Whether it has its marks where recordings of formats 1 and 2 have them. A mark takes a cycle, so such a recording
   * replays only without the marks that came later: those of conversions, of replaced methods and of `yield* list`.
   */
  readonly hasOldMarks: boolean;

  /** Throws a `UsageError` that names the first mistake. Loading compiles too. */
  compile(): void;
  /** Makes the object that watches shared memory in one run. With `preempts`, an interrupt may come at each access. */
  newMemory(preempts: boolean): SharedMemory;
  /** Gives the program new global variables, and returns the body of its first process. */
  loadMain(setting: Setting): Body;
  /** The same, but returns all that the entry file exports, such as a driver for a lab's checks. */
  loadExports(setting: Setting): unknown;

  /** From a stack trace to a source position, `file:line`. */
  readonly locate: Locate;
  /** The same, but only a line of the entry file will do. */
  locateInEntry(stack: string): string | undefined;
}

/** What one run gives the program that it loads. */
export interface Setting {
  /** Where `console.log` goes. */
  print?: (text: string) => void;
  notes?: Notes;
  /** From `newMemory`. With it, the program runs with marks. */
  memory?: SharedMemory;
  /** How many milliseconds the code outside all functions may run. Without it, the caller must stop an endless loop. */
  timeLimit?: number;
}

/** An import of one of the program's own files, and the file that it led to. */
export interface Import {
  importer: string;
  specifier: string;
  name: string;
}

/** The files of one program. Each is named from the first one's folder, with `/` between the parts. */
export interface Sources {
  readonly entry: string;
  /** The file that is at exactly this place, as seen from another. */
  find(specifier: string, importer: string): string | undefined;
  /** With LF at the end of each line. Throws a `UsageError` if it cannot. */
  read(name: string): string;
  /** What a file is called in stack traces. No file of another program has the same. */
  pathOf(name: string): string;
  /** What it is called in messages. */
  labelOf(name: string): string;
  /** A package that is not ours, or `undefined` if there is none of that name. */
  requirePackage(specifier: string, importer: string): unknown;
}

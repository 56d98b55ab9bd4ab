// What the explorer needs of a language: a program's accesses to shared memory, its variables, and its state for hashing.
// languages/ fills this in. The explorer never learns how a program was compiled.

import type { Trap } from "../kernel/call.ts";
import type { Frame } from "../kernel/process.ts";
import type { MarkedMemory, Simulator } from "../machine.ts";
import type { Assumptions } from "./assumptions.ts";
import type { Hash } from "./states/hash.ts";

/** A source position. It is the same object in every run of a program. */
export interface Site {
  readonly id: number;
  /** The position as a stack trace, for `locate`. */
  readonly stack: string;
  /** For a call that reads the clock: the program does nothing with the result but print it. */
  readonly isOnlyPrinted?: boolean;
  /** For a call that prints: it is given such a result, or a counter that is only printed. See printing.ts. */
  readonly printsUnhashed?: boolean;
}

/** An access to shared memory, made into a kernel call so that an interrupt can come before it. */
export interface Mark extends Trap {
  site: Site;
  /** Which element or field it reaches, if the site alone does not tell. */
  readonly detail: unknown;
}

/** `target` is any object that stands for a variable or a block of memory. With no `field`, all of it is meant. */
export type AccessListener = (
  target: object,
  field: string | undefined,
  isWrite: boolean,
  /** A list has no fields. If the access reaches just one element, and leaves the length as it is, this says which. */
  element?: string,
  /** The very object that holds the memory. Accesses with different holders never overlap. */
  holder?: object,
) => void;

export interface Variable {
  name: string;
  value: unknown;
  /** Where it is declared. */
  site: Site | undefined;
  /** The program does nothing with it but print it, so the state hash may leave it out. See printing.ts. */
  isOnlyPrinted: boolean;
}

/** One call of one of the program's functions. */
export interface StackFrame {
  /** The statement that is under way. */
  site: Site;
  /** The function, if it has a name. That name is the `text`. */
  within: (Site & { text: string }) | undefined;
  /** The variables that it will still use, whether they are its own or captured. */
  locals: Variable[];
}

/** The memory of one run of a program that has been compiled with marks. */
export interface SharedMemory extends MarkedMemory {
  /** Those of the search, if this run is part of one. The language relies on some of them, and checks some. */
  assumptions: Assumptions | undefined;

  // Accesses

  /** How many there have been. */
  readonly accesses: number;
  onAccess: AccessListener | undefined;
  /** When an access happens: in a process's code between two marks, at a mark, or in no process, as in an invariant. */
  readonly phase: "process" | "mark" | "between";
  /** Is asked before each mark. If it says true, it has counted the cycle, and the process goes on without stopping. */
  skipsMark: ((site: Site) => boolean) | undefined;
  /** The first place in code without marks, such as a constructor, where an interrupt might have made a difference. */
  readonly unmarkedWrite: Site | undefined;
  /** A number for the target that is the same in every run. Targets that may overlap must get the same number. */
  regionOf(target: object): number;
  /** Reports a read of all that can be reached from a value, which the kernel is about to look into. */
  readAll(value: unknown): void;

  // State

  /** False if the program has state that can never be seen, such as an outside package's. */
  readonly isVisible: boolean;
  /** The first place that makes it so. */
  readonly outsideSite: Site | undefined;
  /** The global variables that have a value by now, file by file. Looking at them is not an access. */
  globals(): Variable[];
  /** The program's functions that are under way in this frame, outermost first. Looking at them is not an access. */
  callsIn(frame: Frame): StackFrame[];
  newHasher(hash: Hash): Hasher;
  /** Whether the program's own code made this object or function. */
  owns(value: unknown): boolean;
  /** Makes a function that a tool creates anew for each run count as one and the same part of the program. */
  adopt(body: object): void;
  /** Whether the program's own code is under way in this frame. */
  isRunningIn(frame: Frame): boolean;
  /** Such a frame is about to get an answer from the kernel. Code without marks may be the one to keep it. */
  noteAnswer(frame: Frame, answer: unknown): void;
}

/** Adds values to a state hash, with all that they lead to. Each method throws if it meets state that it cannot see. */
export interface Hasher {
  add(value: unknown): void;
  all(values: readonly unknown[]): void;
  /** From now on this object of the kernel's is hashed as a reference, and is not looked into. */
  skip(object: object): void;
  /** Where the program's code stands in this frame, and its local variables. */
  addFrame(frame: Frame): void;
  addGlobals(): void;
  /** In which order this object was met, or -1 if nothing that has been added leads to it. */
  numberOf(object: object): number;
}

/** Every language makes a whole `SharedMemory`. The machine, which is below the explorer, knows only a part of it. */
export function memoryOf({ memory }: Simulator): SharedMemory | undefined {
  return memory as SharedMemory | undefined;
}

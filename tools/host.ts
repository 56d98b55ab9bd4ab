// All that the tools need from the world outside the machine. Each host fills this in, and so there is
// only one inspector, one grader and one kind of recording.

import type { Observable } from "rxjs";
import type { StackFrame } from "../diagnosis/stacks.ts";
import type { TerminalEvent } from "../windows/events.ts";
import type { Size } from "../windows/surface.ts";
import type { Frame } from "../windows/viewport.ts";

export interface Host {
  // Reading source files

  /** The program that starts at this file. Nothing is read yet. */
  open(path: string): Sources;
  /** What is in a folder; the name of a folder ends in `/`. */
  list(folder: string): string[];

  // Compiling them

  /** From TypeScript, JavaScript or JSON to CommonJS, with each global of `replace` changed for its value. */
  translate(source: string, path: string, replace: Record<string, string>): Translation | BadSyntax;
  /** Makes a function with this body. In a stack trace, its lines are those of `path`. */
  define(code: string, parameters: string[], path: string): ((...args: unknown[]) => void) | BadSyntax;
  /** A `console` for a program, which prints nowhere but here. */
  makeConsole(print: (text: string) => void): object;
  /** Where a frame of our own code stands in our source, if that has been bundled. */
  unbundle(frame: StackFrame): StackFrame;

  // Stopping a loop that never ends

  /** Says whether `work` ended by itself, or had to be broken off after `ms`. */
  endsInTime(work: () => void, ms: number): boolean;
  /** For a host that cannot break in from outside. Each loop of a program calls it, and it may throw `BREAK_OFF`. */
  checkTime?: () => void;

  // Keeping time

  /** Milliseconds since any fixed moment. */
  now(): number;
  /** Milliseconds since local midnight. */
  timeOfDay(): number;
  /** Fires once, after `ms`; or for 0, as soon as keys and frames have had their turn. */
  after(ms: number): Observable<unknown>;

  // Showing a frame

  /** How many cells the display has, or will have once it is open. */
  size(): Size;
  openDisplay(look: { ascii: boolean }): Display;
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

export interface Translation {
  code: string;
  /** A source map, as JSON. */
  map: string;
}

/** The line and the column count from 1. */
export interface BadSyntax {
  problem: string;
  line: number;
  column: number;
}

export interface Display {
  readonly events: Observable<TerminalEvent>;
  readonly resizes: Observable<unknown>;
  /** Something outside has asked for the end, with this exit status. */
  readonly ends: Observable<number>;
  draw(frame: Frame): void;
  bell(): void;
  /** Gives the display back, and stops until the user returns. */
  suspend?(): void;
  close(): void;
  /** Calls back when all that was drawn has been taken. A stalled display may never do so. */
  whenDrained(callback: () => void): void;
}

// All that the tools need from the world outside the machine. Each host fills this in, and so there is
// only one inspector, one grader and one kind of recording.

import type { Observable } from "rxjs";
import type { StackFrame } from "../diagnosis/stacks.ts";
import type { LanguageHost } from "../languages/host.ts";
import type { Sources } from "../languages/language.ts";
import type { TerminalEvent } from "../windows/events.ts";
import type { Size } from "../windows/surface.ts";
import type { Frame } from "../windows/viewport.ts";

export interface Host extends LanguageHost {
  // Reading source files

  /** The program that starts at this file. Nothing is read yet. */
  open(path: string): Sources;
  /** What is in a folder; the name of a folder ends in `/`. */
  list(folder: string): string[];
  /** Where a frame of our own code stands in our source, if that has been bundled. */
  unbundle(frame: StackFrame): StackFrame;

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

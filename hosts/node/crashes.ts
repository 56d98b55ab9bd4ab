// An error that nothing catches. A program's own comes from outside the machine: from a timer or a promise.

import { inspect } from "node:util";
import type { Subject } from "../../tools/run/subject.ts";
import { complain } from "./errors.ts";

let running: Subject | undefined;

/** A stack trace has the lines of the compiled code. The files of `subject` know the user's. */
export function locateCrashesIn(subject: Subject): Subject {
  running = subject;
  return subject;
}

export function crash(error: unknown): void {
  // A program with a handler of its own means to go on.
  if (process.listenerCount("uncaughtException") > 1) return;
  const stack = String(Object(error).stack);
  const where = running?.programs.map((program) => program.locate(stack)).find(Boolean);
  // The terminal is given back at the exit. What was printed before that would vanish with our screen.
  process.once("exit", () => complain(where ? `${where}, outside the machine: ${error}` : inspect(error)));
  process.exit(1);
}

// Puts what has gone wrong with a process into words.

import { isCall, Trap } from "../kernel/call.ts";
import type { Fault } from "../kernel/observer.ts";
import { type Frame, NULL_PID, type Process } from "../kernel/process.ts";
import { show, showError } from "../kernel/validate.ts";
import { FAILING_THAT, type Locate } from "./stacks.ts";

export interface Mistake {
  kind: "exception" | "mistake" | "invariant" | "stuck" | "deadlock" | "livelock" | "starvation";
  message: string;
  /** A stack trace that shows where, if there is one. */
  stack: string | undefined;
}

/** A fault as the user is told of it. */
export interface MachineFault {
  kind: Mistake["kind"];
  pid: number;
  process: string;
  message: string;
  /** `file:line`, if it is known. */
  where: string | undefined;
  /** All of the above, as the console shows it. */
  text: string;
}

/** Counts a mistake against the program, and shows it. */
export type Report = (process: Process, mistake: Mistake) => void;

export function locateMistake(process: Process, { kind, message, stack }: Mistake, locate: Locate): MachineFault {
  const { pid, name } = process;
  const where = locate(stack ?? "", process.body);
  const text = kind === "deadlock" || kind === "livelock" ? message : `${nameAndPlace(process, where)}: ${message}`;
  return { kind, pid, process: name, message, where, text };
}

export function nameAndPlace({ name, pid, isHandler }: Process, where: string | undefined): string {
  // A chip may fail while the machine is idle. The null process is not to blame for that.
  if (pid === NULL_PID && !isHandler && where) return where;
  return `${name}${pid > 0 ? ` (pid ${pid})` : ""}${where ? ` at ${where}` : ""}`;
}

export function explainFault(process: Process, fault: Fault): Mistake {
  switch (fault.code) {
    case "exception":
      return explainError(process, fault.error);
    case "stray yield":
      return explainYield(process, fault.value);
    case "missing yield": {
      const { name, site } = fault.call;
      const message = `${name}() does nothing without yield*: write yield* ${name}(...)`;
      return { kind: "mistake", message, stack: site?.stack };
    }
    case "not a generator": {
      const message = notAGenerator(process, fault.frame, fault.isAsync);
      return { kind: "mistake", message, stack: fault.call?.site?.stack };
    }
    case "stuck": {
      const message = "ran for too long without a kernel call, so nothing else could run; a loop needs a yield*";
      return { kind: "stuck", message, stack: process.lastSite?.stack };
    }
  }
}

export function explainError(process: Process, error: unknown): Mistake {
  const stack = `${error instanceof Error ? error.stack : ""}${FAILING_THAT}${process.lastSite?.stack}`;
  return { kind: "exception", message: showError(error), stack };
}

function explainYield(process: Process, value: unknown): Mistake {
  const call = value instanceof Trap ? value : undefined;
  const message = isCall(value)
    ? `yield needs a star: write yield* ${call?.name ?? "name"}(...)`
    : `yield of ${show(value)}: a process may only yield* a kernel call`;
  return { kind: "mistake", message, stack: (call?.site ?? process.lastSite)?.stack };
}

function notAGenerator(process: Process, { driverCall }: Frame, isAsync: boolean): string {
  const what = driverCall
    ? `the ${driverCall.entry} entry of ${driverCall.device.name}`
    : `the body of ${process.name}`;
  return isAsync
    ? `${what} is async, not a generator: write function* for async function, and yield* for await`
    : `${what} is not a generator: write function* for function, and yield* before each kernel call`;
}

// What can go wrong with a program, put into words.

import { type Call, isCall, Trap, trap, WHERE } from "../kernel/call.ts";
import { OK, type Status } from "../kernel/constants.ts";
import type { Kernel } from "../kernel/kernel.ts";
import { type Frame, NULL_PID, type Process } from "../kernel/process.ts";
import { reject, show } from "../kernel/validate.ts";
import { FAILING_THAT, type Locate } from "./stacks.ts";

export interface Mistake {
  kind: "exception" | "mistake" | "invariant" | "stuck" | "deadlock" | "livelock";
  message: string;
  /** A stack trace that shows where, if there is one. */
  stack: string | undefined;
}

export interface Fault extends Mistake {
  process: Process;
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

export interface Invariant {
  name: string;
  holds: () => unknown;
  /** Where it was registered. Putting that into words is slow, so it waits until it is needed. */
  sites: (Error | undefined)[];
}

/** A host that cannot break into an endless loop from outside throws this from inside. Only that host may catch it. */
export const BREAK_OFF = Symbol("the time is up");

export function reportFault(kernel: Kernel, process: Process, mistake: Mistake): void {
  kernel.options.report({ ...mistake, process });
}

export function describeFault({ kind, message, stack, process }: Fault, locate: Locate): MachineFault {
  const { pid, name } = process;
  const where = locate(stack ?? "", process.body);
  const text = kind === "deadlock" || kind === "livelock" ? message : `${nameAndPlace(process, where)}: ${message}`;
  return { kind, pid, process: name, message, where, text };
}

export function nameAndPlace({ name, pid, isHandler }: Process, where: string | undefined): string {
  // What a chip does while the machine is idle is nobody's doing.
  if (pid === NULL_PID && !isHandler && where) return where;
  return `${name}${pid > 0 ? ` (pid ${pid})` : ""}${where ? ` at ${where}` : ""}`;
}

export function describeError(error: unknown, process: Process): Mistake {
  if (error === BREAK_OFF) throw error;
  const isError = error instanceof Error;
  const message = isError ? `${error.name}: ${error.message}` : `threw ${show(error, 200)}`;
  return {
    kind: "exception",
    message,
    stack: `${isError ? error.stack : ""}${FAILING_THAT}${process.lastSite?.stack}`,
  };
}

export function strayYield(value: unknown, process: Process): Mistake {
  const call = value instanceof Trap ? value : undefined;
  const message = isCall(value)
    ? `yield needs a star: write yield* ${call?.name ?? "name"}(...)`
    : `yield of ${show(value)}: a process may only yield* a kernel call`;
  return { kind: "mistake", message, stack: (call?.site ?? process.lastSite)?.stack };
}

export function notAGenerator(process: Process, frame: Frame, isAsync: boolean, call?: Trap): Mistake {
  const what = frame.driverCall
    ? `the ${frame.driverCall.entry} entry of ${frame.driverCall.device.name}`
    : `the body of ${process.name}`;
  const message = isAsync
    ? `${what} is async, not a generator: write function* for async function, and yield* for await`
    : `${what} is not a generator: write function* for function, and yield* before each kernel call`;
  return { kind: "mistake", message, stack: call?.site?.stack };
}

/** Asks each of a process's top frames where it is, innermost first. It must not be running just now. */
function sitesOf(process: Process, depth = Infinity): (Error | undefined)[] {
  const frames = process.frames.slice(-depth).reverse();
  return frames.map(({ call, resume, iterator }) =>
    call && resume === "next" ? (iterator?.next(WHERE).value as Error) : undefined,
  );
}

const textOf = (sites: (Error | undefined)[]): string => sites.map((site) => site?.stack ?? "").join("\n");

/** The stack of a process that is not running just now, for so many frames. Changes nothing. */
export function stackOf(process: Process, depth = Infinity): string {
  return textOf(sitesOf(process, depth));
}

/**
 * Registers something that must always be true. `holds` is asked after every kernel call, except
 * while interrupts are disabled; the first time that it returns false or throws, the program fails.
 */
export function invariant(name: string, holds: () => unknown): Call<Status> {
  return trap("invariant", [name], (kernel, caller) => {
    if (typeof holds !== "function") reject("invariant takes a name and a function");
    kernel.invariants.push({ name: String(name), holds, sites: sitesOf(caller) });
    return OK;
  });
}

/** `process` has just had its turn. */
export function checkInvariants(kernel: Kernel, process: Process): void {
  if (!process.interruptsEnabled && process.state === "current") return;
  for (const entry of kernel.invariants) {
    let detail = "";
    try {
      const result = entry.holds();
      // A function of assertions returns nothing when all is well.
      if (result || result === undefined) continue;
    } catch (error) {
      detail = ` (${describeError(error, process).message})`;
    }
    kernel.invariants = kernel.invariants.filter((other) => other !== entry);
    const message = `broken invariant: ${entry.name}${detail}`;
    reportFault(kernel, process, { kind: "invariant", message, stack: textOf(entry.sites) });
  }
}

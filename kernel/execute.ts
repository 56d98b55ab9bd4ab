// Runs a process's own code, from one kernel call to the next, and ends it.

import { BREAK_OFF, isCall, Trap, takeUnclaimed } from "./call.ts";
import { OK, SYSERR } from "./constants.ts";
import { leaveJob } from "./jobs.ts";
import type { Kernel } from "./kernel.ts";
import type { Fault } from "./observer.ts";
import { Frame, type Process } from "./process.ts";
import { unwind } from "./unwind.ts";

type Step = IteratorResult<unknown, unknown>;

/** Runs the current process until it has a pending call. Returns false if it ends instead. */
export function runToNextCall(kernel: Kernel, process: Process): boolean {
  for (let frame = process.frames.at(-1); frame; frame = process.frames.at(-1)) {
    let step: Step | undefined;
    let thrown: unknown;
    kernel.observer.resuming?.(process, frame);
    takeUnclaimed();
    try {
      step = resume(kernel, process, frame);
    } catch (error) {
      if (error === BREAK_OFF) throw error;
      thrown = error;
    }
    kernel.observer.paused?.();
    const fault = findFault(process, frame, step, takeUnclaimed());
    if (fault) {
      kernel.observer.faulted?.(process, fault);
      markForUnwinding(process);
    } else if (!step) {
      passException(kernel, process, thrown);
    } else if (step.done) {
      popFrame(process, step.value);
    } else {
      const call = step.value as Trap;
      (process.frames.at(-1) as Frame).call = process.pending = call;
      process.lastSite = call.site ?? process.lastSite;
      return true;
    }
  }
  exit(kernel, process);
  return false;
}

function resume(kernel: Kernel, process: Process, frame: Frame): Step {
  const { call, iterator, resume: how } = frame;
  const { startBody } = kernel.options;
  frame.call = undefined;
  frame.resume = "next";
  if (how === "return") return iterator ? runFinally(process, frame, iterator) : { done: true, value: SYSERR };
  if (!iterator) return start(frame, startBody && !frame.driverCall ? startBody(process) : frame.start());
  if (how === "throw") return iterator.throw?.(process.answer) as Step;

  process.claimed = undefined;
  const result = call?.collect ? call.collect(kernel, process) : process.answer;
  if (call) kernel.observer.returning?.(process, call, result);
  return iterator.next(result);
}

function start(frame: Frame, made: unknown): Step {
  // An async function is a mistake that is reported; its promise must not take the host down too.
  if (made instanceof Promise) made.catch(() => {});
  if (!isCall(made)) return { done: true, value: made };
  frame.iterator = made[Symbol.iterator]();
  return frame.iterator.next();
}

/** Each generator that has `finally` blocks still to run becomes a frame of its own. */
function runFinally(process: Process, frame: Frame, iterator: Iterator<unknown>): Step {
  const { step, unfinished } = unwind(iterator);
  let outer = frame;
  for (const generator of unfinished.slice(1)) {
    outer.resume = "return";
    outer = new Frame(frame.start);
    outer.iterator = generator;
    process.frames.push(outer);
  }
  return step;
}

/** JavaScript lets a program misuse `yield` in silence, so the kernel looks at what each step has left. */
function findFault(process: Process, frame: Frame, step: Step | undefined, call: Trap | undefined): Fault | undefined {
  if (step && !step.done && (step.value === call || !(step.value instanceof Trap)))
    return { code: "stray yield", value: step.value };
  if (step && !frame.iterator && !process.dying) {
    // A driver's entry that needs no kernel call may be a plain function; a process's body may not.
    const isAsync = step.value instanceof Promise || Symbol.asyncIterator in Object(step.value);
    if (isAsync || !frame.driverCall) return { code: "not a generator", frame, isAsync, call };
  }
  return call && { code: "missing yield", call };
}

function popFrame(process: Process, result: unknown): void {
  const driverCall = process.frames.pop()?.driverCall;
  process.answer = result ?? OK;
  if (!driverCall) return;
  process.interruptsEnabled = driverCall.interruptsWereEnabled;
  if (result === SYSERR || process.frames.at(-1)?.resume === "return") {
    driverCall.abandon?.();
    return;
  }
  // A failure that the driver dealt with is none of its caller's business.
  process.reason = driverCall.earlierReason;
  if (driverCall.finish) process.answer = driverCall.finish(result);
}

/** Hands an exception to the frame below, or reports it if there is none that could catch it. */
function passException(kernel: Kernel, process: Process, error: unknown): void {
  popFrame(process, SYSERR);
  const below = process.frames.at(-1);
  if (below?.resume === "next") {
    below.resume = "throw";
    process.answer = error;
  } else {
    kernel.observer.faulted?.(process, { code: "exception", error });
  }
}

/** When the process next runs, it runs its `finally` blocks and ends. */
export function markForUnwinding(process: Process): void {
  process.dying = true;
  process.pending = undefined;
  for (const frame of process.frames) frame.resume = "return";
}

/** Ends the current process after the host has broken into its endless loop. */
export function abandonStuck(kernel: Kernel): void {
  const process = kernel.scheduler.current;
  kernel.observer.paused?.();
  kernel.observer.faulted?.(process, { code: "stuck" });
  kernel.clock.count();
  if (process === kernel.scheduler.idle) return;
  markForUnwinding(process);
  // The generator that was cut off can never be resumed, not even for its `finally` blocks.
  const top = process.frames.at(-1);
  if (top) top.iterator = undefined;
}

/** Ends the current process. */
function exit(kernel: Kernel, process: Process): void {
  process.state = "dead";
  kernel.processes.delete(process.pid);
  kernel.observer.exited?.(process);
  if (!process.isServer) {
    kernel.programProcesses--;
    leaveJob(kernel, process);
  }
  kernel.scheduler.leave("exit");
}

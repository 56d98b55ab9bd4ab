// How a process calls the kernel. `yield* wait(sem)` yields one Trap, as a real process would
// execute a trap instruction. The kernel carries it out and resumes the process with the result.

import type { CallName } from "./effects.ts";
import type { Kernel } from "./kernel.ts";
import type { Process } from "./process.ts";

/** Something to `yield*`: a kernel call, or a generator that makes some. */
export interface Call<Result = void> {
  [Symbol.iterator](): Iterator<Trap, Result, unknown>;
}

type Action = (kernel: Kernel, caller: Process) => unknown;

/** Resuming a process with this asks where it is. It answers with a stack, and stays there. */
export const WHERE = Symbol("where");

/** A host that cannot break into an endless loop from outside throws this from inside. Only that host may catch it. */
export const BREAK_OFF = Symbol("the time is up");

// A call without `yield*` does nothing, so only its creation can give it away. The kernel empties
// this before it resumes a process and reads it straight after: nothing passes between machines.
let unclaimed: Trap | undefined;

/** Returns the first call that was made without `yield*` since the last time of asking. */
export function takeUnclaimed(): Trap | undefined {
  const found = unclaimed;
  unclaimed = undefined;
  return found;
}

export function leaveUnclaimed(call: Trap | undefined): void {
  unclaimed = call;
}

export class Trap {
  /** The source position of the call, if the program's language has put it here. */
  site: { stack?: string } | undefined = undefined;
  private yielded = false;

  constructor(
    readonly name: CallName,
    readonly args: readonly unknown[],
    readonly action: Action,
    /** Gives the result when the caller runs again, for a call that cannot know it sooner. */
    readonly collect?: Action,
  ) {
    unclaimed ??= this;
  }

  /** Only a mark has this. It gives the arguments for the trace, which are not known until the call has been made. */
  describe?(): string[];

  [Symbol.iterator](): this {
    if (unclaimed === this) unclaimed = undefined;
    this.yielded = false;
    return this;
  }

  next(answer?: unknown): IteratorResult<Trap | Error, unknown> {
    if (answer === WHERE) return { done: false, value: new Error() };
    if (this.yielded) return { done: true, value: answer };
    this.yielded = true;
    return { done: false, value: this };
  }

  /** An exception in a driver comes out of the call that entered it. */
  throw(error: unknown): never {
    throw error;
  }
}

/** Makes a kernel call. `name` and `args` are for traces; `action` runs inside the kernel. */
export function trap<Result>(
  name: CallName,
  args: readonly unknown[],
  action: (kernel: Kernel, caller: Process) => Result,
  collect?: Action,
): Call<Result> {
  return new Trap(name, args, action, collect) as Call<Result>;
}

/** The kind of a built-in object, such as `Generator` or `GeneratorFunction`. */
export function tagOf(value: unknown): unknown {
  return (value as { [Symbol.toStringTag]?: unknown } | undefined)?.[Symbol.toStringTag];
}

export function isCall(value: unknown): value is Call<unknown> {
  return value instanceof Trap || tagOf(value) === "Generator";
}

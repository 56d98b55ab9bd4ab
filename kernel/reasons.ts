// Why a call fails. The caller gets `SYSERR`, `reason` gives it a sentence, and the observer gets a code.

import { type Call, trap } from "./call.ts";
import { SYSERR } from "./constants.ts";
import type { Entry } from "./devtab.ts";
import type { Kernel } from "./kernel.ts";
import type { Process } from "./process.ts";
import { isWhole, show } from "./validate.ts";

/** A call that could never be right. */
export const MISUSES = [
  ...["bad argument", "too few arguments", "not allowed", "handler would block", "rejected by driver"],
  ...["no process", "no semaphore", "no device", "no job", "no entry", "no handler"],
] as const;

/** The others are failures that a right program may meet, such as a window that has been closed. */
export type ReasonCode = (typeof MISUSES)[number] | "gone" | "no room" | "in use" | "wrong state" | "device failed";

export class Refusal {
  constructor(
    readonly code: ReasonCode,
    readonly text: string,
    /** The entry or handler that the driver lacks, if that is the reason. */
    readonly entry?: Entry,
  ) {}
}

/** Ends the kernel call that is under way. */
export function refuse(code: ReasonCode, text: string, entry?: Entry): never {
  throw new Refusal(code, text, entry);
}

/** Gives a failed call its result. A call that often fails returns this directly, for that is quicker than `refuse`. */
export function failure(kernel: Kernel, caller: Process, refusal: Refusal): typeof SYSERR {
  caller.reason = refusal.text;
  kernel.observer.refused?.(caller, refusal);
  return SYSERR;
}

/** Ids are given out from `first` and never reused, so an id below `next` was right once. */
export function refuseId(what: "process" | "semaphore" | "job", id: unknown, first: number, next: number): never {
  return refuse(isWhole(id, first, next - 1) ? "gone" : `no ${what}`, `there is no ${what} ${show(id)}`);
}

/** Refuses the call unless `value` is a whole number in the range. */
export function requireWhole(what: string, value: unknown, min = 0, max?: number): void {
  if (isWhole(value, min, max)) return;
  const range = max === undefined ? `${min} or more` : `from ${min} to ${max}`;
  refuse("bad argument", `${what} must be a whole number ${range}, not ${show(value)}`);
}

/** Returns `SYSERR` and leaves `why` for `reason`. A driver fails with `return yield* fail(why)`. */
export function fail(why: string): Call<typeof SYSERR> {
  return trap("fail", [why], (kernel, caller) => failure(kernel, caller, new Refusal("device failed", String(why))));
}

/** `fail`, for an argument that could never be right. The user gets a note. */
export function invalid(why: string): Call<typeof SYSERR> {
  return trap("fail", [why], () => refuse("rejected by driver", why));
}

/** Says in words why this process's last failed call returned `SYSERR`. */
export function reason(): Call<string> {
  return trap("reason", [], (_, caller) => caller.reason);
}

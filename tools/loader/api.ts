// What a user's program gets for `import ... from "xinuwin"`: this running copy, wherever the file is.

import * as xinuwin from "../../index.ts";
import type { Trap } from "../../kernel/call.ts";
import * as calls from "../../kernel/calls.ts";

/** A call without `yield*` is found only afterwards, so each call notes at once where it was made. */
function withSite(call: (...args: unknown[]) => Trap): (...args: unknown[]) => Trap {
  return function noted(...args) {
    const trap = call(...args);
    const limit = Error.stackTraceLimit;
    Error.stackTraceLimit = 1;
    trap.site = {};
    Error.captureStackTrace(trap.site, noted);
    Error.stackTraceLimit = limit;
    return trap;
  };
}

export const API: Record<string, unknown> = { ...xinuwin };

for (const [name, value] of Object.entries(calls)) {
  const isKernelCall = typeof value === "function" && /^[a-z]/.test(name);
  if (isKernelCall) API[name] = withSite(value as (...args: unknown[]) => Trap);
}

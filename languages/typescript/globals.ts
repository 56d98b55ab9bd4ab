// The object that a compiled file knows as `__xinuwin`. It has the stand-ins for globals such as `console` and `Date`,
// and the functions that the rewriter's code calls.

import type { Notes } from "../../diagnosis/notes.ts";
import * as xinuwin from "../../index.ts";
import { Trap } from "../../kernel/call.ts";
import { generatorsOf, type Origin, type ResultUse } from "./notes/generators.ts";
import { TIMERS, watchTimer } from "./notes/timers.ts";
import { addConsole } from "./runtime/builtins.ts";

/** What a program gets for `import ... from "xinuwin"`: this running copy, wherever the file is. */
export const API = { ...xinuwin };

/** The name of a timer's stand-in. */
const keyOfTimer = (name: string): string => name.replace(".", "_");

/** What the translator puts in place of these globals. `console` must not write on the terminal, and the others differ in each run. */
export const REPLACED_GLOBALS: Record<string, string> = {
  console: "__xinuwin.console",
  Date: "__xinuwin.Date",
  "Math.random": "__xinuwin.random",
  "performance.now": "__xinuwin.now",
  ...Object.fromEntries(
    TIMERS.flatMap((name) => [name, `globalThis.${name}`].map((each) => [each, `__xinuwin.${keyOfTimer(name)}`])),
  ),
};

/** `Date`, `Math.random` and `performance.now` work as ever, but `onUse` is told, for no run can repeat them. */
export function watchGlobals(onUse: (what: string, stack: string) => void): object {
  let isTold = false;
  function noted<Result>(what: string, result: Result): Result {
    if (!isTold) onUse(what, new Error().stack ?? "");
    isTold = true;
    return result;
  }
  const now = (): number => noted("Date.now", Date.now());
  const imported = new Map<unknown, unknown>();
  return {
    importOnce(convert: (exports: unknown) => unknown, exports: unknown): unknown {
      // `convert` makes a getter for each name, in case its value changes. Ours never change, and plain fields are faster.
      if (!imported.has(exports)) imported.set(exports, exports === API ? { default: API, ...API } : convert(exports));
      return imported.get(exports);
    },
    /** Tells a kernel call where it was made. */
    at(site: Trap["site"], made: unknown): unknown {
      if (made instanceof Trap) made.site ??= site;
      return made;
    },
    random: () => noted("Math.random", Math.random()),
    now: () => noted("performance.now", performance.now()),
    Date: new Proxy(Date, {
      apply: () => noted("Date", Date()),
      construct: (real, args, target) =>
        args.length > 0 ? Reflect.construct(real, args, target) : noted("Date", Reflect.construct(real, [], target)),
      get: (real, key) => (key === "now" ? now : Reflect.get(real, key)),
    }),
  };
}

/** Adds what belongs to one run: the hooks for its notes, and a `console`, for the real one would wreck the screen. */
export function forOneRun(globals: object, makeConsole: () => object, notes?: Notes): object {
  const generators = notes && generatorsOf(notes);
  let made: object | undefined;
  function get(): object {
    made ??= addConsole(makeConsole());
    return made;
  }
  const run = Object.assign(Object.create(globals, { console: { get } }), {
    made(origin: Origin, value: unknown, use: ResultUse): unknown {
      if (typeof value === "object" && value !== null) generators?.made(origin, value, use);
      return value;
    },
    given(origin: Origin, fn: unknown): unknown {
      generators?.given(origin, fn);
      return fn;
    },
  });
  for (const name of TIMERS) {
    const real = name.split(".").reduce<unknown>((owner, key) => owner && Reflect.get(owner, key), globalThis);
    run[keyOfTimer(name)] = watchTimer(name, typeof real === "function" ? real : undefined, notes);
  }
  return run;
}

export interface NodeModule {
  createRequire(from: unknown): object;
}

/** Node's `module`, but `createRequire(import.meta.url)` gives our `require`, so that a recording holds the files that it loads. */
export function withOwnRequire(module: NodeModule, path: string, require: (specifier: string) => unknown): object {
  function createRequire(from: unknown): unknown {
    const real = module.createRequire(from);
    const isOwn = decodeURIComponent(String(from)).endsWith(path.replaceAll("\\", "/"));
    return isOwn ? Object.assign((specifier: string) => require(specifier), real) : real;
  }
  return { ...module, createRequire };
}

// The globals that a loaded program gets in place of the real ones.

import type { Notes } from "../../diagnosis/notes.ts";
import * as xinuwin from "../../index.ts";
import { Trap } from "../../kernel/call.ts";
import { type Fate, generatorsOf, type Origin } from "./notes/generators.ts";
import { TIMERS, watchTimer } from "./notes/timers.ts";

/** What a program gets for `import ... from "xinuwin"`: this running copy, wherever the file is. */
export const API = { ...xinuwin };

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
    importOnce(convert: (...args: unknown[]) => unknown, exports: unknown, ...rest: unknown[]): unknown {
      // The copy has a getter for each name, in case it changes. Ours never do, and are used at every call.
      if (!imported.has(exports))
        imported.set(exports, exports === API ? { default: API, ...API } : convert(exports, ...rest));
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
    made ??= makeConsole();
    return made;
  }
  const run = Object.assign(Object.create(globals, { console: { get } }), {
    made(origin: Origin, value: unknown, fate: Fate): unknown {
      if (typeof value === "object" && value !== null) generators?.made(origin, value, fate);
      return value;
    },
    given(origin: Origin, fn: unknown): unknown {
      generators?.given(origin, fn);
      return fn;
    },
  });
  for (const name of TIMERS) {
    const real = name.split(".").reduce((owner, key) => Object(owner)[key], globalThis);
    run[name.replace(".", "_")] = watchTimer(name, typeof real === "function" ? real : undefined, notes);
  }
  return run;
}

/** Node's `module`, but `createRequire(import.meta.url)` gives the loader's own: what it loads must be recorded too. */
export function withOwnRequire(module: unknown, path: string, require: (specifier: string) => unknown): object {
  function createRequire(from: unknown): unknown {
    const real = Object(module).createRequire(from);
    const isOwn = decodeURIComponent(String(from)).endsWith(path.replaceAll("\\", "/"));
    return isOwn ? Object.assign((specifier: string) => require(specifier), real) : real;
  }
  return { ...Object(module), createRequire };
}

// Function calls in marked code. A function of the program's has marks of its own, so the call just enters it.
// A built-in has none. It is one step, with any callback that it runs, and foreign.ts reports what it reads and writes.

import { type Call, Trap } from "../../../kernel/call.ts";
import { has } from "../../../kernel/effects.ts";
import { effectOf, isConstant, isObject, makesCode, READS_ALL } from "./builtins.ts";
import { runForeign } from "./foreign.ts";
import { kernelCalls } from "./kernel-calls.ts";
import { done } from "./mark.ts";
import type { Memory } from "./memory.ts";
import type { Closure, Registry } from "./registry.ts";
import type { Site } from "./site.ts";
import { noteAll } from "./wholes.ts";

type Fn = (...args: unknown[]) => unknown;

/**
 * A plain function cannot stop at a mark, so the rewriter moves its code into a generator, the function's twin.
 * A caller that can stop asks for the twin, and gets this. Any other caller runs the twin to its end at once.
 */
export class Twin {
  /** `reusable` is the generator function that has made `op`, if that will do for every later call too. */
  constructor(
    readonly op: Call<unknown>,
    readonly reusable: Closure["twin"],
  ) {}
}

const KERNEL_CALLS = new Set<unknown>(Object.values(kernelCalls));
const GENERATOR_FUNCTION = Object.getPrototypeOf(function* () {});

export function isPlainFunction(registry: Registry, fn: unknown): boolean {
  return registry.isOwn(fn) && Object.getPrototypeOf(fn) === Function.prototype;
}

export function call(memory: Memory, site: Site, fn: unknown, self: unknown, args: unknown[]): Call<unknown> {
  if (typeof fn !== "function") throw new TypeError(`${site.text} is not a function`);
  if (KERNEL_CALLS.has(fn)) return done(makeTrap(memory, site, fn as Fn, args));
  const closure = memory.closures.get(fn);
  if (closure?.bound) {
    const [target, boundSelf, ...first] = closure.bound;
    return call(memory, site, target, boundSelf, [...first, ...args]);
  }
  const kind: unknown = Object.getPrototypeOf(fn);
  if (kind === GENERATOR_FUNCTION) {
    // A package's generator goes on whenever it is resumed, and nothing reports what it does then.
    if (!closure && !isConstant(fn)) memory.noteUnmarked(site);
    return done(makeGenerator(memory, fn as Fn, self, args));
  }
  if (closure?.twin) return Reflect.apply(closure.twin, self, args);
  if (closure) {
    memory.wantsTwin = kind === Function.prototype;
    const result = memory.atomically(() => Reflect.apply(fn, self, args));
    if (!(result instanceof Twin)) return done(result);
    closure.twin = result.reusable;
    return result.op;
  }
  // Nothing would tell us the target of such a proxy.
  if (fn === Proxy.revocable) memory.noteUnmarked(site);
  if (typeof self === "function") {
    const [that, ...rest] = args;
    if (fn === Function.prototype.call) return call(memory, site, self, that, rest);
    if (fn === Function.prototype.apply) return call(memory, site, self, that, Array.from((rest[0] ?? []) as []));
    if (fn === Function.prototype.bind) return done(bind(memory, self as Fn, that, rest));
  }
  return callForeign(memory, site, fn as Fn, self, args);
}

function makeTrap(memory: Memory, site: Site, fn: Fn, args: unknown[]): unknown {
  const trap = fn(...args);
  if (!(trap instanceof Trap)) return trap;
  trap.site = site;
  if (has(trap, "keeps its arguments")) memory.origins.set(trap, { call: args, use: "none" });
  return trap;
}

function makeGenerator(memory: Memory, fn: Fn, self: unknown, args: unknown[]): object {
  const before = memory.accesses;
  const generator = memory.atomically(() => Reflect.apply(fn, self, args)) as object;
  memory.noteMade(generator, [fn, self, ...args], memory.accesses > before);
  return generator;
}

function bind(memory: Memory, target: Fn, self: unknown, args: unknown[]): Fn {
  const fn = target.bind(self, ...args);
  memory.closures.set(fn, { code: 0, captured: () => [target, self, ...args], bound: [target, self, ...args] });
  return fn;
}

function callForeign(memory: Memory, site: Site, fn: Fn, self: unknown, args: unknown[]): Call<unknown> {
  function run(): unknown {
    try {
      return Reflect.apply(fn, self, args);
    } catch (error) {
      throw withoutOurSource(error);
    }
  }
  const isPure = !memory.usesOutside && (site.isStatic || !isObject(self)) && !args.some(isObject);
  if (isPure && effectOf(fn) === READS_ALL) return done(run());
  const act = (): unknown => runForeign(memory, { site, fn, self, args, run });
  return isPure ? done(memory.unmarked(site, act)) : memory.step("calls", site, args, act);
}

/** Node's `assert(x)` quotes the line that called it. That is a line of this file, so the quotation must go. */
function withoutOurSource(error: unknown): unknown {
  const failure = error as (Error & { generatedMessage?: boolean; actual?: unknown }) | undefined;
  if (failure?.generatedMessage && String(failure.message).startsWith("The expression evaluated"))
    failure.message = `${failure.actual === "" ? "''" : failure.actual} == true`;
  return error;
}

/** A constructor cannot yield, so it is one step. */
export function construct(memory: Memory, site: Site, fn: unknown, args: unknown[]): Call<unknown> {
  if (typeof fn !== "function") throw new TypeError(`${site.text.replace("new ", "")} is not a constructor`);
  const run = (): object => memory.literal(site, Reflect.construct(fn as Fn, args));
  function act(): unknown {
    if (fn === Proxy) return memory.noteProxy(run(), args[0] as object);
    if (!memory.isOwn(fn)) return runForeign(memory, { site, fn: fn as Fn, self: undefined, args, run });
    if (makesCode(fn)) memory.noteNewCode(site);
    // The arguments may go on to a built-in constructor, through `super`.
    if (extendsForeign(memory, fn)) for (const arg of args) noteAll(memory, arg);
    return run();
  }
  const isPure = !memory.usesOutside && !memory.isOwn(fn) && !args.some(isObject);
  return isPure ? done(memory.unmarked(site, act)) : memory.step("calls", site, args, act);
}

function extendsForeign(memory: Memory, fn: unknown): boolean {
  const parent: unknown = Object.getPrototypeOf(fn);
  return memory.isOwn(parent) ? extendsForeign(memory, parent) : parent !== Function.prototype;
}

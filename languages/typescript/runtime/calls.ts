// Function calls in marked code. A function of the program's has marks of its own, so the call just enters it.
// A built-in has none. It is one step, with any callback that it runs, and it reads or writes the objects that it is given.

import { type Call, Trap } from "../../../kernel/call.ts";
import { has } from "../../../kernel/effects.ts";
import { isHelperName } from "../esbuild.ts";
import { kernelCalls } from "./kernel-calls.ts";
import { done } from "./mark.ts";
import type { Memory } from "./memory.ts";
import { isObject, type Registry } from "./registry.ts";
import type { Site } from "./site.ts";

type Fn = (...args: unknown[]) => unknown;

/**
 * A plain function cannot stop at a mark, so the rewriter moves its code into a generator, the function's twin.
 * A caller that can stop asks for the twin, and gets this. Any other caller runs the twin to its end at once.
 */
export class Twin {
  constructor(readonly op: Call<unknown>) {}
}

const KERNEL_CALLS = new Set<unknown>(Object.values(kernelCalls));
const GENERATOR_FUNCTION = Object.getPrototypeOf(function* () {});
const words = (text: string): Set<string> => new Set(text.split(/\s+/));

/** Methods that leave their object as it is. Any other is taken to change it. */
const READERS = words(`at entries every filter find findIndex findLast findLastIndex forEach get has hasOwnProperty
  includes indexOf keys lastIndexOf map peek reduce reduceRight slice some toArray toReversed toSpliced values with`);
/** These read the items' own items too. */
const DEEP_READERS = words("concat flat flatMap join toSorted toString");
/** Functions that change their arguments. The compiler's helpers may do so too. */
const WRITERS =
  /^(assign|define.*|deleteProperty|freeze|preventExtensions|seal|set|setPrototypeOf|apply|construct|add|and|or|xor|sub|store|exchange|compareExchange)$/;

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
  if (closure || Object.getPrototypeOf(fn) === GENERATOR_FUNCTION) {
    memory.wantsTwin = isPlainFunction(memory, fn);
    const result = memory.atomically(() => apply(memory, fn as Fn, self, args));
    return result instanceof Twin ? result.op : done(result);
  }
  if (typeof self === "function") {
    const [that, ...rest] = args;
    if (fn === Function.prototype.call) return call(memory, site, self, that, rest);
    if (fn === Function.prototype.apply) return call(memory, site, self, that, Array.from((rest[0] ?? []) as []));
    if (fn === Function.prototype.bind) return done(bind(memory, self as Fn, that, rest));
  }
  return callOutside(memory, site, fn as Fn, self, args);
}

function makeTrap(memory: Memory, site: Site, fn: Fn, args: unknown[]): unknown {
  const trap = fn(...args);
  if (!(trap instanceof Trap)) return trap;
  trap.site = site;
  if (has(trap, "keeps its arguments")) memory.origins.set(trap, { call: args, use: "none" });
  return trap;
}

function apply(memory: Memory, fn: Fn, self: unknown, args: unknown[]): unknown {
  const result = Reflect.apply(fn, self, args);
  const isIterator = typeof result === "object" && result !== null && !(result instanceof Twin) && "next" in result;
  if (isIterator && Symbol.toStringTag in result && isMaker(fn)) {
    memory.origins.set(result, { call: [fn, self, ...args], use: "none" });
    memory.newest = result;
  }
  return result;
}

/** Whether the function does nothing but make a generator or an iterator. */
function isMaker(fn: Fn): boolean {
  return Object.getPrototypeOf(fn) === GENERATOR_FUNCTION || /^(entries|keys|values)$/.test(fn.name);
}

function bind(memory: Memory, target: Fn, self: unknown, args: unknown[]): Fn {
  const fn = target.bind(self, ...args);
  memory.closures.set(fn, { code: 0, captured: () => [target, self, ...args], bound: [target, self, ...args] });
  return fn;
}

/** Calls a built-in or a package's function. */
function callOutside(memory: Memory, site: Site, fn: Fn, self: unknown, args: unknown[]): Call<unknown> {
  const object = isObject(self) && !site.isStatic ? self : undefined;
  function act(): unknown {
    if (object) {
      const isDeep = DEEP_READERS.has(fn.name);
      if (isDeep || fn.name === "sort" || memory.origins.has(object)) memory.noteAll(object, false);
      memory.note(object, undefined, !isDeep && !READERS.has(fn.name));
    }
    for (const arg of args) memory.noteAll(arg, !object && (WRITERS.test(fn.name) || isHelperName(fn.name)));
    const before = memory.accesses;
    try {
      return apply(memory, fn, self, args);
    } catch (error) {
      throw withoutOurSource(error);
    } finally {
      // The built-in has called `next` on a generator of the program's, so no interrupt could come between its accesses.
      if (memory.accesses > before + 1 && [object, ...args].some((each) => memory.origins.has(each as object)))
        memory.noteUnmarked(site);
    }
  }
  const isPure = memory.isVisible && !object && !args.some(isObject);
  return isPure ? done(memory.atomically(act)) : memory.step("calls", site, args, act);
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
  function act(): object {
    if (!memory.isOwn(fn)) for (const arg of args) memory.noteAll(arg, false);
    return memory.literal(site, Reflect.construct(fn as Fn, args));
  }
  const isPure = memory.isVisible && !memory.isOwn(fn) && !args.some(isObject);
  return isPure ? done(memory.atomically(act)) : memory.step("calls", site, args, act);
}

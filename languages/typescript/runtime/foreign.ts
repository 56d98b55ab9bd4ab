// A foreign function is one that the program has not made: a built-in, one of ours, or a package's. It has no marks,
// so we report its accesses for it. builtins.ts says what those are. If it does not, we assume the worst.

import { type Effect, effectOf, isConstant, isObject, makesCode, READS_ALL } from "./builtins.ts";
import type { Memory } from "./memory.ts";
import { unmarkedPartsOf } from "./methods.ts";
import type { Site } from "./site.ts";
import { noteAll, noteUnknownChange } from "./wholes.ts";

/** Stands for all that packages keep to themselves. */
const OUTSIDE = {};

export interface ForeignCall {
  site: Site;
  fn: object;
  self: unknown;
  args: unknown[];
  /** Makes the call itself. */
  run(): unknown;
}

/** Reports the accesses of the call, and makes it. */
export function runForeign(memory: Memory, call: ForeignCall): unknown {
  const { site, fn, self, args, run } = call;
  if (makesCode(fn) || args.some(makesCode)) memory.noteNewCode(site);
  const effect = effectOf(fn);
  if (!effect) return runUnknown(memory, call);
  if (effect.args !== "holds") {
    for (const arg of args) {
      // A callback that is foreign too may be given anything that `self` or the other arguments lead to.
      const callback = foreignFunctionIn(memory, arg);
      if (callback && !onlyReads(effectOf(callback))) return runUnknown(memory, call);
      if (callback) noteAll(memory, self);
      noteAll(memory, arg);
    }
  }
  if (isObject(self)) noteSelf(memory, site, self, effect.self);
  const result = effect.args === "writes the first" ? changing(memory, site, args.slice(0, 1), run) : run();
  if (effect.makes && isObject(result)) memory.literal(site, result);
  if (effect.makes === "iterator") memory.noteMade(result as object, [fn, self]);
  return result;
}

/** The foreign function that runs if this value is called. */
function foreignFunctionIn(memory: Memory, value: unknown): object | undefined {
  if (typeof value !== "function") return undefined;
  const closure = memory.closures.get(value);
  return closure ? foreignFunctionIn(memory, closure.bound?.[0]) : value;
}

function onlyReads(effect: Effect | undefined): boolean {
  return effect?.args === READS_ALL.args && effect.self === READS_ALL.self;
}

function noteSelf(memory: Memory, site: Site, self: object, how: Effect["self"]): void {
  if (how === "reads all" || how === "reads all and writes") noteAll(memory, self);
  if (how === "removes") memory.noteRemoval(self);
  if (how === "reads" || how === "reads all") memory.note(self, undefined, false);
  else memory.noteWrite(site, self, undefined);
}

/** For a call that may do anything to these objects: add a field, freeze one, or replace a method. */
function changing(memory: Memory, site: Site, values: unknown[], run: () => unknown): unknown {
  const objects = values.filter(isObject);
  const unmarkedParts = (): unknown[] =>
    memory.phase === "between" ? [] : objects.flatMap((each) => unmarkedPartsOf(memory, each));
  for (const object of objects) {
    memory.noteWrite(site, object, undefined);
    memory.noteIrregular(object);
  }
  const before = unmarkedParts();
  try {
    return run();
  } finally {
    const after = unmarkedParts();
    if (after.length !== before.length || after.some((part, index) => !Object.is(part, before[index])))
      memory.noteUnmarked(site);
  }
}

function runUnknown(memory: Memory, { site, fn, self, args, run }: ForeignCall): unknown {
  const isBuiltIn = isConstant(fn);
  // A package may keep what it is given, and change that in any later call.
  const mayKeep = !isBuiltIn && memory.outsideSite !== undefined;
  // What is left is a method of ours, such as a socket's. That changes its own object, which leads to the whole machine.
  const reached = isBuiltIn || mayKeep ? [self, ...args] : args;
  if (isObject(self) && !isConstant(self)) memory.note(self, undefined, true);
  for (const value of reached) noteUnknownChange(memory, value);
  if (mayKeep) noteOutside(memory, reached);

  const objects = args.filter((arg) => typeof arg !== "function" || memory.isOwn(arg));
  const result = changing(memory, site, objects, run);
  if (mayKeep) noteOutside(memory, [result]);
  // Nothing shows what such a function has captured.
  if (isBuiltIn && typeof result === "function" && !memory.isOwn(result) && !isConstant(result)) memory.hide(site);
  return result;
}

function noteOutside(memory: Memory, given: unknown[]): void {
  // The top of a file runs before anyone can watch.
  if (!memory.isWatched && memory.phase !== "between") return;
  for (const value of given) if (isObject(value)) memory.escaped.add(value);
  if (!memory.isWatched) return;
  // With no holder, this reaches every object that the program has not made. Any of those may be the package's.
  memory.onAccess?.(OUTSIDE, undefined, true);
  memory.note(OUTSIDE, undefined, true);
  noteUnknownChange(memory, [...memory.escaped]);
}

// Reading an object as a whole: spreading it, or making text of it.

import { Plugged } from "../../../hardware/socket.ts";
import type { Call } from "../../../kernel/call.ts";
import { ITERATOR, isConstant, isObject } from "./builtins.ts";
import { done } from "./mark.ts";
import type { Memory } from "./memory.ts";
import { Site } from "./site.ts";

type Op = Call<unknown>;

/** One step that may read anything that can be reached from `object`. */
export function readWhole(memory: Memory, site: Site, object: unknown, act: () => unknown): Op {
  if (!isObject(object)) return done(act());
  return memory.step("reads", site, undefined, () => {
    noteAll(memory, object);
    return act();
  });
}

/** `[...object]`. An array is copied in one step, as by `slice`, but the program's own iterator has marks. */
export function* spread(memory: Memory, site: Site, object: unknown): Op {
  const isOwn =
    memory.isOwn((object as Iterable<unknown> | undefined)?.[Symbol.iterator]) ||
    memory.isOwn(memory.origins.get(object as object)?.call[0]);
  if (!isOwn) return yield* readWhole(memory, site, object, () => [...(object as unknown[])]);
  const activation = memory.enter();
  const items: unknown[] = [];
  for (const cursor of memory.cursor(site, object)) {
    activation.begin(site, () => [cursor, items]);
    const item = yield* cursor.take();
    if (cursor.isDone) break;
    items.push(item);
  }
  return items;
}

/** `{ ...object }`, without some keys. Each field is a read of its own, so the copy can be torn. */
export function* copy(memory: Memory, site: Site, object: unknown, omitted: PropertyKey[]): Op {
  if (!isObject(object)) return { ...(object as object) };
  const activation = memory.enter();
  const entries: [PropertyKey, unknown][] = [];
  const isCopied = (key: PropertyKey): boolean =>
    Object.prototype.propertyIsEnumerable.call(object, key) && !omitted.some((each) => String(each) === String(key));
  activation.begin(site, () => [entries]);
  const keys = activation.got(yield* readWhole(memory, site, object, () => Reflect.ownKeys(object))) as PropertyKey[];
  const field = fieldSites.get(site) ?? new Site(site.stack, { text: site.text, isComputed: true });
  fieldSites.set(site, field);
  for (const key of keys)
    if (activation.got(isCopied(key))) entries.push([key, activation.got(yield* memory.get(field, object, key))]);
  return Object.fromEntries(entries);
}

const fieldSites = new WeakMap<Site, Site>();

/** A part of a template, with the marks that it has in an old recording. */
export function text(memory: Memory, site: Site, object: unknown): Op {
  const isOwn = isObject(object) && !(Symbol.toPrimitive in object) && memory.isOwn(object.toString);
  return isOwn ? memory.call(site, object.toString, object, []) : readWhole(memory, site, object, () => `${object}`);
}

/** Reports a read of all that can be reached from `start`. What reading may move on counts as written. */
export function noteAll(memory: Memory, start: unknown): void {
  if (!isObject(start) || isConstant(start)) return;
  const origin = memory.origins.get(start);
  if (origin) origin.use = "by hand";
  if (!memory.isWatched) return;
  for (const object of reachedFrom(memory, start)) memory.note(object, undefined, hasPosition(object));
}

/** Reports that anything may happen to all that can be reached from `start`. */
export function noteUnknownChange(memory: Memory, start: unknown): void {
  for (const object of reachedFrom(memory, start)) {
    const origin = memory.origins.get(object);
    if (origin) origin.use = "by hand";
    if (object instanceof Map || object instanceof Set) memory.noteRemoval(object);
    memory.noteIrregular(object);
    memory.note(object, undefined, true);
  }
}

function hasPosition(object: object): boolean {
  return object instanceof RegExp
    ? object.global || object.sticky
    : Object.prototype.isPrototypeOf.call(ITERATOR, object);
}

/** The objects that code without marks can get to. It cannot look into a closure or a private field. */
export function reachedFrom(memory: Memory, start: unknown): Set<object> {
  const reached = new Set<object>();
  function add(value: unknown): void {
    // A chip's socket leads to the whole kernel, but a chip's code uses only its own state.
    if (value instanceof Plugged) add(value.state);
    else if (isObject(value) && !isConstant(value)) reached.add(value);
  }
  add(start);
  for (const object of reached) {
    const made = typeof object === "function" ? memory.closures.get(object)?.bound : memory.origins.get(object)?.call;
    made?.forEach(add);
    if (object instanceof Map || object instanceof Set) for (const entry of entriesOf(object)) entry.forEach(add);
    if (memory.isRegular(object)) {
      if (Array.isArray(object)) object.forEach(add);
      continue;
    }
    add(Object.getPrototypeOf(object));
    for (const key of Reflect.ownKeys(object)) add(Object.getOwnPropertyDescriptor(object, key)?.value);
  }
  return reached;
}

/** This runs no method of the program's, even for a subclass. */
export function entriesOf(table: Map<unknown, unknown> | Set<unknown>): Iterable<unknown[]> {
  return table instanceof Map ? Map.prototype.entries.call(table) : Set.prototype.entries.call(table);
}

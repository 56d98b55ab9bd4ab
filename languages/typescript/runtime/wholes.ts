// Reading an object as a whole: spreading it, or making text of it.

import type { Call } from "../../../kernel/call.ts";
import { done } from "./mark.ts";
import type { Memory } from "./memory.ts";
import { isObject } from "./registry.ts";
import { Site } from "./site.ts";

type Op = Call<unknown>;

/** One step that may read anything that can be reached from `object`. */
export function readWhole(memory: Memory, site: Site, object: unknown, act: () => unknown): Op {
  if (!isObject(object)) return done(act());
  return memory.step("reads", site, undefined, () => {
    noteAll(memory, object, false);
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

/** A part of a template. */
export function text(memory: Memory, site: Site, object: unknown): Op {
  const isOwn = isObject(object) && !(Symbol.toPrimitive in object) && memory.isOwn(object.toString);
  return isOwn ? memory.call(site, object.toString, object, []) : readWhole(memory, site, object, () => `${object}`);
}

/** Reports an access to all that can be reached from `start`. An iterator may be moved on, so it counts as written. */
export function noteAll(memory: Memory, start: unknown, isWrite: boolean): void {
  if (!isObject(start)) return;
  const first = memory.origins.get(start);
  if (first) first.use = "by hand";
  const reached = new Set(memory.onAccess ? [start] : []);
  for (const object of reached) {
    if (typeof object === "function" && !(isWrite && object === start)) continue;
    const origin = memory.origins.get(object);
    memory.note(object, undefined, isWrite || origin !== undefined);
    for (const part of origin?.call ?? partsOf(object)) if (isObject(part)) reached.add(part);
  }
}

function partsOf(object: object): Iterable<unknown> {
  if (Array.isArray(object) || object instanceof Set) return object;
  if (object instanceof Map) return [...object].flat();
  if (ArrayBuffer.isView(object)) return [];
  return Object.values(Object.getOwnPropertyDescriptors(object)).map(({ value }) => value);
}

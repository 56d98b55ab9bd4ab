// Reading, writing and deleting a property or an element. A getter or a setter of the program's is called instead,
// and has marks of its own.

import type { Call } from "../../../kernel/call.ts";
import { isConstant, isObject } from "./builtins.ts";
import { withKey } from "./conversions.ts";
import { done } from "./mark.ts";
import type { Memory } from "./memory.ts";
import { classOf, holderOf, isFetchedUnmarked, prototypesOf } from "./methods.ts";
import type { Site } from "./site.ts";
import { noteAll, readWhole } from "./wholes.ts";

type Fields = Record<PropertyKey, unknown>;
type Op = Call<unknown>;

const isList = (object: unknown): boolean => Array.isArray(object) || ArrayBuffer.isView(object);
const isIndex = (key: PropertyKey): boolean => typeof key === "number" && key >>> 0 === key;
const needsConversion = (memory: Memory, key: unknown): key is object => isObject(key) && !memory.hasOldMarks;

function descriptorOf(holder: object | undefined, key: PropertyKey): PropertyDescriptor | undefined {
  return holder && Object.getOwnPropertyDescriptor(holder, key);
}

export function get(memory: Memory, site: Site, object: unknown, key: PropertyKey): Op {
  if (needsConversion(memory, key)) return withKey(memory, site, key, (text) => get(memory, site, object, text));
  if (!isObject(object)) return done((object as Fields)[key]);
  // This is the commonest case, and it can be neither a getter nor a method.
  if (isIndex(key) && isList(object) && !memory.isIrregular(object))
    return memory.step("reads", site, key, () => {
      memory.note(object, key, false);
      return (object as Fields)[key];
    });
  const holder = holderOf(object, key);
  const field = descriptorOf(holder, key);
  if (field?.get && memory.isOwn(field.get)) return memory.call(site, field.get, object, []);
  if (holder !== object && typeof field?.value === "function" && !memory.mayAssign(key)) return done(field.value);
  return memory.step("reads", site, key, () => {
    noteRead(memory, object, key);
    // The lookup stops at a built-in prototype, but this method of one may be replaced.
    if (holder && holder !== object && !field?.get && isConstant(holder)) memory.note(holder, key, false);
    // Reading an export is really a read of the other file's variable, which its getter makes.
    if (field?.get && memory.isNamespace(object)) memory.longSteps?.forgetOperation();
    return (object as Fields)[key];
  });
}

export function noteRead(memory: Memory, object: object, key: PropertyKey): void {
  if (!memory.isWatched) memory.note(object, key, false);
  // A built-in getter, such as a ring's `length`, may read any field of its object.
  else if (Object.hasOwn(object, key) || !descriptorOf(holderOf(object, key), key)?.get) memory.noteLookup(object, key);
  else memory.note(object, undefined, false);
}

export function set(memory: Memory, site: Site, object: unknown, key: PropertyKey, value: unknown): Op {
  if (needsConversion(memory, key)) return withKey(memory, site, key, (text) => set(memory, site, object, text, value));
  const setter = memory.hasAccessors && isObject(object) && descriptorOf(holderOf(object, key), key)?.set;
  if (setter && memory.isOwn(setter)) return giving(value, memory.call(site, setter, object, [value]));
  return memory.step("writes", site, key, () => {
    if (isObject(object)) noteAssignment(memory, site, object, key, value);
    (object as Fields)[key] = value;
    return value;
  });
}

function* giving(value: unknown, op: Op): Op {
  yield* op;
  return value;
}

function noteAssignment(memory: Memory, site: Site, object: object, key: PropertyKey, value: unknown): void {
  const isElement = isList(object) && (isIndex(key) || key === "length");
  // A new key changes the list of all keys.
  memory.noteWrite(site, object, Object.hasOwn(object, key) ? key : undefined);
  if (!isElement) noteField(memory, site, object, key, value);
  // A typed array converts what it is given to a number.
  else if (ArrayBuffer.isView(object)) noteAll(memory, value);
}

/** For `super[key]`, which the engine reads or writes by itself. */
export function noteInherited(memory: Memory, site: Site, self: object, key: PropertyKey, isWrite: boolean): void {
  const isMethod = typeof descriptorOf(holderOf(self, key), key)?.value === "function";
  if (isWrite) noteAssignment(memory, site, self, key, undefined);
  else if (!isMethod || memory.mayAssign(key)) for (const each of prototypesOf(self)) memory.note(each, key, false);
}

export function remove(memory: Memory, site: Site, object: unknown, key: PropertyKey): Op {
  if (needsConversion(memory, key)) return withKey(memory, site, key, (text) => remove(memory, site, object, text));
  return memory.step("writes", site, key, () => {
    if (isObject(object)) {
      memory.noteWrite(site, object, undefined);
      noteField(memory, site, object, key, undefined);
    }
    return delete (object as Fields)[key];
  });
}

/** Notes what else follows from changing a field: the hash may need to look closer, and a method may be replaced. */
function noteField(memory: Memory, site: Site, object: object, key: PropertyKey, value: unknown): void {
  // Only an old recording gets here with such a key, and to look at it would convert it once more.
  if (isObject(key)) return;
  const isStack = key === "stack" && object instanceof Error;
  const isRecord = memory.allocationSites.has(object) && typeof object === "object" && !isList(object);
  if (!isRecord || isStack || classOf(object) || memory.origins.has(object)) memory.noteIrregular(object);
  if (memory.longSteps && (key === "__proto__" || isFetchedUnmarked(memory, object, key, value)))
    memory.noteUnmarked(site);
}

export function has(memory: Memory, site: Site, object: unknown, key: PropertyKey): Op {
  if (needsConversion(memory, key)) return withKey(memory, site, key, (text) => has(memory, site, object, text));
  return readWhole(memory, site, object, () => key in (object as object));
}

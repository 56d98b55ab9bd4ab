// Hashes a program's values, and all that they lead to. Objects are numbered in the order in which they are met, so two
// runs that have built the same things get the same hash, whichever of them was built first.

import type { Hasher } from "../../../explorer/memory.ts";
import { ignoresPrinted } from "../../../explorer/printing.ts";
import { Hash } from "../../../explorer/states/hash.ts";
import { Trap } from "../../../kernel/call.ts";
import { paramsOf } from "../../../kernel/effects.ts";
import type { Frame } from "../../../kernel/process.ts";
import { Ring } from "../../../kernel/ring.ts";
import { constantNumberOf, isConstant } from "./builtins.ts";
import { Cursor } from "./cursor.ts";
import type { LongStep } from "./long-steps.ts";
import type { Memory } from "./memory.ts";
import { PrintedValue } from "./printed.ts";
import { isBytes, type Origin } from "./registry.ts";
import { Site } from "./site.ts";
import { entriesOf } from "./wholes.ts";

/** Thrown at a value whose inside cannot be seen, such as a `WeakMap`. */
const OPAQUE = Symbol("opaque");

/** The most values in one state. */
const MAX_VALUES = 20_000;

const TAG = {
  undefined: 1,
  null: 2,
  true: 3,
  false: 4,
  number: 5,
  text: 6,
  met: 7,
  new: 8,
  outside: 9,
  other: 10,
  end: 11,
  whole: 12,
  constant: 13,
  list: 14,
  hole: 15,
  literal: 16,
};
/** This comes where the length of the next key would, and so must be no length. */
const END_OF_FIELDS = -1;

/** The built-in classes whose whole state we can read. */
const TRANSPARENT = new Set<unknown>(
  [Object, Array, Map, Set, RegExp, Ring, Error, TypeError, RangeError, SyntaxError, Function].map(
    ({ prototype }) => prototype,
  ),
);

const NONE: readonly never[] = [];
const OF_EVERY_FUNCTION = new Set<PropertyKey>(["length", "name", "prototype"]);
const OF_EVERY_RING = Reflect.ownKeys(new Ring(1));

/** Our own functions, such as a driver's, are numbered as they turn up. */
const foreignFunctions = new WeakMap<object, number>();
let lastForeign = 0;

export class Values implements Hasher {
  private readonly met = new Map<unknown, number>();
  private count = 0;

  constructor(
    private readonly hash: Hash,
    private readonly memory: Memory,
  ) {}

  addFrame(frame: Frame): void {
    this.add(this.memory.origins.get(frame.iterator as object)?.call);
    for (const { site, variables, results, isDirect } of this.memory.stacks.get(frame) ?? NONE) {
      this.hash.int(2 * (site?.id ?? 0) + Number(isDirect));
      this.all(results);
      this.all(variables?.() ?? NONE);
    }
  }

  addGlobals(): void {
    if (this.memory.hidden.size > 0) throw OPAQUE;
    for (const { site, variables } of this.memory.modules) {
      this.hash.int(site.id);
      this.all(variables());
    }
    for (const object of this.memory.changedConstants) {
      this.all([object, Object.getPrototypeOf(object), Object.isExtensible(object)]);
      this.fields(object, Reflect.ownKeys(object));
    }
    // Without these, a run could stop at a known state before another process has had its chance to conflict.
    const open = this.memory.longSteps?.open ?? [];
    if (open.length > 0) this.all([...new Set(open.map((step) => this.hashOf(step)))].sort());
  }

  numberOf(object: object): number {
    return this.met.get(object) ?? -1;
  }

  skip(object: object): void {
    this.met.set(object, this.met.size);
  }

  all(values: readonly unknown[]): void {
    for (const value of values) this.add(value);
    this.hash.int(TAG.end);
  }

  add(value: unknown): void {
    const { hash } = this;
    if (++this.count > MAX_VALUES) throw OPAQUE;
    if (typeof value === "number") {
      const isWhole = Object.is(value | 0, value);
      hash.int(isWhole ? TAG.whole : TAG.number);
      if (isWhole) hash.int(value);
      else hash.number(value);
    } else if (value === undefined || value === null || typeof value === "boolean") {
      hash.int(value === undefined ? TAG.undefined : value === null ? TAG.null : value ? TAG.true : TAG.false);
    } else if (typeof value === "string" || typeof value === "bigint") {
      hash.int(typeof value === "string" ? TAG.text : TAG.other);
      hash.text(String(value));
    } else if (value instanceof PrintedValue) {
      const { assumptions } = this.memory;
      this.add(assumptions && ignoresPrinted(assumptions) ? value.blanked : value.value);
    } else this.reference(value);
  }

  /** Adds a value that has an identity. */
  private reference(value: object | symbol): void {
    const { hash, met } = this;
    const number = met.get(value);
    hash.int(number === undefined ? TAG.new : TAG.met);
    if (number !== undefined) hash.int(number);
    else {
      met.set(value, met.size);
      if (typeof value === "symbol") this.all([value.description, Symbol.keyFor(value)]);
      else if (typeof value === "function") this.function(value);
      else this.object(value);
    }
  }

  private function(fn: object): void {
    const { hash, memory } = this;
    const closure = memory.closures.get(fn);
    if (!closure) {
      this.foreign(fn);
      return;
    }
    hash.number(closure.code);
    this.all(closure.captured?.() ?? NONE);
    if (memory.isIrregular(fn)) {
      this.all([Object.getPrototypeOf(fn), Object.isExtensible(fn)]);
      this.fields(fn, Reflect.ownKeys(fn));
    } else if (closure.isClass) {
      // A static field may have one of the names that every function has. Unlike those, it is enumerable.
      const isOwn = (key: PropertyKey): boolean => !OF_EVERY_FUNCTION.has(key) || isEnumerable(fn, key);
      this.add(Object.getPrototypeOf(fn));
      this.fields(fn, Reflect.ownKeys(fn).filter(isOwn));
    }
  }

  private foreign(object: object): void {
    const constant = constantNumberOf(object);
    if (!constant && !foreignFunctions.has(object)) foreignFunctions.set(object, ++lastForeign);
    this.hash.int(constant ? TAG.constant : TAG.outside);
    this.hash.int(constant ?? (foreignFunctions.get(object) as number));
  }

  private object(object: object): void {
    const { hash, memory } = this;
    // The site that made the object decides what it may conflict with, so that is part of the state.
    const site = memory.allocationSites.get(object);
    hash.int(site ?? 0);
    if (!memory.isIrregular(object) && this.familiar(object, site !== undefined)) return;
    hash.int(Object.isExtensible(object) ? TAG.true : TAG.false);
    this.fields(object, this.inside(object));
  }

  /** Adds the object if it is of a kind that needs no closer look, as most are. Says whether it has. */
  private familiar(object: object, hasSite: boolean): boolean {
    const { memory } = this;
    const prototype: unknown = hasSite && Object.getPrototypeOf(object);
    if (prototype === Array.prototype && Array.isArray(object)) this.items(object);
    else if (hasSite && memory.isClassPrototype(object)) this.add(object.constructor);
    else if (prototype === Object.prototype && Object.getOwnPropertySymbols(object).length === 0) this.literal(object);
    else if (memory.origins.has(object)) this.generator(memory.origins.get(object) as Origin);
    else if (object instanceof Trap) this.all([object.name, ...argumentsOf(object)]);
    else if (object instanceof Cursor) this.cursor(object);
    else if (isConstant(object)) this.foreign(object);
    else if (memory.isNamespace(object)) this.hash.int(TAG.outside);
    else return false;
    return true;
  }

  private literal(object: object): void {
    this.hash.int(TAG.literal);
    for (const key of Object.keys(object)) {
      this.hash.text(key);
      this.add((object as Record<string, unknown>)[key]);
    }
    this.hash.int(END_OF_FIELDS);
  }

  private generator({ use, hasRead, call }: Origin): void {
    if (use === "by hand" || (use === "none" && hasRead)) throw OPAQUE;
    this.hash.int(use === "none" ? TAG.new : TAG.met);
    this.all(call);
  }

  private cursor(cursor: Cursor): void {
    if (!cursor.isHashable) throw OPAQUE;
    this.all([cursor.count, cursor.isDone, cursor.keys]);
    this.all(this.memory.origins.get(cursor.source as object)?.call ?? [cursor.source]);
  }

  /** Adds what the object keeps other than in its fields. Returns the keys of the fields that are still to be added. */
  private inside(object: object): PropertyKey[] {
    const { memory } = this;
    if (memory.isNamespace(object)) return this.namespace(object);
    this.ancestry(object);
    if (ArrayBuffer.isView(object)) {
      this.all([object.buffer, object.byteOffset, object.byteLength]);
      return memory.isRegular(object) ? [] : Reflect.ownKeys(object).slice((object as Uint8Array).length ?? 0);
    }
    const keys = Reflect.ownKeys(object);
    if (Array.isArray(object) && !memory.isIrregular(object) && keys[object.length] === "length") {
      this.items(object);
      return keys.slice(object.length + 1);
    }
    if (isBytes(object)) this.bytes(object as ArrayBuffer);
    else if (object instanceof Map || object instanceof Set) for (const entry of entriesOf(object)) this.all(entry);
    else if (object instanceof RegExp) this.all([object.source, object.flags]);
    else if (object instanceof Ring && this.hidesOldItems(object)) {
      this.all([object.size, object.head, object.tail, ...object.toArray()]);
      return keys.filter((key) => !OF_EVERY_RING.includes(key));
    }
    // The engine's stack trace has our own functions in it, and those differ from run to run.
    const hasTrace = object instanceof Error && typeof object.stack === "string" && !memory.isIrregular(object);
    return hasTrace ? keys.filter((key) => key !== "stack") : keys;
  }

  /** Adds the object's prototype and its private fields. It is opaque unless we know the built-in class that it is of. */
  private ancestry(object: object): void {
    const { memory } = this;
    const prototype: object | null = Object.getPrototypeOf(object);
    let base = prototype;
    for (; base && !isConstant(base); base = Object.getPrototypeOf(base)) {
      if (!memory.allocationSites.has(base) && !memory.isOwn(base.constructor)) throw OPAQUE;
      this.all(memory.privates.get(base)?.(object) ?? []);
    }
    if (base && !TRANSPARENT.has(base) && !ArrayBuffer.isView(object) && !isBytes(object)) throw OPAQUE;
    this.add(prototype);
  }

  /** An item that has left a ring is still in its slot, and a program that moves the head or the tail can get it back. */
  private hidesOldItems(ring: Ring<unknown>): boolean {
    const { memory } = this;
    const mayMove = memory.allocationSites.has(ring) && (memory.mayAssign("head") || memory.mayAssign("tail"));
    return Object.getPrototypeOf(ring) === Ring.prototype && !mayMove && !memory.isIrregular(ring);
  }

  /** What a file exports is among its variables, which are hashed anyway. So only an added field counts. */
  private namespace(object: object): PropertyKey[] {
    return Reflect.ownKeys(object).filter((key) => {
      const { get } = Object.getOwnPropertyDescriptor(object, key) as PropertyDescriptor;
      const isExport = get !== undefined && !this.memory.isOwn(get);
      if (isExport) this.add(key);
      return !isExport;
    });
  }

  private items(list: unknown[]): void {
    this.hash.int(TAG.list);
    for (let index = 0; index < list.length; index++) {
      if (list[index] === undefined && !(index in list)) this.hash.int(TAG.hole);
      this.add(list[index]);
    }
    this.hash.int(TAG.end);
  }

  private bytes(buffer: ArrayBuffer): void {
    const { hash } = this;
    const { byteLength } = buffer;
    this.count += byteLength >> 4;
    if (this.count > MAX_VALUES) throw OPAQUE;
    hash.int(byteLength);
    const words = new Int32Array(buffer, 0, byteLength >> 2);
    for (let index = 0; index < words.length; ) {
      const word = words[index++] as number;
      hash.int(word);
      if (word !== 0) continue;
      // A large buffer is mostly zeros, so a run of them goes in as the index of its end.
      while (index < words.length && words[index] === 0) index++;
      hash.int(index);
    }
    for (const byte of new Uint8Array(buffer, words.byteLength)) hash.int(byte);
  }

  /** No getter is run. */
  private fields(object: object, keys: PropertyKey[]): void {
    const { hash } = this;
    for (const key of keys) {
      const field = Object.getOwnPropertyDescriptor(object, key) as PropertyDescriptor;
      this.add(key);
      hash.int((field.writable ? 1 : 0) + (field.enumerable ? 2 : 0) + (field.configurable ? 4 : 0));
      if (field.writable === undefined) this.all([field.get, field.set]);
      else this.add(field.value);
    }
    hash.int(END_OF_FIELDS);
  }

  /** An object that has not been met is garbage, and so can be in no conflict. */
  private hashOf({ process, isUnmarked, uses }: LongStep): number {
    const hash = new Hash();
    hash.int(2 * process.pid + Number(isUnmarked));
    for (const { target, key, isWrite, operation } of uses) {
      hash.int(4 * operation.site.id + 2 * Number(operation.isStale) + Number(isWrite));
      hash.int(this.met.get(target) ?? -1);
      hash.text(key ?? "");
    }
    return hash.value;
  }
}

const isEnumerable = (object: object, key: PropertyKey): boolean =>
  Object.prototype.propertyIsEnumerable.call(object, key);

function argumentsOf(call: Trap): readonly unknown[] {
  if (!(call.site instanceof Site && call.site.printsUnhashed)) return call.args;
  return call.args.map((arg, index) => (paramsOf(call)[index] === "dev" ? arg : new PrintedValue(arg, true)));
}

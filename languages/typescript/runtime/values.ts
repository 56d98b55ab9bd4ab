// Hashes a program's values, and all that they lead to. Objects are numbered in the order in which they are met, so two
// runs that have built the same things get the same hash, whichever of them was built first.

import type { Hasher } from "../../../explorer/memory.ts";
import { ignoresPrinted } from "../../../explorer/printing.ts";
import type { Hash } from "../../../explorer/states/hash.ts";
import { Trap } from "../../../kernel/call.ts";
import { paramsOf } from "../../../kernel/effects.ts";
import type { Frame } from "../../../kernel/process.ts";
import { Ring } from "../../../kernel/ring.ts";
import { Cursor } from "./cursor.ts";
import type { Memory } from "./memory.ts";
import { PrintedValue } from "./printed.ts";
import { isBytes } from "./registry.ts";
import { Site } from "./site.ts";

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
};

/** The built-in classes whose whole state `inside` can read. */
const TRANSPARENT = [Object, Array, Map, Set, RegExp, Ring, Error, TypeError, RangeError, SyntaxError, Function];
const PROTOTYPES = new Map<unknown, number>(
  [null, ...TRANSPARENT.map(({ prototype }) => prototype)].map((each, index) => [each, index]),
);

const OF_EVERY_FUNCTION = new Set<PropertyKey>(["length", "name", "prototype"]);

/** Functions that are not the program's are the same in every run, and are numbered as they turn up. */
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
    for (const { site, variables, results, isDirect } of this.memory.stacks.get(frame) ?? []) {
      this.all([site?.id, isDirect, ...results]);
      this.all(variables?.() ?? []);
    }
  }

  addGlobals(): void {
    if (this.memory.hidden.size > 0) throw OPAQUE;
    for (const { site, variables } of this.memory.modules) this.all([site.id, ...variables()]);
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
    if (typeof value === "number" && Object.is(value | 0, value)) {
      hash.int(TAG.whole);
      hash.int(value);
    } else if (typeof value === "number") {
      hash.int(TAG.number);
      hash.number(value);
    } else if (value === undefined || value === null || typeof value === "boolean") {
      hash.int(value === undefined ? TAG.undefined : value === null ? TAG.null : value ? TAG.true : TAG.false);
    } else if (typeof value === "string" || typeof value === "bigint") {
      hash.int(typeof value === "string" ? TAG.text : TAG.other);
      hash.text(String(value));
    } else if (value instanceof PrintedValue) {
      const { assumptions } = this.memory;
      this.add(assumptions && ignoresPrinted(assumptions) ? value.blanked : value.value);
    } else if (this.met.has(value)) {
      hash.int(TAG.met);
      hash.int(this.met.get(value) as number);
    } else {
      this.met.set(value, this.met.size);
      hash.int(TAG.new);
      if (typeof value === "symbol") hash.text(value.description ?? "");
      else if (typeof value === "function") this.function(value);
      else this.object(value as object);
    }
  }

  private function(fn: object): void {
    const closure = this.memory.closures.get(fn);
    if (closure) {
      this.hash.number(closure.code);
      this.all(closure.captured?.() ?? []);
      this.fields(
        fn,
        Reflect.ownKeys(fn).filter((key) => !OF_EVERY_FUNCTION.has(key)),
      );
      return;
    }
    if (!foreignFunctions.has(fn)) foreignFunctions.set(fn, ++lastForeign);
    this.hash.int(TAG.outside);
    this.hash.int(foreignFunctions.get(fn) as number);
  }

  private object(object: object): void {
    const origin = this.memory.origins.get(object);
    if (origin) {
      if (origin.use === "by hand") throw OPAQUE;
      this.hash.text(origin.use);
      this.all(origin.call);
    } else if (object instanceof Trap) this.all([object.name, ...argumentsOf(object)]);
    else if (object instanceof Cursor) {
      if (!object.isHashable) throw OPAQUE;
      this.all([object.count, object.isDone, object.keys]);
      this.all(this.memory.origins.get(object.source as object)?.call ?? [object.source]);
    } else if (ArrayBuffer.isView(object)) {
      this.hash.text(object.constructor.name);
      this.all([object.buffer, object.byteOffset, object.byteLength]);
    } else if (isBytes(object)) {
      const bytes = new Uint8Array(object as ArrayBuffer);
      this.count += bytes.length >> 4;
      for (const byte of [bytes.length, ...bytes]) this.hash.int(byte);
    } else if (object instanceof Ring && Object.getPrototypeOf(object) === Ring.prototype)
      this.all([object.size, object.head, object.tail, this.memory.allocationSites.get(object), ...object.toArray()]);
    // What a file exports is among its variables, which are hashed anyway.
    else if (Object.hasOwn(object, "__esModule")) this.all(Object.keys(object));
    else this.inside(object);
  }

  private inside(object: object): void {
    const { memory } = this;
    const prototype = Object.getPrototypeOf(object);
    this.hash.int(PROTOTYPES.get(prototype) ?? -1);
    // The site that made the object decides what it may conflict with, so that is part of the state.
    this.hash.int(memory.allocationSites.get(object) ?? 0);
    if (!PROTOTYPES.has(prototype)) {
      if (!memory.allocationSites.has(prototype) && !memory.isOwn(prototype.constructor)) throw OPAQUE;
      this.add(prototype);
      for (let each = prototype; each; each = Object.getPrototypeOf(each))
        this.all(memory.privates.get(each)?.(object) ?? []);
    }
    this.add(Object.isExtensible(object));
    if (object instanceof Map || object instanceof Set) for (const entry of object.entries()) this.all(entry);
    if (object instanceof RegExp) this.add(String(object));
    const isList = Array.isArray(object) && Object.keys(object).length === object.length;
    if (isList) this.all(object);
    else
      this.fields(
        object,
        Reflect.ownKeys(object).filter((key) => key !== "stack" || !(object instanceof Error)),
      );
  }

  /** No getter is run. */
  private fields(object: object, keys: PropertyKey[]): void {
    for (const key of keys) {
      const { value, get, set } = Object.getOwnPropertyDescriptor(object, key) as PropertyDescriptor;
      this.add(key);
      this.add(value);
      if (get ?? set) this.all([get, set]);
    }
    this.hash.int(TAG.end);
  }
}

function argumentsOf(call: Trap): readonly unknown[] {
  if (!(call.site instanceof Site && call.site.printsUnhashed)) return call.args;
  return call.args.map((arg, index) => (paramsOf(call)[index] === "dev" ? arg : new PrintedValue(arg, true)));
}

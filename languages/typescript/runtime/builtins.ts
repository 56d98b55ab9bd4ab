// What is known of the objects and functions that a program has not made: JavaScript's, ours, and Node's `assert`.
// A function is known by its identity, never by its name. One that is not listed here may change all that it can reach.

import * as xinuwin from "../../../index.ts";
import { Ring } from "../../../kernel/ring.ts";

export const isObject = (value: unknown): value is object =>
  (typeof value === "object" && value !== null) || typeof value === "function";

const words = (text: string): string[] => text.split(/\s+/);

/** Globals that have no state of their own. */
export const STATELESS_GLOBALS = words(`Array ArrayBuffer Atomics SharedArrayBuffer BigInt Boolean DataView Error
  Float32Array Float64Array Infinity Int16Array Int32Array Int8Array JSON Map Math NaN Number Object RangeError Reflect
  RegExp Set String Symbol SyntaxError TypeError Uint16Array Uint32Array Uint8Array WeakMap WeakSet isFinite isNaN
  parseFloat parseInt structuredClone undefined`);

/** What a call does to shared memory. To use "all" of an object is to use everything that can be reached from it. */
export interface Effect {
  /** What it does to `this`. */
  readonly self: "reads" | "reads all" | "writes" | "reads all and writes" | "removes";
  /** If it `holds` its arguments, it may store or compare them, but never looks inside. */
  readonly args: "holds" | "reads all" | "writes the first";
  /** Whether the result is always a new array or object, or a new iterator over `this`. */
  readonly makes?: "object" | "iterator";
}

export const READS_ALL: Effect = { self: "reads all", args: "reads all" };

const effects = new WeakMap<object, Effect>();
/** The objects that are the same in every run, each with a number for the state hash. */
const constants = new WeakMap<object, number>();
let lastConstant = 0;

export const effectOf = (fn: object): Effect | undefined => effects.get(fn);
export const constantNumberOf = (object: object): number | undefined => constants.get(object);
export const isConstant = (object: object): boolean => constants.has(object);

/** Takes all that can be reached from these values for constants. */
function addConstants(values: unknown[]): void {
  for (const value of values) {
    if (!isObject(value) || constants.has(value)) continue;
    constants.set(value, ++lastConstant);
    values.push(Object.getPrototypeOf(value));
    for (const key of Reflect.ownKeys(value)) values.push(Object.getOwnPropertyDescriptor(value, key)?.value);
  }
}

/** Without `names`, it is about all of the owners' functions. */
function describe(effect: Effect, owners: object[], names?: string): void {
  for (const owner of owners) {
    for (const key of names ? words(names) : Reflect.ownKeys(owner)) {
      const fn: unknown = Object.getOwnPropertyDescriptor(owner, key)?.value;
      if (typeof fn === "function") effects.set(fn, effect);
    }
  }
}

/** For `assert` and `util`, which only the host can load. */
export function addStatelessPackage(name: string, exports: object): void {
  if (isConstant(exports)) return;
  addConstants([exports]);
  if (name.endsWith("util")) describe(READS_ALL, [exports], "format inspect isDeepStrictEqual");
  else describe(READS_ALL, [exports, { exports }]);
}

/** A console keeps counts and an indent, but the program cannot read those. */
export function addConsole(console: object): object {
  describe(READS_ALL, [console]);
  return console;
}

/** Whether it is `eval`, `Function`, or a class that extends `Function`, as the constructor of a generator does. */
export function makesCode(fn: unknown): boolean {
  if (typeof fn !== "function") return false;
  // biome-ignore lint/security/noGlobalEval: it is only compared
  return fn === globalThis.eval || fn === Function || Object.prototype.isPrototypeOf.call(Function, fn);
}

const GENERATOR: object = Object.getPrototypeOf(function* () {}).prototype;
export const isGenerator = (value: unknown): boolean => Object.prototype.isPrototypeOf.call(GENERATOR, value as object);
/** All generators and built-in iterators inherit from this. */
export const ITERATOR: object = Object.getPrototypeOf(GENERATOR);
const ITERATORS: object[] = [[], "", new Map(), new Set()].map((each) =>
  Object.getPrototypeOf(each[Symbol.iterator]()),
);
const TYPED_ARRAY: { prototype: object } = Object.getPrototypeOf(Uint8Array);
const LISTS = [Array.prototype, TYPED_ARRAY.prototype, Ring.prototype];
const TABLES = [Map.prototype, Set.prototype, WeakMap.prototype, WeakSet.prototype];
const GLOBALS = STATELESS_GLOBALS.map((name): unknown => Reflect.get(globalThis, name));
const API = { ...xinuwin };

addConstants([...GLOBALS, ...ITERATORS, GENERATOR, ...Object.values(API)]);

describe(READS_ALL, [GLOBALS, API, Math, JSON, Number, String, Symbol, BigInt, Array, ArrayBuffer, TYPED_ARRAY]);
describe(READS_ALL, [Number.prototype, String.prototype, Boolean.prototype, Symbol.prototype, BigInt.prototype]);
describe(READS_ALL, [...LISTS, Object.prototype, Error.prototype, RegExp.prototype], "join toString toLocaleString");
describe(
  READS_ALL,
  [Object, Reflect, Atomics],
  `create get getOwnPropertyDescriptor getOwnPropertyDescriptors getOwnPropertyNames getOwnPropertySymbols
  getPrototypeOf groupBy has hasOwn is isExtensible isFrozen isSealed load ownKeys`,
);
describe({ ...READS_ALL, makes: "object" }, [{ Array }, Array, String.prototype], "Array from of split");
describe({ ...READS_ALL, makes: "object" }, [Object], "entries fromEntries keys values");
describe({ ...READS_ALL, makes: "object" }, LISTS, "concat flat flatMap toSorted");

describe(
  { self: "reads", args: "reads all" },
  [...LISTS, ...TABLES, Object.prototype, DataView.prototype, ArrayBuffer.prototype],
  `at every find findIndex findLast findLastIndex forEach hasOwnProperty includes indexOf isPrototypeOf lastIndexOf peek
  propertyIsEnumerable reduce reduceRight slice some subarray valueOf
  getFloat32 getFloat64 getInt8 getInt16 getInt32 getUint8 getUint16 getUint32`,
);
describe(
  { self: "reads", args: "reads all", makes: "object" },
  LISTS,
  "filter map slice toArray toReversed toSpliced with",
);
describe({ self: "reads", args: "holds" }, TABLES, "get has");
describe({ self: "reads", args: "holds", makes: "iterator" }, [...LISTS, ...TABLES], "entries keys values");

describe({ self: "writes", args: "holds" }, [...LISTS, ...TABLES], "add pop push reverse set shift unshift");
describe({ self: "removes", args: "holds" }, TABLES, "clear delete");
describe(
  { self: "writes", args: "reads all" },
  [...LISTS, DataView.prototype, RegExp.prototype],
  "copyWithin exec fill set splice test setFloat32 setFloat64 setInt8 setInt16 setInt32 setUint8 setUint16 setUint32",
);
describe(
  { self: "reads all and writes", args: "reads all" },
  [...LISTS, ...ITERATORS, GENERATOR],
  "sort next return throw",
);
describe(
  { self: "reads", args: "writes the first" },
  [Object, Reflect, Atomics],
  `assign defineProperties defineProperty deleteProperty freeze preventExtensions seal setPrototypeOf
  add and compareExchange exchange or store sub xor`,
);

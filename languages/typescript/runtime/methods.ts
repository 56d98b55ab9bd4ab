// Fetching an inherited method, a getter or a setter has no mark, for hardly any program changes those. The rewriter
// finds the names that a program may assign, and a method with such a name does get one. If the program changes any
// other while its processes run, this file notices, and the verdict names the place.

import { isConstant } from "./builtins.ts";
import type { Registry } from "./registry.ts";

/** The object, or the nearest of its prototypes, that has the key. */
export function holderOf(object: object | null, key: PropertyKey): object | undefined {
  let holder = object;
  while (holder !== null && !Object.hasOwn(holder, key)) holder = Object.getPrototypeOf(holder);
  return holder ?? undefined;
}

/** The object's prototypes, as far as the program has made them. */
export function prototypesOf(object: object): object[] {
  const prototype: object | null = Object.getPrototypeOf(object);
  return prototype && !isConstant(prototype) ? [prototype, ...prototypesOf(prototype)] : [];
}

/** The class or the function of which this is the `prototype`, if it is one. */
export function classOf(object: object): object | undefined {
  if (!Object.hasOwn(object, "constructor")) return undefined;
  const owner: unknown = Object.getOwnPropertyDescriptor(object, "constructor")?.value;
  return typeof owner === "function" ? owner : undefined;
}

/** Whether the program may have fetched this property of the object with no mark, or may do so once it is `value`. */
export function isFetchedUnmarked(registry: Registry, object: object, key: PropertyKey, value?: unknown): boolean {
  const holder = holderOf(object, key);
  const old = holder && Object.getOwnPropertyDescriptor(holder, key);
  if (typeof object === "function" && key === "prototype") return true;
  if (typeof old?.value !== "function" && typeof value !== "function") return false;
  // The language itself fetches a method such as `[Symbol.iterator]`.
  if (typeof key === "symbol") return true;
  const isInherited = (holder !== undefined && holder !== object) || mayBeInherited(registry, object);
  return isInherited && !registry.mayAssign(key);
}

/** All of the object that is fetched with no mark. A built-in must leave this list as it was. */
export function unmarkedPartsOf(registry: Registry, object: object): unknown[] {
  const prototype: object | null = Object.getPrototypeOf(object);
  const keys = ArrayBuffer.isView(object) ? [] : Reflect.ownKeys(object);
  const parts = keys.flatMap((key) => {
    const { value, get, set } = Object.getOwnPropertyDescriptor(object, key) as PropertyDescriptor;
    if (get ?? set) return [get, set];
    const hides = prototype !== null && key in prototype && isFetchedUnmarked(registry, Object.create(prototype), key);
    return hides || isFetchedUnmarked(registry, object, key) ? [value] : [];
  });
  return [prototype, ...parts];
}

/** A class inherits the static methods of another. */
function mayBeInherited(registry: Registry, object: object): boolean {
  return classOf(object) !== undefined || registry.closures.get(object)?.isClass === true;
}

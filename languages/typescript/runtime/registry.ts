// A marked program registers here each function, object and generator that it makes. The state hash needs to know
// which variables a closure has captured and what a private field holds, and JavaScript does not show that.

import type { Variable } from "../../../explorer/memory.ts";
import type { Call } from "../../../kernel/call.ts";
import { isConstant } from "./builtins.ts";
import { classOf } from "./methods.ts";
import { PrintedValue, variableOf } from "./printed.ts";
import type { Site, Variables } from "./site.ts";

export interface Closure {
  /** Which of the program's functions it is. */
  code: number;
  /** The variables that it has captured. */
  captured: Variables | undefined;
  /** For the result of `bind`: the function, `this`, and the first arguments. */
  bound?: [fn: unknown, self: unknown, ...args: unknown[]];
  isClass?: boolean;
  /** For a plain function: its twin, once that has been made. The engine is slow to start a new generator function. */
  twin?: (...args: unknown[]) => Call<unknown>;
}

/** How a generator or an iterator was made. */
export interface Origin {
  /** The function, `this`, and the arguments. */
  call: unknown[];
  /** A generator that is run by `yield*` keeps an activation. Of one that is moved with `next`, nothing more is known. */
  use: "none" | "delegated" | "by hand";
  /** Its parameters have read shared memory, so `call` does not tell what they hold before it has started. */
  hasRead?: boolean;
}

/** Stands for a `let` or a `const` that has no value yet. */
const UNSET = Symbol("unset");
export const isSet = ({ value }: Variable): boolean => value !== UNSET;
const MAX_METHODS = 1024;

export const isBytes = (object: object): boolean =>
  object instanceof ArrayBuffer || object instanceof (globalThis.SharedArrayBuffer ?? ArrayBuffer);

export class Registry {
  readonly closures = new WeakMap<object, Closure>();
  readonly origins = new WeakMap<object, Origin>();
  /** For an object, the id of the literal or the `new` that made it. That does not depend on the schedule. */
  readonly allocationSites = new WeakMap<object, number>();
  /** For a class's prototype, how to read the private fields of its instances. */
  readonly privates = new WeakMap<object, (instance: object) => unknown[]>();
  /** The variables at the top of each file, and their names. The file's exports come last, and have no name. */
  readonly modules: { site: Site; variables: Variables; names: string[] }[] = [];
  /** What the program has given to packages, or has got from them. */
  readonly escaped = new Set<object>();
  /** The built-in objects that the program has written to. The state hash must look at those too. */
  readonly changedConstants = new Set<object>();
  hasAccessors = false;
  /** The generator or iterator that was made last. */
  newest: unknown = undefined;
  /** The objects that may have more than their kind has: an extra field, a getter, an attribute. Most runs have none. */
  private irregular: WeakSet<object> | undefined = undefined;
  /** For a `Map` or a `Set`, how often something has been removed from it. */
  private removals: WeakMap<object, number> | undefined = undefined;

  module(site: Site, variables: Variables, names: string[], ...objects: object[]): void {
    for (const object of objects) this.literal(site, object);
    this.modules.push({ site, variables, names });
  }

  globals(): Variable[] {
    return this.modules.flatMap(({ site, variables, names }) => {
      const values = variables();
      return names.map((name, index) => variableOf(name, values[index], site.holds?.[index])).filter(isSet);
    });
  }

  /** Reads a variable for the state hash, even before its declaration has run. */
  peek(variable: () => unknown): unknown {
    try {
      return variable();
    } catch {
      return UNSET;
    }
  }

  printed(value: unknown, isConst: boolean): PrintedValue {
    return new PrintedValue(value, isConst);
  }

  closure<Fn extends object>(site: Site, fn: Fn, captured?: Variables, nth = 0): Fn {
    if (!this.closures.has(fn)) this.closures.set(fn, { code: site.id * MAX_METHODS + nth, captured, twin: undefined });
    return fn;
  }

  literal<Made extends object>(site: Site, made: Made): Made {
    if (!this.allocationSites.has(made)) this.allocationSites.set(made, site.id);
    return made;
  }

  /** Registers an object literal or a prototype, and the functions in it. `keys` are their names, if those are known. */
  methods<Made extends object>(
    site: Site,
    made: Made,
    captured: Variables,
    keys = Reflect.ownKeys(made),
    nth = 0,
  ): Made {
    for (const [index, key] of keys.entries()) {
      const { value, get, set } = Object.getOwnPropertyDescriptor(made, key) ?? {};
      // An object with a method `get` or `set` may be a descriptor for `Object.defineProperty`.
      this.hasAccessors ||= Boolean(get ?? set) || key === "get" || key === "set";
      if ((get ?? set) && typeof made === "object" && !this.isClassPrototype(made)) this.noteIrregular(made);
      if (typeof (value ?? get) === "function") this.closure(site, value ?? get, captured, nth + 2 * index + 1);
      if (set) this.closure(site, set, captured, nth + 2 * index + 2);
    }
    return this.literal(site, made);
  }

  class(
    site: Site,
    made: { prototype: object },
    captured: Variables,
    privates?: (instance: object) => unknown[],
  ): void {
    this.closures.set(made, { code: site.id * MAX_METHODS, captured, isClass: true });
    this.methods(site, made.prototype, captured);
    this.methods(site, made, captured, undefined, MAX_METHODS / 2);
    if (privates) this.privates.set(made.prototype, privates);
  }

  /** Whether it is one of the program's functions. */
  isOwn(fn: unknown): boolean {
    return this.closures.has(fn as object);
  }

  /** Whether the text of the program shows that it may assign a property of this name. */
  mayAssign(key: PropertyKey): boolean {
    return this.modules.some(({ site }) => site.assigns === "any" || site.assigns?.has(key as string));
  }

  /** Whether it is what `import * as` gives. Its getters only lead to the variables of another file. */
  isNamespace(object: object): boolean {
    return Object.hasOwn(object, "__esModule") && !this.allocationSites.has(object);
  }

  isClassPrototype(object: object): boolean {
    const owner = classOf(object) as { prototype?: unknown } | undefined;
    return owner !== undefined && this.closures.get(owner)?.isClass === true && owner.prototype === object;
  }

  noteIrregular(object: object): void {
    this.irregular ??= new WeakSet();
    // A prototype is hashed with its function.
    this.irregular.add(object).add(classOf(object) ?? object);
  }

  isIrregular(object: object): boolean {
    return this.irregular?.has(object) ?? false;
  }

  /** Whether it is an array, a typed array or a function that is known to have no fields. Listing them would be slow. */
  isRegular(object: object): boolean {
    if (this.isIrregular(object)) return false;
    if (typeof object === "function") return !this.closures.get(object)?.isClass;
    if (ArrayBuffer.isView(object)) return isConstant(Object.getPrototypeOf(object));
    // A built-in may make an array that has fields, as `match` does.
    return (
      Array.isArray(object) && Object.getPrototypeOf(object) === Array.prototype && this.allocationSites.has(object)
    );
  }

  noteRemoval(table: object): void {
    this.removals ??= new WeakMap();
    this.removals.set(table, this.removalsFrom(table) + 1);
  }

  removalsFrom(table: object): number {
    return this.removals?.get(table) ?? 0;
  }

  /** `call` has just made this generator or iterator. */
  noteMade(iterator: object, call: unknown[], hasRead = false): void {
    this.origins.set(iterator, { call, use: "none", hasRead });
    this.newest = iterator;
  }

  noteDelegated(generator: unknown): void {
    const origin = this.origins.get(generator as object);
    if (origin?.use === "none") origin.use = "delegated";
  }
}

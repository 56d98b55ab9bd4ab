// How far a `for...of`, a `for...in` or an array pattern has come. Taking the next item is a read.

import type { Call } from "../../kernel/call.ts";
import { done } from "./mark.ts";
import type { Memory } from "./memory.ts";
import { isObject } from "./registry.ts";
import type { Site } from "./site.ts";

export class Cursor {
  /** The item that the last `take` gave. */
  value: unknown = undefined;
  count = 0;
  isDone = false;
  /** False once the source and the count no longer tell what comes next. */
  isKnown: boolean;
  /** For `for...in`, the keys that there were at first. */
  readonly keys: string[] | undefined;
  /** A `Map` or a `Set` that has changed no longer shows where its iterator stands. */
  private readonly table: { items: Map<unknown, unknown> | Set<unknown>; keys: unknown[] } | undefined;
  private readonly iterator: Iterator<unknown>;
  /** The object that is read: for `list.entries()` too, that is `list`. */
  private readonly target: unknown;

  constructor(
    private readonly memory: Memory,
    private readonly site: Site,
    readonly source: unknown,
    kind: "of" | "in",
  ) {
    const origin = memory.origins.get(source as object);
    this.target = origin?.call[1] ?? source;
    if (kind === "in") this.keys = keysOf(source);
    const iterable = (this.keys ?? source) as Iterable<unknown>;
    if (typeof iterable?.[Symbol.iterator] !== "function") throw new TypeError(`${site.text} is not iterable`);
    this.iterator = memory.atomically(() => iterable[Symbol.iterator]());

    const { target } = this;
    if (memory.onAccess && (target instanceof Map || target instanceof Set))
      this.table = { items: target, keys: [...target.keys()] };
    const isList = typeof target === "string" || Array.isArray(target) || ArrayBuffer.isView(target);
    this.isKnown = origin ? origin.use === "none" : kind === "in" || isList || this.table !== undefined;
    if (origin) origin.use = "by hand";
    if (this.keys || this.table) memory.noteAll(target, false);
  }

  /** Gives the next item, if there is one. */
  take(): Call<unknown> {
    if (this.isDone) return done(undefined);
    if (!isObject(this.target) && !isObject(this.source)) return done(this.advance());
    return this.memory.step("reads", this.site, this.count, () => this.advance());
  }

  /** All the items that are left. */
  rest(): Call<unknown> {
    return this.memory.step("reads", this.site, this.count, () => {
      const items: unknown[] = [];
      for (let item = this.advance(); !this.isDone; item = this.advance()) items.push(item);
      return items;
    });
  }

  close(): void {
    if (!this.isDone) this.memory.atomically(() => this.iterator.return?.());
    this.isDone = true;
  }

  /** Whether its place follows from what can be seen of it. */
  get isNameable(): boolean {
    if (!this.table) return this.isKnown;
    const now = [...this.table.items.keys()];
    return (
      this.isKnown && this.table.keys.every((key, index) => key === now[index]) && this.count <= this.table.keys.length
    );
  }

  private advance(): unknown {
    const { memory, target } = this;
    if (this.isDone) return undefined;
    if (isObject(target)) memory.note(target, undefined, false);
    const before = memory.accesses;
    // An iterator that has thrown is not closed.
    this.isDone = true;
    const step = this.iterator.next();
    this.isDone = Boolean(step.done);
    this.value = this.isDone ? undefined : step.value;
    this.count++;
    // A generator that has read shared memory may be anywhere.
    this.isKnown &&= memory.accesses === before;
    const isDeleted = this.keys && !this.isDone && !((this.value as string) in Object(this.source));
    return isDeleted ? this.advance() : this.value;
  }

  // A marked loop runs over the cursor itself, so that `break` and `return` close it as they would its source.

  [Symbol.iterator](): this {
    return this;
  }

  next(): IteratorResult<Cursor> {
    return { done: false, value: this };
  }

  return(): IteratorResult<Cursor> {
    this.close();
    return { done: true, value: undefined };
  }
}

function keysOf(source: unknown): string[] {
  const keys: string[] = [];
  for (const key in source as object) keys.push(key);
  return keys;
}

// How far a `for...of`, a `for...in` or an array pattern has come. JavaScript hides an iterator's position, and the
// state hash needs it, so marked code iterates through a cursor. Taking the next item counts as a read.

import { type Call, tagOf, WHERE } from "../../../kernel/call.ts";
import { done, Mark } from "./mark.ts";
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
  /** For a `Map` or a `Set`, its keys at the start. Once those have changed, the count no longer tells the position. */
  private readonly table: { items: Map<unknown, unknown> | Set<unknown>; keys: unknown[] } | undefined;
  private readonly iterator: Iterator<unknown>;
  /** Whether the iterator is a generator of the program's that only this loop has. It can then stop at its marks. */
  private readonly isPrivate: boolean;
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
    const isFresh = origin?.use === "none" && memory.newest === source && memory.isOwn(origin.call[0]);
    const maker = iterable[Symbol.iterator];
    this.iterator = memory.atomically(() => maker.call(iterable));
    const isGenerator = tagOf(this.iterator) === "Generator";
    this.isPrivate = isGenerator && (isFresh || (memory.isOwn(maker) && tagOf(maker) === "GeneratorFunction"));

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
    if (this.isPrivate) return this.throughMarks();
    if (this.memory.isOwn(this.iterator.next)) return this.throughTwin();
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
    this.memory.hidden.delete(this);
  }

  /** Whether its position follows from its source and its count. */
  get isHashable(): boolean {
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
    const item = this.accept(this.iterator.next());
    // The position of a generator that has read shared memory depends on what it read, and not only on the count.
    this.isKnown &&= memory.accesses === before;
    if (memory.accesses > before + 1) memory.noteUnmarked(this.site);
    const isDeleted = this.keys && !this.isDone && !((item as string) in Object(this.source));
    return isDeleted ? this.advance() : item;
  }

  private accept(step: IteratorResult<unknown>): unknown {
    this.isDone = Boolean(step.done);
    this.value = this.isDone ? undefined : step.value;
    this.count++;
    return this.value;
  }

  /** For an iterator whose `next` is a plain function of the program's. */
  private *throughTwin(): Call<unknown> {
    this.isDone = true;
    this.memory.hidden.add(this);
    return this.accept(
      (yield* this.memory.call(this.site, this.iterator.next, this.iterator, [])) as IteratorResult<unknown>,
    );
  }

  /** Passes the generator's marks on to the kernel, and ends at the first thing that it yields itself. */
  private throughMarks(): Call<unknown> {
    const { memory, iterator } = this;
    const pass = (answer: unknown): IteratorResult<unknown> => {
      if (answer === WHERE) return iterator.next(answer);
      const before = memory.accesses;
      const step = memory.aside(() => iterator.next());
      const isMark = !step.done && step.value instanceof Mark;
      if (isMark || memory.accesses > before) memory.hidden.add(this);
      return isMark ? step : { done: true, value: this.accept(step) };
    };
    return { [Symbol.iterator]: () => ({ next: pass }) } as Call<unknown>;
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

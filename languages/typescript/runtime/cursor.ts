// How far a `for...of`, a `for...in` or an array pattern has come. JavaScript hides an iterator's position, and the
// state hash needs it, so marked code iterates through a cursor. Taking the next item counts as a read.

import { type Call, tagOf, WHERE } from "../../../kernel/call.ts";
import { isConstant, isObject } from "./builtins.ts";
import { done, Mark } from "./mark.ts";
import type { Memory } from "./memory.ts";
import type { Site } from "./site.ts";
import { noteAll } from "./wholes.ts";

/** Stands for an object's list of keys. Only a write that adds or deletes a key conflicts with reading it. */
const KEYS = "[[keys]]";

export class Cursor {
  /** The item that the last `take` gave. */
  value: unknown = undefined;
  count = 0;
  isDone = false;
  /** False once the source and the count no longer tell what comes next. */
  isKnown: boolean;
  /** For `for...in`, the keys that there were at first. */
  readonly keys: string[] | undefined;
  /** For a `Map` or a `Set`, how often something had been removed from it. After one more, the count tells nothing. */
  private readonly removals: number | undefined;
  /** Whether something else has begun to take items from the same iterator. */
  private readonly isShared: boolean;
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
    if (kind === "in") this.keys = memory.unmarked(site, () => keysOf(memory, source));
    const iterable = (this.keys ?? source) as Iterable<unknown>;
    if (typeof iterable?.[Symbol.iterator] !== "function") throw new TypeError(`${site.text} is not iterable`);
    const isFresh = origin?.use === "none" && memory.newest === source && memory.isOwn(origin.call[0]);
    const maker = iterable[Symbol.iterator];
    this.iterator = memory.atomically(() => maker.call(iterable));
    const isGenerator = tagOf(this.iterator) === "Generator";
    this.isPrivate = isGenerator && (isFresh || (memory.isOwn(maker) && tagOf(maker) === "GeneratorFunction"));

    const { target } = this;
    if (target instanceof Map || target instanceof Set) this.removals = memory.removalsFrom(target);
    const isList = typeof target === "string" || Array.isArray(target) || ArrayBuffer.isView(target);
    const isBuiltIn = (isList || this.removals !== undefined) && !memory.isOwn(maker);
    this.isKnown = origin ? origin.use === "none" && !origin.hasRead : kind === "in" || isBuiltIn;
    this.isShared = origin !== undefined && origin.use !== "none";
    if (origin) origin.use = "by hand";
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
    const { removals, memory, target } = this;
    return this.isKnown && (removals === undefined || removals === memory.removalsFrom(target as object));
  }

  private advance(): unknown {
    const { memory } = this;
    if (this.isDone) return undefined;
    this.noteTaking();
    const before = memory.accesses;
    // An iterator that has thrown is not closed.
    this.isDone = true;
    const item = this.accept(this.iterator.next());
    // The position of a generator that has read shared memory depends on what it read, and not only on the count.
    this.isKnown &&= memory.accesses === before;
    const isDeleted = this.keys && !this.isDone && !((item as string) in Object(this.source));
    return isDeleted ? this.advance() : item;
  }

  private noteTaking(): void {
    const { memory, source, target, iterator } = this;
    if (isObject(target)) memory.note(target, undefined, false);
    if (this.keys) return;
    if (!this.isShared && memory.origins.has(source as object)) memory.note(iterator, undefined, false);
    else if (!this.isKnown) {
      // Such an iterator may read anything that it leads to, and others may move it too.
      noteAll(memory, source);
      noteAll(memory, iterator);
    }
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

function keysOf(memory: Memory, source: unknown): string[] {
  if (isObject(source)) memory.noteLookup(source, KEYS);
  const keys: string[] = [];
  for (const key in source as object) keys.push(key);
  return keys;
}

/** What to `yield*` in place of an iterable that is no generator. */
export function delegateTo(memory: Memory, site: Site, inner: unknown): unknown {
  const maker = (inner as Partial<Iterable<unknown>> | undefined)?.[Symbol.iterator];
  if (!isObject(maker)) return inner;
  if (isConstant(maker)) return itemsOf(memory, site, inner);
  // Only the engine holds the iterator that this makes.
  if (tagOf(maker) !== "GeneratorFunction") memory.hide(site);
  return inner;
}

/** `yield* list`, with a mark for each item. */
function* itemsOf(memory: Memory, site: Site, source: unknown): Generator<unknown> {
  const activation = memory.enter();
  for (const cursor of memory.cursor(site, source)) {
    activation.begin(site, () => [cursor]);
    const item = activation.got(yield* cursor.take());
    if (cursor.isDone) break;
    yield item;
  }
}

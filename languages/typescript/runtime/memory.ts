// The shared memory of one marked program. The loader turns `count++` into a `read` and a `write` of this.
// Each gives something to `yield*`: a mark if an interrupt may come, and otherwise just the result.

import { type Call, isCall } from "../../../kernel/call.ts";
import type { MarkedMemory } from "../../../kernel/observer.ts";
import type { Frame, Process } from "../../../kernel/process.ts";
import { Activation } from "./activation.ts";
import { call, construct, isPlainFunction, Twin } from "./calls.ts";
import { Cursor } from "./cursor.ts";
import { type Access, done, Mark } from "./mark.ts";
import { isObject, Registry } from "./registry.ts";
import { Site } from "./site.ts";
import { copy, noteAll, readWhole, spread, text } from "./wholes.ts";

/** `target` is an object, or a variable's site. With no `key`, all of it is meant. */
export type AccessListener = (target: object, key: PropertyKey | undefined, isWrite: boolean) => void;

type Fields = Record<PropertyKey, unknown>;
type Op = Call<unknown>;

const BODY = new Site("", { text: "the body" });

export class Memory extends Registry implements MarkedMemory {
  /** For each frame of each process, the marked generators that are under way. */
  readonly stacks = new WeakMap<Frame, Activation[]>();
  onAccess: AccessListener | undefined = undefined;
  /** Says whether no interrupt will be tried at a mark. If so it has counted the mark, and the process need not stop. */
  passes: ((site: Site) => boolean) | undefined = undefined;
  /** How many accesses there have been. */
  accesses = 0;
  /** False if the program has state that cannot be seen, such as an outside package's. */
  isVisible = true;
  /** The loops that are under way over generators whose state is in no stack. */
  readonly hidden = new Set<Cursor>();
  /** Set just before a plain function is called by code that could run its twin. */
  wantsTwin = false;
  /** A write that ran in one step with the code around it, in a constructor say. */
  glued: Site | undefined = undefined;
  /** Whose code is running. Between two turns, that can only be an invariant's. */
  phase: "process" | "mark" | "between" = "between";
  /** The running frame's. */
  private stack: Activation[] = [];
  /** How deep the running code is in functions that cannot yield. */
  private depth = 0;

  constructor(readonly preempts: boolean) {
    super();
  }

  // What the kernel calls

  start({ body, args, name }: Process): unknown {
    return this.preempts && isPlainFunction(this, body) ? this.runBody(body, args, name) : body(...(args as never[]));
  }

  /** A body such as `() => worker(next++)` needs its twin too. */
  private *runBody(body: unknown, args: readonly unknown[], name: string): Op {
    const activation = this.enter();
    const made = activation.got(yield* this.call(BODY, body, undefined, [...args]));
    if (isCall(made)) return yield* activation.into(made);
    throw new TypeError(`the body of ${name} is not a generator: write function* for function`);
  }

  resuming(frame: Frame): void {
    if (!this.stacks.has(frame)) this.stacks.set(frame, []);
    this.stack = this.stacks.get(frame) as Activation[];
    this.phase = "process";
  }

  paused(): void {
    this.phase = "between";
    this.depth = 0;
  }

  // Functions

  /** Whether the running code is a process's, with nothing but generators between it and the kernel. */
  private get isLive(): boolean {
    return this.depth === 0 && this.phase === "process";
  }

  get yields(): boolean {
    return this.preempts && this.isLive;
  }

  atomically<Result>(act: () => Result): Result {
    this.depth++;
    try {
      return act();
    } finally {
      this.depth--;
    }
  }

  /** Runs an operation to its end, for code that cannot yield. */
  now(op: Op): unknown {
    return this.atomically(() => op[Symbol.iterator]().next().value);
  }

  enter(): Activation {
    return new Activation(this.isLive ? this.stack : [], this);
  }

  /** Runs a generator that is no part of the process's stack, for it will stop in the middle and be left. */
  aside<Result>(act: () => Result): Result {
    const { stack } = this;
    this.stack = [];
    try {
      return act();
    } finally {
      this.stack = stack;
    }
  }

  /** All that is left of a plain function: its code is in `twin`, a generator that makes no kernel call. */
  plain(twin: (...args: unknown[]) => Op, self: unknown, args: unknown[]): unknown {
    const op = Reflect.apply(twin, self, args);
    if (!this.wantsTwin) return this.now(op);
    this.wantsTwin = false;
    return new Twin(op);
  }

  call(site: Site, fn: unknown, self: unknown, args: unknown[]): Op {
    return call(this, site, fn, self, args);
  }

  construct(site: Site, fn: unknown, args: unknown[]): Op {
    return construct(this, site, fn, args);
  }

  /** Says that the write at `site` is in code that has no twin. */
  glue(site: Site): Site {
    if (this.phase !== "between") this.glued ??= site;
    return site;
  }

  // Accesses

  step(verb: Access["verb"], site: Site, detail: unknown, act: () => unknown): Op {
    if (!this.yields) return done(this.atomically(act));
    if (!this.passes?.(site)) return new Mark(this, { verb, site, detail, act }) as Op;
    this.phase = "mark";
    try {
      return done(this.atomically(act));
    } finally {
      this.phase = "process";
    }
  }

  note(target: object, key: PropertyKey | undefined, isWrite: boolean): void {
    this.accesses++;
    this.onAccess?.(target, key, isWrite);
  }

  /** `owner` is for a private field. */
  read(site: Site, variable: () => unknown, owner?: object): Op {
    return this.step("reads", site, undefined, () => {
      this.note(owner ?? (site.variable as Site), owner && site.variable?.text, false);
      return variable();
    });
  }

  write(site: Site, value: unknown, assign: (value: unknown) => unknown, owner?: object): Op {
    return this.step("writes", site, undefined, () => {
      this.note(owner ?? (site.variable as Site), owner && site.variable?.text, true);
      return assign(value);
    });
  }

  get(site: Site, object: unknown, key: PropertyKey): Op {
    if (!isObject(object)) return done((object as Fields)[key]);
    const holder = holderOf(object, key);
    const { value, get } = (holder && Object.getOwnPropertyDescriptor(holder, key)) ?? {};
    if (get && this.isOwn(get)) return this.call(site, get, object, []);
    // A method is as good as a constant.
    if (holder !== object && typeof value === "function") return done(value);
    return this.step("reads", site, key, () => {
      this.note(object, key, false);
      if (holder && holder !== object) this.note(holder, key, false);
      return (object as Fields)[key];
    });
  }

  set(site: Site, object: unknown, key: PropertyKey, value: unknown): Op {
    const holder = this.hasAccessors && isObject(object) && holderOf(object, key);
    const setter = holder && Object.getOwnPropertyDescriptor(holder, key)?.set;
    if (setter && this.isOwn(setter)) return giving(value, this.call(site, setter, object, [value]));
    return this.step("writes", site, key, () => {
      // A new key changes the list of all keys.
      if (isObject(object)) this.note(object, Object.hasOwn(object, key) ? key : undefined, true);
      (object as Fields)[key] = value;
      return value;
    });
  }

  delete(site: Site, object: unknown, key: PropertyKey): Op {
    return this.step("writes", site, key, () => {
      if (isObject(object)) this.note(object, undefined, true);
      return delete (object as Fields)[key];
    });
  }

  has(site: Site, key: PropertyKey, object: unknown): Op {
    return readWhole(this, site, object, () => key in (object as object));
  }

  spread(site: Site, object: unknown): Op {
    return spread(this, site, object);
  }

  copy(site: Site, object: unknown, omitted: PropertyKey[] = []): Op {
    return copy(this, site, object, omitted);
  }

  text(site: Site, object: unknown): Op {
    return text(this, site, object);
  }

  cursor(site: Site, source: unknown, kind: "of" | "in" = "of"): Cursor {
    return new Cursor(this, site, source, kind);
  }

  noteAll(start: unknown, isWrite: boolean): void {
    noteAll(this, start, isWrite);
  }
}

function holderOf(object: object | null, key: PropertyKey): object | undefined {
  if (object === null) return undefined;
  return Object.hasOwn(object, key) ? object : holderOf(Object.getPrototypeOf(object), key);
}

function* giving(value: unknown, op: Op): Op {
  yield* op;
  return value;
}

// The shared memory of one run of a marked program. The rewriter turns `count++` into calls of `read` and `write` here.
// Each gives something to `yield*`: a mark if an interrupt may come, and otherwise just the result.

import type { Assumptions } from "../../../explorer/assumptions.ts";
import type { AccessListener, SharedMemory, StackFrame } from "../../../explorer/memory.ts";
import type { Hash } from "../../../explorer/states/hash.ts";
import { type Call, isCall } from "../../../kernel/call.ts";
import type { Frame, Process } from "../../../kernel/process.ts";
import { Activation } from "./activation.ts";
import { call, construct, isPlainFunction, Twin } from "./calls.ts";
import { Cursor } from "./cursor.ts";
import { type Access, done, Mark } from "./mark.ts";
import { unwrapped } from "./printed.ts";
import { isBytes, isObject, isSet, Registry } from "./registry.ts";
import { Site } from "./site.ts";
import { Values } from "./values.ts";
import { copy, noteAll, readWhole, spread, text } from "./wholes.ts";

type Fields = Record<PropertyKey, unknown>;
type Op = Call<unknown>;

const BODY = new Site("", { text: "the body" });

export class Memory extends Registry implements SharedMemory {
  /** For each frame of each process, the marked generators that are under way. */
  readonly stacks = new WeakMap<Frame, Activation[]>();
  assumptions: Assumptions | undefined = undefined;
  onAccess: AccessListener | undefined = undefined;
  skipsMark: SharedMemory["skipsMark"] = undefined;
  accesses = 0;
  isVisible = true;
  outsideSite: Site | undefined = undefined;
  /** The loops over a generator that has no activation in any stack. While there is one, the state cannot be hashed. */
  readonly hidden = new Set<Cursor>();
  /** Set just before a plain function is called by code that could run its twin. */
  wantsTwin = false;
  unmarkedWrite: Site | undefined = undefined;
  phase: SharedMemory["phase"] = "between";
  /** The activations of the running frame. */
  private stack: Activation[] = [];
  /** How deep the running code is in functions that cannot yield. */
  private depth = 0;

  constructor(readonly preempts: boolean) {
    super();
  }

  // What the kernel calls

  startBody({ body, args, name }: Process): unknown {
    return this.preempts && isPlainFunction(this, body) ? this.runBody(body, args, name) : body(...(args as never[]));
  }

  /** A body such as `() => worker(next++)` needs its twin too. */
  private *runBody(body: unknown, args: readonly unknown[], name: string): Op {
    const activation = this.enter();
    const made = activation.got(yield* this.call(BODY, body, undefined, [...args]));
    if (isCall(made)) return yield* activation.into(made);
    throw new TypeError(`the body of ${name} is not a generator: write function* for function`);
  }

  resuming(_: Process, frame: Frame): void {
    if (!this.stacks.has(frame)) this.stacks.set(frame, []);
    this.stack = this.stacks.get(frame) as Activation[];
    this.phase = "process";
  }

  paused(): void {
    this.phase = "between";
    this.depth = 0;
  }

  // What the explorer calls

  /** All the objects that one literal makes are one region. Two typed arrays may be views of the same bytes. */
  regionOf(target: object): number {
    if (target instanceof Site) return target.id;
    return ArrayBuffer.isView(target) || isBytes(target) ? -1 : (this.allocationSites.get(target) ?? 0);
  }

  readAll(value: unknown): void {
    noteAll(this, value, false);
  }

  newHasher(hash: Hash): Values {
    return new Values(hash, this);
  }

  owns(value: unknown): boolean {
    return this.isOwn(value) || this.allocationSites.has(value as object);
  }

  adopt(body: object): void {
    this.closures.set(body, { code: -1, captured: undefined });
  }

  isRunningIn(frame: Frame): boolean {
    return Boolean(this.stacks.get(frame)?.length);
  }

  callsIn(frame: Frame): StackFrame[] {
    return (this.stacks.get(frame) ?? []).flatMap(({ site, variables }) => {
      const locals = variables?.().flatMap((value, index) => {
        const declared = site?.holds?.[index];
        return declared ? { name: declared.text, value: unwrapped(value), site: declared } : [];
      });
      return site ? { site, within: site.within, locals: locals?.filter(isSet) ?? [] } : [];
    });
  }

  noteAnswer(frame: Frame, answer: unknown): void {
    const activation = this.stacks.get(frame)?.at(-1);
    if (activation && !activation.isDirect) activation.results.push(answer);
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

  /** Runs a generator off the process's stack, because the process will go on while that generator is suspended. */
  aside<Result>(act: () => Result): Result {
    const { stack } = this;
    this.stack = [];
    try {
      return act();
    } finally {
      this.stack = stack;
    }
  }

  /** The whole body of a rewritten plain function is a call of this. See `Twin`. */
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

  /** Notes that the write at `site` is in code that cannot stop at a mark. */
  noteUnmarked(site: Site): Site {
    if (this.phase !== "between") this.unmarkedWrite ??= site;
    return site;
  }

  // Accesses

  /** One access, with a mark before it if an interrupt may come here. */
  step(verb: Access["verb"], site: Site, detail: unknown, act: () => unknown): Op {
    if (!this.yields) return done(this.atomically(act));
    if (!this.skipsMark?.(site)) return new Mark(this, { verb, site, detail, act }) as Op;
    this.phase = "mark";
    try {
      return done(this.atomically(act));
    } finally {
      this.phase = "process";
    }
  }

  note(target: object, key: PropertyKey | undefined, isWrite: boolean): void {
    this.accesses++;
    if (!this.onAccess) return;
    // To change one element of a list can change its length, or move the others.
    const isWhole = key === undefined || Array.isArray(target) || ArrayBuffer.isView(target);
    const isElement = typeof key === "number" && Array.isArray(target) && Object.hasOwn(target, key);
    this.onAccess(target, isWhole ? undefined : String(key), isWrite, isElement ? String(key) : undefined);
  }

  /** For a private field, `owner` is its object. */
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

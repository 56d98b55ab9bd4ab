// The shared memory of one run of a marked program. The rewriter turns `count++` into calls of `read` and `write` here.
// Each gives something to `yield*`: a mark if an interrupt may come, and otherwise just the result.

import type { Assumptions } from "../../../explorer/assumptions.ts";
import type { AccessListener, SharedMemory, StackFrame } from "../../../explorer/memory.ts";
import type { Hash } from "../../../explorer/states/hash.ts";
import { type Call, isCall, type Trap } from "../../../kernel/call.ts";
import { has } from "../../../kernel/effects.ts";
import type { Frame, Process } from "../../../kernel/process.ts";
import { Activation } from "./activation.ts";
import { isConstant, isObject } from "./builtins.ts";
import { call, construct, isPlainFunction, Twin } from "./calls.ts";
import { type Hint, primitive } from "./conversions.ts";
import { Cursor, delegateTo } from "./cursor.ts";
import { LongSteps } from "./long-steps.ts";
import { type Access, done, Mark } from "./mark.ts";
import { variableOf } from "./printed.ts";
import { get, has as hasKey, noteInherited, noteRead, remove, set } from "./properties.ts";
import { isBytes, isSet, Registry } from "./registry.ts";
import { Site } from "./site.ts";
import { Values } from "./values.ts";
import { copy, noteAll, reachedFrom, spread, text } from "./wholes.ts";

type Op = Call<unknown>;

const BODY = new Site("", { text: "the body" });

/** The regions of objects that no site has made. */
const [OTHER_REGION, BYTES_REGION, FUNCTIONS_REGION] = [0, -1, -2];

export class Memory extends Registry implements SharedMemory {
  /** For each frame of each process, the marked generators that are under way. */
  readonly stacks = new WeakMap<Frame, Activation[]>();
  assumptions: Assumptions | undefined = undefined;
  onAccess: AccessListener | undefined = undefined;
  skipsMark: SharedMemory["skipsMark"] = undefined;
  accesses = 0;
  isVisible = true;
  outsideSite: Site | undefined = undefined;
  /** Whether the program's text names a package, or a global that has state. Every foreign call then has a mark. */
  usesOutside = false;
  /** Only a search with `--preempt` has these. */
  longSteps: LongSteps | undefined = undefined;
  /** The loops over a generator that has no activation in any stack. While there is one, the state cannot be hashed. */
  readonly hidden = new Set<Cursor>();
  /** Set just before a plain function is called by code that could run its twin. */
  wantsTwin = false;
  unmarkedWrite: Site | undefined = undefined;
  phase: SharedMemory["phase"] = "between";
  /** The activations of the running frame. */
  private stack: Activation[] | undefined = undefined;
  private frame: Frame | undefined = undefined;
  /** How deep the running code is in functions that cannot yield. */
  private depth = 0;
  /** The target of each proxy, once there is one. */
  private proxies: WeakMap<object, object> | undefined = undefined;

  /** For `hasOldMarks`, see `Program`. */
  constructor(
    readonly preempts: boolean,
    readonly hasOldMarks = false,
  ) {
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
    if (isCall(made)) return yield* activation.into(BODY, made) as Op;
    throw new TypeError(`the body of ${name} is not a generator: write function* for function`);
  }

  resuming(process: Process, frame: Frame): void {
    [this.frame, this.stack] = [frame, undefined];
    this.phase = "process";
    if (this.assumptions && this.preempts)
      this.longSteps ??= new LongSteps((site) => {
        this.unmarkedWrite ??= site;
      });
    if (this.longSteps) this.longSteps.process = process;
  }

  paused(): void {
    this.longSteps?.endStep(true);
    this.phase = "between";
    this.depth = 0;
  }

  calling(process: Process, call: Trap): void {
    const { longSteps } = this;
    // The kernel may run a method of an object that it is given, as `printf` runs `toString`. That is the caller's own
    // work, so the call counts as one mark for all of it. No chip or condition is among a call's `args`.
    if (call.args.some(isObject)) this.phase = "mark";
    if (longSteps) longSteps.process = process;
    if (!longSteps?.open.length) return;
    if (has(call, "reads its arguments"))
      for (const object of reachedFrom(this, call.args)) longSteps.check(process, bytesOf(object), undefined, false);
    // An interrupt could have come before this call, and so the other processes have had their chance.
    if (process.interruptsEnabled && (has(call, "switches") || has(call, "masks interrupts"))) longSteps.close(process);
  }

  called(): void {
    if (this.phase !== "mark") return;
    this.phase = "between";
    this.longSteps?.endStep(false);
  }

  // What the explorer calls

  /** All the objects that one literal makes are one region. Two typed arrays may be views of the same bytes. */
  regionOf(target: object): number {
    if (target instanceof Site) return target.id;
    if (typeof target === "function") return FUNCTIONS_REGION;
    if (ArrayBuffer.isView(target) || isBytes(target)) return BYTES_REGION;
    return this.allocationSites.get(target) ?? OTHER_REGION;
  }

  readAll(value: unknown): void {
    // `calling` has told the long steps already, and they would take this for an invariant's read.
    const { longSteps } = this;
    this.longSteps = undefined;
    noteAll(this, value);
    this.longSteps = longSteps;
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
        return declared ? variableOf(declared.text, value, declared) : [];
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
    return new Activation(this.isLive ? (this.stack ?? this.stackOfFrame()) : [], this);
  }

  /** Most frames are our own drivers', and never need a stack. */
  private stackOfFrame(): Activation[] {
    const frame = this.frame as Frame;
    this.stack = this.stacks.get(frame) ?? [];
    this.stacks.set(frame, this.stack);
    return this.stack;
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
  plain(twin: (...args: unknown[]) => Op, self: unknown, args: unknown[], isReusable: boolean): unknown {
    const op = Reflect.apply(twin, self, args);
    if (!this.wantsTwin) return this.now(op);
    this.wantsTwin = false;
    return new Twin(op, isReusable ? twin : undefined);
  }

  call(site: Site, fn: unknown, self: unknown, args: unknown[]): Op {
    return call(this, site, fn, self, args);
  }

  construct(site: Site, fn: unknown, args: unknown[]): Op {
    return construct(this, site, fn, args);
  }

  // What the explorer cannot follow

  /** The code at `site` races with something that has no mark. The verdict must say so. */
  noteUnmarked(site: Site): void {
    if (this.phase !== "between") this.unmarkedWrite ??= site;
  }

  /** From `site` on, the program has state that the hash cannot see. */
  hide(site: Site): void {
    this.isVisible = false;
    this.outsideSite ??= site;
  }

  /** Both at once: the code at `site` uses state that is kept in a built-in. */
  noteOutside(site: Site): void {
    this.hide(site);
    this.noteUnmarked(site);
  }

  /** The code at `site` makes code from text. That has no marks, and may run at any later time. */
  noteNewCode(site: Site): void {
    this.hide(site);
    this.unmarkedWrite ??= site;
  }

  /** `run` has a direct call of `eval`, which must stay where it can see the variables. */
  evaluate(site: Site, run: () => unknown): unknown {
    this.noteNewCode(site);
    return this.unmarked(site, run);
  }

  // Accesses

  /** One access, with a mark before it if an interrupt may come here. */
  step(verb: Access["verb"], site: Site, detail: unknown, act: () => unknown): Op {
    if (!this.yields) return done(this.unmarked(site, act));
    this.longSteps?.endStep(true);
    if (!this.skipsMark?.(site)) return new Mark(this, { verb, site, detail, act }) as Op;
    return done(this.marked(site, act));
  }

  /** Makes an access whose mark has been passed. */
  marked(site: Site, act: () => unknown): unknown {
    const { phase } = this;
    this.phase = "mark";
    try {
      return this.unmarked(site, act);
    } finally {
      this.phase = phase;
      this.longSteps?.endStep(false);
    }
  }

  /** Makes an access as a part of the step that is under way. */
  unmarked<Result>(site: Site, act: () => Result): Result {
    this.longSteps?.beginOperation(site);
    return this.atomically(act);
  }

  /** Whether anyone needs to know what each access reaches. */
  get isWatched(): boolean {
    return this.onAccess !== undefined || this.longSteps !== undefined;
  }

  /** For a variable, `target` is its declaration, and `scope` tells one instance of it from another. */
  note(target: object, key: PropertyKey | undefined, isWrite: boolean, scope?: object): void {
    this.accesses++;
    const { onAccess, longSteps } = this;
    if (!onAccess && !longSteps) return;
    const behind = this.proxies?.get(target);
    if (behind) this.note(behind, undefined, isWrite);
    // To change one element of a list can change its length, or move the others.
    const field = key === undefined || Array.isArray(target) || ArrayBuffer.isView(target) ? undefined : String(key);
    const element =
      typeof key === "number" && Array.isArray(target) && Object.hasOwn(target, key) ? String(key) : undefined;
    const place = scope ?? bytesOf(target);
    onAccess?.(target, field, isWrite, element, place);
    if (!longSteps) return;
    const name = scope ? (target as Site).text : (field ?? element);
    if (this.phase === "between") longSteps.check(undefined, place, name, isWrite);
    else longSteps.note(place, name, isWrite);
  }

  noteWrite(site: Site, object: object, key: PropertyKey | undefined): void {
    if (isConstant(object)) {
      this.changedConstants.add(object);
      // After `Math.count = 1`, another file or the engine itself may read that with no mark.
      this.noteUnmarked(site);
    }
    this.note(object, key, true);
  }

  /** Looking for a key reads it in the object, and in each prototype up to the one that has it. */
  noteLookup(object: object, key: PropertyKey): void {
    this.note(object, key, false);
    const next: object | null = Object.hasOwn(object, key) ? null : Object.getPrototypeOf(object);
    if (next && !isConstant(next)) this.noteLookup(next, key);
  }

  override literal<Made extends object>(site: Site, made: Made): Made {
    if (this.depth > 0 && this.phase !== "between" && !this.allocationSites.has(made)) this.longSteps?.noteMade(made);
    return super.literal(site, made);
  }

  /** An access to a proxy counts as one to its target too. */
  noteProxy(proxy: object, target: object): object {
    this.proxies ??= new WeakMap();
    this.proxies.set(proxy, target);
    return proxy;
  }

  read(site: Site, variable: () => unknown, scope?: object): Op {
    return this.step("reads", site, undefined, () => {
      this.note(site.variable as Site, undefined, false, scope);
      return variable();
    });
  }

  write(site: Site, value: unknown, assign: (value: unknown) => unknown, scope?: object): Op {
    return this.step("writes", site, undefined, () => {
      this.note(site.variable as Site, undefined, true, scope);
      return assign(value);
    });
  }

  readPrivate(site: Site, owner: object, field: () => unknown): Op {
    return this.step("reads", site, undefined, () => {
      this.note(owner, site.variable?.text, false);
      return field();
    });
  }

  writePrivate(site: Site, owner: object, value: unknown, assign: (value: unknown) => unknown): Op {
    return this.step("writes", site, undefined, () => {
      this.note(owner, site.variable?.text, true);
      return assign(value);
    });
  }

  get(site: Site, object: unknown, key: PropertyKey): Op {
    return get(this, site, object, key);
  }

  set(site: Site, object: unknown, key: PropertyKey, value: unknown): Op {
    return set(this, site, object, key, value);
  }

  delete(site: Site, object: unknown, key: PropertyKey): Op {
    return remove(this, site, object, key);
  }

  has(site: Site, key: PropertyKey, object: unknown): Op {
    return hasKey(this, site, object, key);
  }

  /** An imported function is as good as a constant, unless the program may assign it. */
  imported(site: Site, module: Record<string, unknown>, name: string): Op {
    return this.mayAssign(name) ? this.get(site, module, name) : done(module[name]);
  }

  /** The engine itself is about to read `super[key]` or to write it, with no mark. Returns the key. */
  inherited(site: Site, self: object, key: PropertyKey, isWrite: boolean): PropertyKey {
    this.unmarked(site, () => noteInherited(this, site, self, key, isWrite));
    return key;
  }

  /** The engine itself has unpacked an argument, with no mark. Without `keys`, it may have read all of it. */
  unpacked(site: Site, argument: unknown, keys?: string[]): void {
    if (!isObject(argument)) return;
    this.unmarked(site, () => {
      if (keys) for (const key of keys) noteRead(this, argument, key);
      else noteAll(this, argument);
    });
  }

  /** What to `yield*` in place of something that is no generator and no kernel call. */
  delegateTo(site: Site, inner: unknown): unknown {
    return this.hasOldMarks ? inner : delegateTo(this, site, inner);
  }

  readonly isObject = isObject;

  /** Whether `==` converts the first of these operands. */
  isConverted(operand: unknown, other: unknown): boolean {
    return isObject(operand) && !isObject(other) && other !== undefined && other !== null;
  }

  primitive(site: Site, object: object, hint: Hint): Op {
    return primitive(this, site, object, hint);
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
}

/** Two typed arrays may be views of the same bytes. */
const bytesOf = (object: object): object => (ArrayBuffer.isView(object) ? object.buffer : object);

// A mark is an access to shared memory, made into a kernel call. That is all that `--preempt` needs: the kernel takes
// interrupts at calls, so with marks it takes them between a read and a write too.

import type * as explorer from "../../../explorer/memory.ts";
import { BREAK_OFF, type Call, leaveUnclaimed, Trap, takeUnclaimed, WHERE } from "../../../kernel/call.ts";
import { show } from "../../../kernel/validate.ts";
import type { Site } from "./site.ts";

type Verb = "reads" | "writes" | "calls";

export interface Access {
  verb: Verb;
  site: Site;
  /** A key that is not in the site's text, or a call's arguments. */
  detail?: unknown;
  /** Makes the access, and gives what was read or written. */
  act(): unknown;
}

/** As much of `Memory` as a mark needs. */
export interface Stepper {
  /** Whether the code that is running can stop for an interrupt. */
  readonly yields: boolean;
  marked(site: Site, act: () => unknown): unknown;
  unmarked(site: Site, act: () => unknown): unknown;
}

export class Mark extends Trap implements explorer.Mark {
  override site: Site;
  private hasBegun = false;
  private result: unknown;
  private failure: { error: unknown } | undefined;
  /** A kernel call that the program has made, and will `yield*` after this mark. It must not count as forgotten. */
  private waiting: Trap | undefined;

  constructor(
    private readonly stepper: Stepper,
    private readonly access: Access,
  ) {
    super(access.verb, [], () => this.perform(true));
    this.site = access.site;
  }

  get detail(): unknown {
    return this.access.detail;
  }

  override describe(): string[] {
    const hasValue = !this.failure && (this.name !== "calls" || this.result !== undefined);
    return hasValue ? [nameOf(this.access), show(this.result, 20)] : [nameOf(this.access)];
  }

  override next(answer?: unknown): IteratorResult<Trap | Error, unknown> {
    if (answer === WHERE) return super.next(answer);
    if (!this.hasBegun) {
      this.hasBegun = true;
      this.waiting = takeUnclaimed();
      if (this.stepper.yields) return { done: false, value: this };
      this.perform(false);
    }
    leaveUnclaimed(this.waiting);
    if (this.failure) throw this.failure.error;
    return { done: true, value: this.result };
  }

  private perform(hasStopped: boolean): void {
    const { stepper, site, access } = this;
    takeUnclaimed();
    try {
      this.result = hasStopped ? stepper.marked(site, access.act) : stepper.unmarked(site, access.act);
    } catch (error) {
      if (error === BREAK_OFF) throw error;
      this.failure = { error };
    }
    this.waiting ??= takeUnclaimed();
  }
}

function nameOf({ verb, site, detail }: Access): string {
  if (verb === "calls") return `${site.text}(${(detail as unknown[]).map((arg) => show(arg, 20)).join(", ")})`;
  return site.isComputed ? `${site.text}[${show(detail, 20)}]` : site.text;
}

/** Something to `yield*` that has its result already. */
class Done {
  readonly done = true;
  constructor(readonly value: unknown) {}

  [Symbol.iterator](): this {
    return this;
  }

  next(): this {
    return this;
  }
}

export const done = (value: unknown): Call<unknown> => new Done(value);

// An activation record. JavaScript does not show the inside of a generator, so each marked generator keeps this
// record of itself for the state hash: its statement, its variables, and the values that it has read in that statement.

import { Trap } from "../../../kernel/call.ts";
import { isGenerator } from "./builtins.ts";
import type { Memory } from "./memory.ts";
import { PrintedValue } from "./printed.ts";
import type { Site, Variables } from "./site.ts";

export class Activation {
  /** The statement that is under way. */
  site: Site | undefined = undefined;
  variables: Variables | undefined = undefined;
  /** The result of each access and call since that statement began. */
  results: unknown[] = [];
  /** Whether it waits for a kernel call of its own, and not for another generator. */
  isDirect = false;
  /** How a `try` block is being left, which its `finally` block must remember. */
  exit: unknown = undefined;
  private readonly height: number;

  /** `stack` has the activations that are under way in the same frame, outermost first. */
  constructor(
    private readonly stack: Activation[],
    private readonly memory: Memory,
  ) {
    this.height = stack.push(this);
  }

  begin(site: Site, variables: Variables): void {
    this.site = site;
    this.variables = variables;
    if (this.results.length > 0) this.results = [];
    this.goOn();
  }

  got<Result>(result: Result): Result {
    this.results.push(result);
    this.goOn();
    return result;
  }

  /** The same for a result that will only be printed. */
  gotPrinted<Result>(result: Result): Result {
    this.got(new PrintedValue(result, true));
    return result;
  }

  /** The generator is about to `yield*` this. */
  into(site: Site, inner: unknown): unknown {
    this.isDirect = inner instanceof Trap;
    if (this.isDirect) return inner;
    if (!isGenerator(inner)) return this.memory.delegateTo(site, inner);
    this.memory.noteDelegated(inner);
    return inner;
  }

  /** The generator is leaving a `try` block by the `return`, `break` or `continue` at this site. */
  leave<Value>(site: Site, value?: Value): Value | undefined {
    this.exit = [site.id, value];
    return value;
  }

  /** This generator is running again, so every activation above it has ended. */
  private goOn(): void {
    this.isDirect = false;
    while (this.stack.length > this.height) this.stack.pop();
  }
}

// A loop that polls a chip makes a thousand calls for each byte, and an interrupt before each is much like the last.
// To find a failure quickly, a search may try only the first rounds. That is a guess, so no proof rests on it.

import type { Trap } from "../../kernel/call.ts";
import { has } from "../../kernel/effects.ts";
import type { Observer } from "../../kernel/observer.ts";
import type { Process } from "../../kernel/process.ts";

/** A port is being polled once it has given the same value so many times again. */
const REPEATS = 2;

export class Polling implements Observer {
  /** Whether the run has polled at all. */
  hasPolled = false;
  isPolling = false;
  /** For each port that has been read since anything last changed, its value and how often it has given that again. */
  private readonly reads = new Map<unknown, { value: unknown; repeats: number }>();

  get state(): unknown[] {
    return [this.isPolling, ...[...this.reads].flatMap(([port, { value, repeats }]) => [port, value, repeats])];
  }

  called({ answer }: Process, call: Trap): void {
    if (call.name === "inb") this.read(call.args[0], answer);
    else if (this.reads.size > 0 && !mayBeInLoop(call)) this.forget();
  }

  private forget(): void {
    this.reads.clear();
    this.isPolling = false;
  }

  private read(port: unknown, value: unknown): void {
    const last = this.reads.get(port);
    if (last && last.value !== value) this.forget();
    if (!last || last.value !== value) this.reads.set(port, { value, repeats: 0 });
    else if (++last.repeats >= REPEATS) this.hasPolled = this.isPolling = true;
  }
}

function mayBeInLoop(call: Trap): boolean {
  if (has(call, "sleeps")) return call.args[0] === 0;
  return has(call, "mark") || has(call, "only reads") || has(call, "masks interrupts") || has(call, "reads the clock");
}

// Invariants: conditions that a program says must always hold. They are checked after every cycle.

import { BREAK_OFF, type Call, trap } from "../kernel/call.ts";
import { OK, type Status } from "../kernel/constants.ts";
import type { Fault } from "../kernel/observer.ts";
import type { Process } from "../kernel/process.ts";
import { refuse } from "../kernel/reasons.ts";
import { showError } from "../kernel/validate.ts";
import type { Report } from "./faults.ts";
import type { MachineObserver } from "./observers.ts";
import { captureStack } from "./stacks.ts";

interface Invariant {
  name: string;
  holds: () => unknown;
  /** Where it was registered. */
  stack: () => string;
}

/**
 * Registers something that must always be true. `holds` is asked after every kernel call, except
 * while interrupts are disabled; the first time that it returns false or throws, the program fails.
 */
export function invariant(name: string, holds: () => unknown): Call<Status> {
  return trap("invariant", [name], (kernel, caller) => {
    if (typeof holds !== "function") refuse("bad argument", "invariant takes a name and a function");
    const observer: MachineObserver = kernel.observer;
    observer.invariantAdded?.(caller, String(name), holds);
    return OK;
  });
}

export class Invariants implements MachineObserver {
  /** Those that have held so far. */
  all: Invariant[] = [];

  constructor(private readonly report: Report) {}

  invariantAdded(process: Process, name: string, holds: () => unknown): void {
    this.all.push({ name, holds, stack: captureStack(process) });
  }

  stepped(process: Process): void {
    if (this.all.length === 0 || (!process.interruptsEnabled && process.state === "current")) return;
    for (const each of this.all) this.check(each, process);
  }

  /** The endless loop may be in an invariant, which would then loop again. */
  faulted(_: Process, { code }: Fault): void {
    if (code === "stuck") this.all = [];
  }

  private check(invariant: Invariant, process: Process): void {
    let detail = "";
    try {
      const result = invariant.holds();
      // A function of assertions returns nothing when all is well.
      if (result || result === undefined) return;
    } catch (error) {
      if (error === BREAK_OFF) throw error;
      detail = ` (${showError(error)})`;
    }
    this.all = this.all.filter((other) => other !== invariant);
    const message = `broken invariant: ${invariant.name}${detail}`;
    this.report(process, { kind: "invariant", message, stack: invariant.stack() });
  }
}

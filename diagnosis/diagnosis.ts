// The observers that every machine has, and the faults that they have found.

import type { Kernel } from "../kernel/kernel.ts";
import { BusFaults } from "./bus-faults.ts";
import { Clues } from "./clues.ts";
import { explainFault, locateMistake, type MachineFault, type Report } from "./faults.ts";
import { Invariants } from "./invariants.ts";
import type { Notes } from "./notes.ts";
import { Obligations } from "./obligations.ts";
import { Observers } from "./observers.ts";
import type { Locate } from "./stacks.ts";
import { type TraceListener, Tracer } from "./trace.ts";

/** A program that fails in a loop must not fill the memory with its reports. */
const MAX_FAULTS = 1000;

export class Diagnosis {
  readonly observers: Observers;
  readonly clues: Clues;
  readonly invariants: Invariants;
  readonly obligations: Obligations;
  /** A machine that the explorer runs for speed has no notes, and nor has one from `boot`. */
  notes: Notes | undefined = undefined;
  readonly faults: MachineFault[] = [];
  /** This includes the faults that there was no room for. */
  faultCount = 0;

  constructor(
    readonly kernel: Kernel,
    readonly locate: Locate,
    private readonly onFault: (fault: MachineFault) => void,
  ) {
    this.observers = new Observers(kernel);
    this.clues = new Clues(kernel);
    this.invariants = new Invariants(this.report);
    this.obligations = new Obligations(kernel, this.observers, this.report);
    this.observers.add({ faulted: (process, fault) => this.report(process, explainFault(process, fault)) });
    this.observers.add(this.clues);
    this.observers.add(this.invariants);
    this.observers.add(this.obligations);
    this.observers.add(new BusFaults(kernel, this.clues, this.report));
  }

  /** Whether any of the program's code is run between two cycles, to test a condition. */
  get hasConditions(): boolean {
    return this.invariants.all.length + this.obligations.pending.length > 0;
  }

  readonly report: Report = (process, mistake) => {
    const fault = locateMistake(process, mistake, this.locate);
    if (this.faultCount++ < MAX_FAULTS) this.faults.push(fault);
    this.onFault(fault);
  };

  /** Adds a listener to the trace, and returns the way to remove it. With no listener, no event is built. */
  listen(listener: TraceListener): () => void {
    const tracer = new Tracer(this.kernel, listener);
    this.observers.add(tracer);
    return () => this.observers.remove(tracer);
  }
}

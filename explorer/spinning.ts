// Watches a run for processes that only spin. Such a process comes back to the same place with the same variables,
// changes no shared memory, and makes no call but those of a loop that waits.

import type { Trap } from "../kernel/call.ts";
import type { Process } from "../kernel/process.ts";
import type { Simulator } from "../machine.ts";
import type { Hasher, SharedMemory, Variable } from "./memory.ts";
import { Hash } from "./states/hash.ts";
import { isUneventful } from "./states/leg.ts";

/** For each variable's declaration, a hash of its value. */
type Snapshot = Map<Variable["site"], number>;

export class Spinning {
  /** For each process that has made a call, the hashes of its state at its calls. */
  private readonly seen = new Map<Process, Set<number>>();
  private readonly repeating = new Set<Process>();
  private readonly working = new Set<Process>();
  /** The last write, until it is known whether it has changed anything. A test-and-set that fails has not. */
  private write: { process: Process; before: Snapshot } | undefined;

  /** Watches from the step `since` on. */
  constructor(
    private readonly machine: Simulator,
    private readonly memory: SharedMemory,
    since: number,
  ) {
    const { clock, scheduler } = machine.kernel;
    machine.diagnosis.observers.add({
      calling: (process, call) => clock.steps >= since && this.calling(process, call),
    });
    memory.onAccess = (_target, _field, isWrite) => clock.steps >= since && this.accessing(scheduler.current, isWrite);
  }

  spins(process: Process): boolean {
    return this.repeating.has(process) && !this.working.has(process);
  }

  /** Whether some process has run, and none has done more than spin. */
  get isAll(): boolean {
    return this.seen.size > 0 && this.working.size === 0 && this.repeating.size === this.seen.size;
  }

  private calling(process: Process, call: Trap): void {
    this.checkWrite();
    if (!isUneventful(this.machine, call)) this.working.add(process);
    if (this.working.has(process)) return;
    const hash = this.hashOf((values) => {
      for (const frame of process.frames) values.addFrame(frame);
      values.addGlobals();
    });
    const seen = this.seen.get(process) ?? new Set<number>();
    if (Number.isNaN(hash)) this.working.add(process);
    else if (seen.has(hash)) this.repeating.add(process);
    this.seen.set(process, seen.add(hash));
  }

  private accessing(process: Process, isWrite: boolean): void {
    this.checkWrite();
    if (isWrite && !this.working.has(process)) this.write = { process, before: this.snapshotOf(process) };
  }

  private checkWrite(): void {
    if (!this.write) return;
    const { process, before } = this.write;
    this.write = undefined;
    for (const [site, hash] of this.snapshotOf(process))
      if (before.has(site) && before.get(site) !== hash) this.working.add(process);
  }

  private snapshotOf({ frames }: Process): Snapshot {
    const { memory } = this;
    const locals = frames.flatMap((frame) => memory.callsIn(frame)).flatMap((call) => call.locals);
    const variables = [...memory.globals(), ...locals];
    return new Map(variables.map(({ site, value }) => [site, this.hashOf((values) => values.add(value))]));
  }

  /** State that cannot be seen gives `NaN`, which is equal to no hash. */
  private hashOf(add: (values: Hasher) => void): number {
    const hash = new Hash();
    try {
      add(this.memory.newHasher(hash));
      return hash.value;
    } catch {
      return Number.NaN;
    }
  }
}

// The recent past of a machine, and fingerprints of all of it. Its size does not grow with the run.

import type { TraceEvent } from "../../diagnosis/trace.ts";
import { digest } from "../../explorer/digest.ts";
import { has } from "../../kernel/effects.ts";
import { HANDLER_PID } from "../../kernel/process.ts";
import type { Simulator } from "../../machine.ts";
import { DeviceLog } from "./device-log.ts";

const WINDOW = 20_000;
const MAX_CHECKPOINTS = 512;

/** The fingerprint of all the calls up to and with the one at `cycle`. */
export interface Checkpoint {
  cycle: number;
  hash: number;
}

export interface Entry extends Checkpoint {
  event: TraceEvent;
  /** Of the process that the event is about. It may be gone by the time that anyone looks. */
  name: string;
}

export function nameOf({ kernel }: Simulator, pid: number): string {
  const { current } = kernel.scheduler;
  if (current.pid === pid) return current.name;
  return kernel.processes.get(pid)?.name ?? (pid === HANDLER_PID ? "interrupt" : pid === 0 ? "null" : `process ${pid}`);
}

export class Log {
  readonly devices: DeviceLog;
  hash = 0;
  /** How many events there have been. The newest are in three rings, side by side, which spares an object for each. */
  private total = 0;
  private readonly events: TraceEvent[] = [];
  private readonly names: string[] = [];
  private readonly hashes = new Int32Array(WINDOW);
  /** Spread evenly over the calls of the whole run. */
  private checkpoints: Checkpoint[] = [];
  private stride = 64;
  private calls = 0;

  /** `onCall` is told of each call, with the fingerprint so far. */
  constructor(
    machine: Simulator,
    public onCall?: (entry: Entry) => void,
  ) {
    this.devices = new DeviceLog(machine.kernel);
    machine.diagnosis.observers.add(this.devices);
    machine.listen((event) => {
      // Events have many shapes, so each look at one is slow.
      const { type, pid } = event;
      if (type === "call") {
        // An access is named as the host's compiler has spelt it, so only its value counts.
        const args = has(event, "mark") ? event.args[1] : event.args;
        this.hash = digest(digest(digest(this.hash, pid), event.name), args);
      }
      const slot = this.total++ % WINDOW;
      this.events[slot] = event;
      this.names[slot] = nameOf(machine, pid);
      this.hashes[slot] = this.hash;
      if (type === "call") this.count(machine.cycle);
    });
  }

  /** All that is known of the calls so far, oldest first: every recent one, and a few from before. */
  get checkpointsSoFar(): Checkpoint[] {
    const recent = [...this.recent()].reverse().filter(({ event }) => event.type === "call");
    return [...this.checkpoints.filter(({ cycle }) => cycle < (recent[0]?.cycle ?? Infinity)), ...recent];
  }

  /** The first cycle of which every event is still here. */
  get since(): number {
    return this.total <= WINDOW ? 0 : this.entryAt(this.total - WINDOW).cycle + 1;
  }

  /** Newest first. */
  *recent(): Generator<Entry> {
    for (let nth = this.total - 1; nth >= Math.max(0, this.total - WINDOW); nth--) yield this.entryAt(nth);
  }

  private entryAt(nth: number): Entry {
    const slot = nth % WINDOW;
    const event = this.events[slot] as TraceEvent;
    return { event, name: this.names[slot] as string, cycle: event.cycle, hash: this.hashes[slot] as number };
  }

  private count(cycle: number): void {
    this.onCall?.(this.entryAt(this.total - 1));
    if (++this.calls % this.stride !== 0) return;
    this.checkpoints.push({ cycle, hash: this.hash });
    if (this.checkpoints.length < MAX_CHECKPOINTS) return;
    this.checkpoints = this.checkpoints.filter((_, index) => index % 2 === 1);
    this.stride *= 2;
  }
}

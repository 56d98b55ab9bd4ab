// Puts a driver's misuse of the bus or of a chip into words, and finds the line to blame.

import { type Bus, busOf } from "../hardware/bus.ts";
import { hex } from "../hardware/hex.ts";
import type { BusFault, BusObserver } from "../hardware/observer.ts";
import type { Plugged } from "../hardware/socket.ts";
import type { Kernel } from "../kernel/kernel.ts";
import type { Clues } from "./clues.ts";
import { explainError, type Report } from "./faults.ts";
import { stackOf } from "./stacks.ts";

export class BusFaults implements BusObserver {
  private readonly reported = new Set<string>();

  constructor(
    private readonly kernel: Kernel,
    private readonly clues: Clues,
    private readonly report: Report,
  ) {}

  busFaulted(fault: BusFault): void {
    const bus = busOf(this.kernel) as Bus;
    const { current } = this.kernel.scheduler;
    if (fault.code === "chip threw") this.report(current, explainError(current, fault.error));
    else if (fault.code === "misdriven") this.reportOnce(bus, `${fault.socket.name}: ${fault.text}`, fault.socket);
    else if (fault.code === "no chip") this.reportOnce(bus, noChipAt(bus, fault.port));
    else {
      const message = `line ${fault.line} has interrupted, and has no vector: call setvector before you unmask it`;
      const mask = bus.pic.path(bus.controller.state, fault.line, true).find(({ port }) => port !== undefined);
      this.reportOnce(bus, message, undefined, this.clues.lastWrites.get(mask?.port ?? -1));
    }
  }

  /** A loop may make the same mistake a million times. */
  private reportOnce(bus: Bus, message: string, socket?: Plugged, stack?: string): void {
    const { current } = this.kernel.scheduler;
    const isInTimer = bus.timers.firing !== undefined;
    const key = `${isInTimer ? "" : this.clues.lastAccess} ${message}`;
    if (this.reported.has(key)) return;
    this.reported.add(key);
    // In a chip's timer the running process is a bystander, so a write to that chip gets the blame.
    const lastWrite = socket?.ports.map((port) => this.clues.lastWrites.get(port)).findLast(Boolean);
    this.report(current, { kind: "mistake", message, stack: stack ?? (isInTimer ? lastWrite : stackOf(current)) });
  }
}

function noChipAt({ ports, sockets }: Bus, port: number): string {
  const problem = `there is no chip at port ${hex(port)}`;
  const meant = Number.parseInt(String(port), 16);
  if (port > 9 && ports.has(meant)) return `${problem}; ${port} is decimal, and 0x${port} may be meant`;
  return sockets.length > 1 ? problem : `${problem}; plug one in first`;
}

// What chips add to a run. A chip keeps real time, so beside one the clock ticks by itself. The explorer may fire a
// chip's timer early. The timers after it keep their times, so bytes never come faster than a real cable could send them.

import { CYCLES_PER_TICK } from "../boot.ts";
import type { Bus } from "../hardware/bus.ts";
import type { Trap } from "../kernel/call.ts";
import { has, paramsOf } from "../kernel/effects.ts";
import type { Process } from "../kernel/process.ts";
import type { Simulator } from "../machine.ts";
import type { Mark, Site } from "./memory.ts";

/** The choice to fire a timer early. The number is its index among the chips' timers. */
export type Early = `early ${number}`;

/** A polling loop may let interrupts or other processes in as it goes round. By itself, such a call changes nothing. */
const onlyGivesWay = (call: Trap): boolean =>
  has(call, "masks interrupts") || (has(call, "sleeps") && call.args[0] === 0);

export class Chips {
  /** For each cycle in which a timer was fired early, that timer in words. */
  readonly firedEarly = new Map<number, string>();
  /** The reads that have been made since anything last changed. A process that repeats one of them is polling. */
  readonly polled = new Set<string>();
  /** Whether a port has been polled, and only repeated reads have come since. */
  isInPollingLoop = false;
  /** For each port, the value that was last read. */
  private readonly lastValues = new Map<unknown, unknown>();
  private lastDue = 0;
  /** The last cycle in which early timers were offered. */
  private lastOffer = -1;
  /** The cycle of the clock's own next tick. */
  private nextTick: number;

  constructor(
    private readonly machine: Simulator,
    private readonly bus: Bus,
  ) {
    this.nextTick = this.tickAfter(machine.cycle);
  }

  /** Whether the process is only repeating a loop while it waits for a chip. No interrupt needs to be tried there again. */
  isPolling(process: Process): boolean {
    const { nextDue } = this.bus.timers;
    if (nextDue !== this.lastDue) this.forgetReads();
    this.lastDue = nextDue;
    const { pending } = process;
    if (nextDue === Infinity || !pending) return false;
    return onlyGivesWay(pending) ? this.isInPollingLoop : this.polled.has(signatureOf(process, pending));
  }

  /** The timers that may fire early before this process's next call. */
  earlyAt({ pending, interruptsEnabled }: Process): Early[] {
    const { cycle } = this.machine;
    // A recording stamps an input with nothing but its cycle, so only the first place in each cycle can be replayed.
    const isFirst = this.lastOffer !== cycle;
    this.lastOffer = cycle;
    // With interrupts disabled, only an access to a port can tell whether a chip has acted.
    if (!isFirst || !pending || (!interruptsEnabled && paramsOf(pending)[0] !== "port")) return [];
    return this.bus.timers.all.flatMap(({ socket, name, since }, nth) =>
      since <= cycle && (socket.chip.mayHurry?.(socket, name) ?? !socket.isHigh) ? (`early ${nth}` as const) : [],
    );
  }

  fireEarly(kind: Early): void {
    const nth = Number(kind.slice("early ".length));
    const timer = this.bus.timers.all[nth];
    this.firedEarly.set(this.machine.cycle, `${timer?.socket.name} (${timer?.name})`);
    this.machine.input({ kind: "early", nth });
  }

  calling(process: Process, call: Trap): void {
    if (has(call, "only reads")) {
      const signature = signatureOf(process, call);
      this.isInPollingLoop = this.polled.has(signature) && (this.isInPollingLoop || call.name === "inb");
      this.polled.add(signature);
    } else if (!onlyGivesWay(call)) this.forgetReads();
  }

  /** A port that gives a new value counts as a change. */
  answered(call: Trap | undefined, value: unknown): void {
    if (call?.name !== "inb") return;
    if (this.lastValues.get(call.args[0]) !== value) this.forgetReads();
    this.lastValues.set(call.args[0], value);
  }

  /** Whether the clock's own tick is due. It says true only once for each tick. */
  takeTick(): boolean {
    if (this.machine.cycle < this.nextTick) return false;
    this.nextTick = this.tickAfter(this.machine.cycle);
    return true;
  }

  /** While all are idle, lets time pass until a chip acts, or for at most `maxTicks`. Ticks are raised only if they matter. */
  passTime(maxTicks: number, ticksMatter: boolean): void {
    const { machine } = this;
    const { nextDue } = this.bus.timers;
    const ticks = ticksMatter ? Math.min(maxTicks, Math.ceil((nextDue - this.nextTick) / CYCLES_PER_TICK)) : 0;
    machine.skip(ticks > 0 ? Math.max(machine.cycle, this.nextTick + (ticks - 1) * CYCLES_PER_TICK) : nextDue);
    if (ticks > 0) machine.input({ kind: "tick", count: ticks });
    if (ticks > 0 || !ticksMatter) this.nextTick = this.tickAfter(machine.cycle);
  }

  private forgetReads(): void {
    this.polled.clear();
    this.isInPollingLoop = false;
  }

  private tickAfter(cycle: number): number {
    return (Math.floor(cycle / CYCLES_PER_TICK) + 1) * CYCLES_PER_TICK;
  }
}

/** Two reads have the same signature if one process makes them at one site, of one port or element. */
function signatureOf({ pid }: Process, call: Trap): string {
  const target = has(call, "mark") ? (call as Mark).detail : call.args[0];
  return `${pid} ${(call.site as Site | undefined)?.id} ${call.name} ${typeof target === "object" ? "" : String(target)}`;
}

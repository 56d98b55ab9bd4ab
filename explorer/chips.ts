// What chips add to a run. They keep real time, so the clock must too; and the explorer may let what a chip has
// to do come early. What follows keeps its time, so a line is never faster than its rate.

import { CYCLES_PER_TICK } from "../boot.ts";
import type { Bus } from "../hardware/bus.ts";
import type { Trap } from "../kernel/call.ts";
import type { Process } from "../kernel/process.ts";
import { Mark } from "../languages/typescript/runtime/mark.ts";
import type { Site } from "../languages/typescript/runtime/site.ts";
import type { Simulator } from "../machine.ts";

/** The number is a place among the chips' timers. */
export type Early = `early ${number}`;

const isPortCall = (call: Trap | undefined): boolean => /^(in|out)[bw]$/.test(call?.name ?? "");
const isRead = ({ name }: Trap): boolean => name === "inb" || name === "reads" || name === "getpid";
/** A loop may let interrupts or other processes in as it goes round. That changes nothing by itself. */
const isBreath = ({ name, args }: Trap): boolean =>
  name === "enable" || name === "disable" || name === "restore" || (/^sleept?$/.test(name) && args[0] === 0);

export class Chips {
  /** What came early, in words, by cycle. */
  readonly hurried = new Map<number, string>();
  /** The reads that have been made since anything last changed. To make one again is to poll. */
  readonly polled = new Set<string>();
  /** Whether one has been made again. */
  isGoingRound = false;
  private readonly lastValues = new Map<unknown, unknown>();
  private lastDue = 0;
  private lastOffer = -1;
  /** The cycle of the clock's own next tick. */
  private nextTick: number;

  constructor(
    private readonly machine: Simulator,
    private readonly bus: Bus,
  ) {
    this.nextTick = this.tickAfter(machine.cycle);
  }

  /** Whether the process is only going round again, while it waits for a chip. Nothing new can be tried there. */
  isPolling(process: Process): boolean {
    const { nextDue } = this.bus.timers;
    if (nextDue !== this.lastDue) this.forget();
    this.lastDue = nextDue;
    const { pending } = process;
    if (nextDue === Infinity || !pending) return false;
    return isBreath(pending) ? this.isGoingRound : this.polled.has(signatureOf(process, pending));
  }

  /** With interrupts disabled, only a port access can tell when a chip has acted. */
  earlyAt(process: Process): Early[] {
    const { cycle } = this.machine;
    // A recording has only the cycle, so it must be the first place in that cycle.
    const isFirst = this.lastOffer !== cycle;
    this.lastOffer = cycle;
    if (!isFirst || !process.pending || (!process.interruptsEnabled && !isPortCall(process.pending))) return [];
    return this.bus.timers.all.flatMap(({ socket, name, since }, nth) =>
      since <= cycle && (socket.chip.mayHurry?.(socket, name) ?? !socket.isHigh) ? (`early ${nth}` as const) : [],
    );
  }

  hurry(kind: Early): void {
    const nth = Number(kind.slice("early ".length));
    const timer = this.bus.timers.all[nth];
    this.hurried.set(this.machine.cycle, `${timer?.socket.name} (${timer?.name})`);
    this.machine.input({ kind: "early", nth });
  }

  performing(process: Process, call: Trap): void {
    if (isRead(call)) {
      const signature = signatureOf(process, call);
      this.isGoingRound = this.polled.has(signature) && (this.isGoingRound || call.name === "inb");
      this.polled.add(signature);
    } else if (!isBreath(call)) this.forget();
  }

  /** A port that gives a new value has changed something too. */
  answered(call: Trap | undefined, value: unknown): void {
    if (call?.name !== "inb") return;
    if (this.lastValues.get(call.args[0]) !== value) this.forget();
    this.lastValues.set(call.args[0], value);
  }

  /** Whether the clock's own tick has come. It is told only once. */
  takeTick(): boolean {
    if (this.machine.cycle < this.nextTick) return false;
    this.nextTick = this.tickAfter(this.machine.cycle);
    return true;
  }

  /** With all idle, lets time pass until a chip acts, or for `quiet` ticks. If the ticks `count`, they come too. */
  passTime(quiet: number, count: boolean): void {
    const { machine } = this;
    const { nextDue } = this.bus.timers;
    const ticks = count ? Math.min(quiet, Math.ceil((nextDue - this.nextTick) / CYCLES_PER_TICK)) : 0;
    machine.skip(ticks > 0 ? Math.max(machine.cycle, this.nextTick + (ticks - 1) * CYCLES_PER_TICK) : nextDue);
    if (ticks > 0) machine.input({ kind: "tick", count: ticks });
    if (ticks > 0 || !count) this.nextTick = this.tickAfter(machine.cycle);
  }

  private forget(): void {
    this.polled.clear();
    this.isGoingRound = false;
  }

  private tickAfter(cycle: number): number {
    return (Math.floor(cycle / CYCLES_PER_TICK) + 1) * CYCLES_PER_TICK;
  }
}

function signatureOf({ pid }: Process, call: Trap): string {
  const target = call instanceof Mark ? call.access.detail : call.args[0];
  return `${pid} ${(call.site as Site | undefined)?.id} ${call.name} ${typeof target === "object" ? "" : String(target)}`;
}

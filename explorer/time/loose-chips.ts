// The chips' timers in loose time. A timer may fire wherever that could make a difference, unless one of these rules says
// that no real run has it fire there:
//
// 1. Its whole time must have passed. That takes a point where a process can be slow, or else enough steps.
// 2. An older timer of the same chip, which was set for no longer, comes first.
// 3. A delay never makes a chip lose data. If the steps alone may be enough for such a loss, loose time is given up.
// 4. It comes before more ticks have passed than fit into its time.
// 5. It comes before more steps have been made than fit into its time. That makes each round of a polling loop a state
//    of its own, so this rule is used only for a program that has failed without it.

import { CYCLES_PER_TICK } from "../../boot.ts";
import { comDriver } from "../../devices/com/driver.ts";
import { ATA } from "../../hardware/ata/chip.ts";
import { longestTransfer } from "../../hardware/ata/geometry.ts";
import { ATAINFO } from "../../hardware/ata/platter.ts";
import type { Disk } from "../../hardware/ata/state.ts";
import type { Bus } from "../../hardware/bus.ts";
import type { Plugged } from "../../hardware/socket.ts";
import type { Timer } from "../../hardware/timers.ts";
import { UART } from "../../hardware/uart/chip.ts";
import type { Trap } from "../../kernel/call.ts";
import { paramsOf } from "../../kernel/effects.ts";
import type { Process } from "../../kernel/process.ts";
import type { Assumptions } from "../assumptions.ts";
import { isAtRisk, kindOf, type TimeKind } from "./time.ts";

/** The steps in which a timer was not offered are rounded up to a multiple of this part of its time, to make few states. */
const GRAIN = 1 / 4;
const PIC_RESET = 0x10;

/** What is known of a timer that is running. */
interface Wait {
  /** It lasts for between so many cycles. */
  shortest: number;
  longest: number;
  /** The earliest step at which it may have begun, or `-Infinity` once that no longer matters. */
  began: number;
  /** Rule 1: nothing but steps has passed since it began, and too few of those. */
  isFresh: boolean;
  /** The step at which it could last have been fired. A real run may have fired it at any step since. */
  offered: number;
  /** How many steps before that it had been offered. */
  gap: number;
  /** The latest step at which it may have begun. */
  beganBy: number;
  /** The latest cycle at which it may be due, on a clock that has just had its present tick. */
  deadline: number;
}

const isDisk = (socket: Plugged): socket is Plugged<Disk> => (socket.chip as unknown) === ATA;

function roundedUp(steps: number, length: number): number {
  const grain = Math.ceil(GRAIN * length) || 1;
  return Math.min(length, grain * Math.ceil((steps || 1) / grain));
}

export class LooseChips {
  /** Whether a timer has been later than rule 5 allows. */
  hasBeenLate = false;
  private readonly isPunctual: boolean;
  private readonly waits = new Map<Timer, Wait>();
  private lastCaller: Process | undefined = undefined;

  constructor(
    private readonly bus: Bus,
    private readonly assumptions: Assumptions,
    private readonly preempts: boolean,
  ) {
    bus.timers.stop();
    this.isPunctual = !assumptions.holds("bears slow chips");
  }

  private get steps(): number {
    return this.bus.kernel.clock.steps;
  }

  /** The last tick that can come before any of the timers. */
  get lastTick(): number {
    return Math.floor(Math.min(...this.bus.timers.all.map((timer) => this.waitOf(timer).deadline)) / CYCLES_PER_TICK);
  }

  get longestWait(): number {
    return Math.max(0, ...this.bus.timers.all.map((timer) => this.waitOf(timer).longest));
  }

  /** To be called at the end of each step. `latest` is the latest cycle that it can be by now. */
  stepped(latest: number): void {
    this.update(latest);
    for (const timer of this.bus.timers.all) {
      const wait = this.waitOf(timer);
      if (this.steps + 1 - wait.beganBy < wait.longest) continue;
      this.hasBeenLate = true;
      if (!this.isPunctual) continue;
      wait.gap = this.steps - wait.offered;
      this.fire(kindOf(timer), latest);
      return;
    }
  }

  /** Takes note of the timers that have just been set, at the earliest `age` steps ago. */
  private update(latest: number, age = 0): void {
    const { bus, waits, steps } = this;
    for (const timer of bus.timers.all) {
      if (waits.has(timer)) continue;
      const { socket, cycles } = timer;
      // How long the disk takes depends on where its platter is, and that is forgotten too.
      const longest = isDisk(socket) ? longestTransfer(socket.state.geometry, socket.state.size) : cycles;
      const shortest = isDisk(socket) ? 0 : cycles;
      const times = { began: steps - age, beganBy: steps, offered: steps, deadline: latest + longest };
      waits.set(timer, { shortest, longest, isFresh: true, gap: 0, ...times });
    }
    if (waits.size > bus.timers.all.length)
      for (const timer of waits.keys()) if (!bus.timers.all.includes(timer)) waits.delete(timer);
    if (bus.sockets.some((socket) => socket.readsTime && !isDisk(socket)))
      this.assumptions.disprove("ignores the chips' time");
  }

  calling(process: Process, { name, args }: Trap): void {
    const { mapped, timers } = this.bus;
    this.lastCaller = process;
    // DMA may come just after a call. With no mark before the code that follows, loose time has no point there.
    if (!this.preempts && mapped.length > 0 && timers.all.length > 0)
      this.assumptions.disprove("ignores the chips' time");
    if (name === "control" && args[1] === ATAINFO) this.assumptions.disprove("ignores the chips' time");
  }

  /** The timers that may fire before the process's next call. `isOpen` means that it can be slow there. */
  offerAt(process: Process, isOpen: boolean, spare: (socket: Plugged) => void): Timer[] {
    return this.inOrder().filter((timer) => {
      const wait = this.waitOf(timer);
      const hasRunOut = this.steps - wait.began >= wait.shortest;
      wait.isFresh &&= !isOpen && !hasRunOut;
      const isRisky = isAtRisk(timer);
      if (!wait.isFresh && !isRisky) wait.began = -Infinity;
      const isReady = !wait.isFresh && !this.isBehindOlder(timer);
      if (isReady && isRisky && hasRunOut) this.giveUp();
      if (isReady && isRisky && isOpen) spare(timer.socket);
      if (isReady && !isRisky && !process.interruptsEnabled && !this.canTell(process, timer.socket)) return false;
      if (wait.offered < this.steps) wait.gap = isReady ? this.steps - wait.offered : 0;
      wait.offered = this.steps;
      return isReady && !isRisky;
    });
  }

  offerWhenIdle(): Timer[] {
    for (const wait of this.waits.values())
      Object.assign(wait, { isFresh: false, began: -Infinity, offered: this.steps, gap: 0 });
    return this.inOrder().filter((timer) => !this.isBehindOlder(timer));
  }

  /** Returns how many cycles the timer may have taken. With `isTimed`, a countdown is running. */
  fire(kind: TimeKind, latest: number, isTimed = false): number {
    const timer = this.bus.timers.all.find((each) => kindOf(each) === kind) as Timer;
    const { gap, shortest, longest, deadline } = this.waitOf(timer);
    this.bus.fire(timer);
    // The next byte begins when the last one ends. That makes more states, and matters only beside a countdown.
    this.update(isTimed ? Math.min(latest, deadline) : latest, roundedUp(gap, shortest));
    return longest;
  }

  get state(): unknown[] {
    const { ticks } = this.bus.kernel.clock;
    return this.inOrder().flatMap((timer) => {
      const { shortest, began, beganBy, isFresh, offered, gap, deadline } = this.waitOf(timer);
      const ages = [this.steps - began, this.steps - offered, offered === this.steps ? roundedUp(gap, shortest) : 0];
      return [
        timer.socket,
        timer.name,
        shortest,
        isFresh,
        Math.round(deadline - ticks * CYCLES_PER_TICK),
        this.isPunctual && this.steps - beganBy,
        ...ages.map((age) => Math.min(shortest, age)),
      ];
    });
  }

  stateOf(socket: Plugged): unknown[] {
    return isDisk(socket) ? Object.values({ ...socket.state, epoch: 0, passed: 0 }) : [socket.state];
  }

  private waitOf(timer: Timer): Wait {
    if (!this.waits.has(timer)) this.update(Infinity);
    return this.waits.get(timer) as Wait;
  }

  /** Chip by chip. Of two chips' timers, it makes no difference which was set first. */
  private inOrder(): Timer[] {
    const { timers, sockets } = this.bus;
    const [first] = timers.all;
    if (timers.all.every(({ socket }) => socket === first?.socket)) return timers.all;
    return timers.all.toSorted((one, other) => sockets.indexOf(one.socket) - sockets.indexOf(other.socket));
  }

  private isBehindOlder(timer: Timer): boolean {
    const { all } = this.bus.timers;
    const { shortest } = this.waitOf(timer);
    const isSooner = (older: Timer): boolean => older.socket === timer.socket && this.waitOf(older).longest <= shortest;
    return all.slice(0, all.indexOf(timer)).some(isSooner);
  }

  /** With interrupts disabled: whether the process's next step may find out that this chip has acted. */
  private canTell(process: Process, socket: Plugged): boolean {
    const { bus } = this;
    const { pending, isHandler, frames } = process;
    if (!pending || sharesMemory(bus)) return true;
    // Our COM port's handler goes on until no cause is left. So a cause may as well come at its start, or after its end.
    if (isHandler && process === this.lastCaller && frames[0]?.driverCall?.device.driver === comDriver) return false;
    const [param] = paramsOf(pending);
    const target = pending.args[0] as number;
    if (param === "port") {
      const reached = [target, ...(pending.name.endsWith("w") ? [target + 1] : [])].map((port) => bus.ports.get(port));
      // A mask or an EOI has the same effect before a line rises as after. A read of the controller, or its reset, has not.
      const asksController = pending.name !== "outb" || Boolean((pending.args[1] as number) & PIC_RESET);
      if (reached.includes(socket) || (reached.includes(bus.controller) && asksController)) return true;
    }
    if (param === "dev" && target === socket.device?.dev) return true;
    // The code of the chip's other side uses its state with no call in between.
    const { current, displaced } = bus.kernel.scheduler;
    const isInside = ({ frames }: Process): boolean => frames.some((each) => each.driverCall?.device === socket.device);
    const ready = [...bus.kernel.processes.values()].filter(({ state }) => state === "ready");
    return [current, ...displaced, ...ready].some(isInside);
  }

  private giveUp(): void {
    this.assumptions.disprove("needs no exact time");
  }
}

/** Whether a chip may use the program's memory: by DMA, or because it is the program's own code. */
export function sharesMemory({ mapped, sockets, pic }: Bus): boolean {
  const ours: unknown[] = [pic, UART, ATA];
  return mapped.length > 0 || sockets.some(({ chip }) => !ours.includes(chip));
}

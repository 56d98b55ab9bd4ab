// What races.ts does for memory, this does for chips. While a chip has no timer running, only the processor can change
// it. So an interrupt need not be tried before each of the 256 words that go through its port, unless something else
// then uses the same chip.

import { Plugged } from "../../hardware/socket.ts";
import type { Trap } from "../../kernel/call.ts";
import { paramsOf } from "../../kernel/effects.ts";
import type { Frame, Process } from "../../kernel/process.ts";
import type { Simulator } from "../../machine.ts";
import type { Assumptions } from "../assumptions.ts";
import type { Site } from "../memory.ts";
import type { InterruptKind } from "../schedule.ts";
import { kindOf, type Time } from "../time/time.ts";
import { Hash } from "./hash.ts";

interface Access {
  process: Process;
  socket: Plugged;
  site: Site;
}

export class PortRaces {
  /** The accesses that had no interrupt tried before them, since their process last made a step that had. */
  private unchecked: Access[] = [];

  constructor(
    private readonly machine: Simulator,
    private readonly assumptions: Assumptions,
  ) {}

  /** Whether the call reaches one chip, which has nothing to do by itself. The interrupt controller reaches all. */
  isQuiet(call: Trap): boolean {
    const { bus } = this.machine;
    const socket = this.socketOf(call);
    return (
      socket !== undefined && socket !== bus?.controller && !bus?.timers.all.some((each) => each.socket === socket)
    );
  }

  /** `site` is given if no interrupt was tried before the call. */
  calling(process: Process, call: Trap, site: Site | undefined): void {
    if (!site && this.unchecked.length === 0) return;
    if (!site) this.unchecked = this.unchecked.filter((each) => each.process !== process);
    const socket = this.socketOf(call);
    if (socket || paramsOf(call)[0] === "port" || call.name === "uninstall") this.use(process, socket);
    const isKnown = (each: Access): boolean => each.process === process && each.socket === socket && each.site === site;
    if (site && socket && !this.unchecked.some(isKnown)) this.unchecked.push({ process, socket, site });
  }

  /** The entries of a chip's other side use its state too. */
  resuming(process: Process, { driverCall }: Frame): void {
    const state = driverCall?.device.state;
    if (state instanceof Plugged) this.use(process, state);
  }

  /**
   * A timer of the chip's can only have been set by the unchecked accesses themselves, so all that it brings comes after
   * them. But a countdown may have to wait for that timer now, where it could have ended before them.
   */
  interrupting(kind: InterruptKind, time: Time): void {
    const socket = this.unchecked.length > 0 && time.timers.find((timer) => kindOf(timer) === kind)?.socket;
    if (!socket) return;
    if (time.matters) this.use(undefined, socket);
    this.unchecked = this.unchecked.filter((each) => each.socket !== socket);
  }

  get hash(): number {
    let sum = 0;
    for (const { process, socket, site } of this.unchecked) {
      const hash = new Hash();
      for (const part of [process.pid, socket.ports[0] as number, site.id]) hash.int(part);
      sum = (sum + hash.value) | 0;
    }
    return sum;
  }

  /** With no socket, any chip may be meant. */
  private use(process: Process | undefined, socket: Plugged | undefined): void {
    const isAny = socket === undefined || socket === this.machine.bus?.controller;
    for (const each of this.unchecked)
      if (each.process !== process && (isAny || each.socket === socket)) this.assumptions.racySites.add(each.site);
  }

  /** A word at an ordinary port is two bytes, which may go to two chips. Such a call has no one socket. */
  private socketOf(call: Trap): Plugged | undefined {
    const ports = this.machine.bus?.ports;
    if (!ports || paramsOf(call)[0] !== "port") return undefined;
    const port = call.args[0] as number;
    const socket = ports.get(port);
    const isByte = call.name === "inb" || call.name === "outb";
    return isByte || socket?.wordPorts.includes(port) ? socket : undefined;
  }
}

// The state of code that has no marks: our own drivers, and generators such as `readKey`. The explorer cannot see
// their variables. But such code is deterministic, so a record of its inputs can stand in for its state.

import { bblDriver } from "../../devices/bbl/driver.ts";
import { ttyDriver } from "../../devices/tty/driver.ts";
import { lwoproc } from "../../devices/tty/lwoproc.ts";
import type { Tty } from "../../devices/tty/tty.ts";
import type { Trap } from "../../kernel/call.ts";
import { type Device, ENTRIES } from "../../kernel/devtab.ts";
import type { Kernel } from "../../kernel/kernel.ts";
import type { Frame, Process } from "../../kernel/process.ts";
import type { Assumptions } from "../assumptions.ts";
import type { SharedMemory } from "../memory.ts";
import { Hash } from "./hash.ts";

/**
 * Whether what is written to this device only goes to the screen: it is a window or a BBL. While "ignores the screen"
 * holds, the program cannot read that text back. The text still decides how long the writer waits: a window queues each
 * character, and a BBL queues a beep for each command that it cannot obey.
 */
export function onlyPrints(device: Device | undefined): boolean {
  return device?.driver === ttyDriver || device?.driver === bblDriver;
}

export class Unmarked {
  /** A hash of every input that our drivers have had, in order. */
  private readonly driverInputs = new Hash();
  /** For a frame that shares no state with another, the answers that it has had from the kernel. */
  private readonly answers = new Map<Frame, unknown[]>();

  /** `history` is a hash of the whole run. It stands in for any input that cannot be hashed. */
  constructor(
    private readonly kernel: Kernel,
    private readonly memory: SharedMemory,
    private readonly assumptions: Assumptions,
    private readonly history: Hash,
  ) {}

  resuming(process: Process, frame: Frame): void {
    const { driverCall, call, iterator } = frame;
    const answer = call?.collect ? process.message : process.answer;
    if (this.isOnlyPrinting(process, frame)) {
      // The output server keeps nothing from one call to the next. A writer starts by noting which window is open.
      if (driverCall) this.keepAnswer(frame, iterator ? answer : this.driverInputs.value);
    } else if (this.isOurs(process, frame)) {
      const { device, entry, args = [] } = driverCall ?? {};
      this.addDriverInput([process.pid, frame.resume, answer, device?.dev, entry, ...args]);
      this.addDriverInput(this.outputQueues());
      // Our driver is running the program's code, as `background` does, on data that only the driver can reach.
      if (this.memory.isRunningIn(frame)) this.driverInputs.number(this.history.value);
    } else if (this.memory.isRunningIn(frame)) this.memory.noteAnswer(frame, answer);
    else if (iterator) this.keepAnswer(frame, answer);
  }

  calling({ name, args }: Trap): void {
    const device = name === "control" ? this.kernel.devtab.get(args[0] as number) : undefined;
    if (device && !this.isUsers(device)) this.assumptions.disprove("ignores the screen");
    if (name === "kprintf" && !this.assumptions.holds("ignores the screen")) this.addDriverInput(args);
  }

  /** The state of all our drivers. */
  get state(): unknown[] {
    return [this.driverInputs.value, ...this.outputQueues()];
  }

  /** The arguments that a frame started with, and the answers that it has had since. */
  stateOf(process: Process, frame: Frame): unknown[] {
    const { driverCall, call } = frame;
    const answers = this.answers.get(frame) ?? [];
    if (this.isOnlyPrinting(process, frame))
      return [call?.name, driverCall?.device.dev, driverCall?.entry, ...(driverCall?.args ?? []), ...answers];
    if (this.isOurs(process, frame)) return [];
    const given = driverCall
      ? [driverCall.device, driverCall.entry, ...driverCall.args]
      : [process.body, ...process.args];
    return [given.length, ...given, ...answers];
  }

  /** Whether the device's driver is the program's own. */
  isUsers({ dev, driver }: Device): boolean {
    if (dev < this.kernel.devtab.fixed) return false;
    return this.memory.owns(driver) || ENTRIES.some((entry) => this.memory.owns(driver[entry]));
  }

  private isOurs(process: Process, { driverCall }: Frame): boolean {
    return driverCall ? !this.isUsers(driverCall.device) : process.isServer && !this.memory.owns(process.body);
  }

  /** If a program never reads the screen, all that matters of its output is how much is still queued. */
  private isOnlyPrinting(process: Process, { driverCall }: Frame): boolean {
    if (!this.assumptions.holds("ignores the screen")) return false;
    if (!driverCall) return process.body === lwoproc;
    return this.isTty(driverCall.device) && (driverCall.entry === "write" || driverCall.entry === "putc");
  }

  private isTty({ dev, driver }: Device): boolean {
    return dev < this.kernel.devtab.fixed && driver.name === "tty";
  }

  private outputQueues(): number[] {
    const counts: number[] = [];
    for (const device of this.kernel.devtab.values()) {
      const tty = device.state as Tty;
      if (this.isTty(device) && tty.output) counts.push(tty.output.length, tty.odsend, tty.echo.length);
    }
    return counts;
  }

  private keepAnswer(frame: Frame, answer: unknown): void {
    const answers = this.answers.get(frame);
    if (answers) answers.push(answer);
    else this.answers.set(frame, [answer]);
  }

  private addDriverInput(input: readonly unknown[]): void {
    try {
      this.memory.newHasher(this.driverInputs).all(input);
    } catch {
      this.driverInputs.number(this.history.value);
    }
  }
}

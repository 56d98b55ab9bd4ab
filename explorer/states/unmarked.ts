// The state of code that has no marks: our drivers, and generators such as `readKey`. It cannot be seen, but it
// follows from what that code has been told, so that stands for it.

import { lwoproc } from "../../devices/tty/lwoproc.ts";
import type { Tty } from "../../devices/tty/tty.ts";
import type { Trap } from "../../kernel/call.ts";
import { type Device, ENTRIES } from "../../kernel/devtab.ts";
import type { Kernel } from "../../kernel/kernel.ts";
import type { Frame, Process } from "../../kernel/process.ts";
import type { Memory } from "../../languages/typescript/runtime/memory.ts";
import { Values } from "../../languages/typescript/runtime/values.ts";
import type { Facts } from "../assumptions.ts";
import { Hash } from "./hash.ts";

export class Unmarked {
  /** All that has been done to our drivers, in order. */
  private readonly drivers = new Hash();
  /** For a frame that shares no state with another, the answers that it has had. */
  private readonly heard = new Map<Frame, unknown[]>();

  /** `history` is of the whole run, and stands in for whatever cannot be hashed. */
  constructor(
    private readonly kernel: Kernel,
    private readonly memory: Memory,
    private readonly facts: Facts,
    private readonly history: Hash,
  ) {}

  resuming(process: Process, frame: Frame): void {
    const { driverCall, call, iterator } = frame;
    const answer = call?.collect ? process.message : process.answer;
    const activation = this.memory.stacks.get(frame)?.at(-1);
    if (this.isPrinting(process, frame)) {
      // The server keeps nothing from one call to the next. A writer has noted which window is open.
      if (driverCall) this.hear(frame, iterator ? answer : this.drivers.value);
    } else if (this.isOurs(process, frame)) {
      this.tell([
        process.pid,
        frame.resume,
        answer,
        driverCall?.device.dev,
        driverCall?.entry,
        ...(driverCall?.args ?? []),
      ]);
      this.tell(this.queues());
      // A driver of ours has run the program's code, as `background` does, on data that only it can reach.
      if (activation) this.drivers.number(this.history.value);
    } else if (activation && !activation.isDirect) activation.results.push(answer);
    else if (!activation && iterator) this.hear(frame, answer);
  }

  performing({ name, args }: Trap): void {
    const device = name === "control" ? this.kernel.devtab.get(args[0] as number) : undefined;
    if (device && !this.isUsers(device)) this.facts.add("reads the screen");
    if (name === "kprintf" && this.facts.has("reads the screen")) this.tell(args);
  }

  get state(): unknown[] {
    return [this.drivers.value, ...this.queues()];
  }

  /** What a frame has been given, and has been told since. */
  stateOf(process: Process, frame: Frame): unknown[] {
    const { driverCall, call, iterator } = frame;
    const heard = this.heard.get(frame) ?? [];
    if (this.isPrinting(process, frame))
      return [call?.name, driverCall?.device.dev, driverCall?.entry, ...(driverCall?.args ?? []), ...heard];
    if (this.isOurs(process, frame)) return [];
    const given = driverCall
      ? [driverCall.device, driverCall.entry, ...driverCall.args]
      : [process.body, ...process.args];
    return [given.length, ...given, this.memory.origins.get(iterator as object)?.call, ...heard];
  }

  isUsers({ dev, driver }: Device): boolean {
    if (dev < this.kernel.devtab.fixed) return false;
    return this.memory.births.has(driver) || ENTRIES.some((entry) => this.memory.isOwn(driver[entry]));
  }

  private isOurs(process: Process, { driverCall }: Frame): boolean {
    return driverCall ? !this.isUsers(driverCall.device) : process.isServer && !this.memory.isOwn(process.body);
  }

  /** If a program cannot see what it has printed, all that is left of its output is how much is still queued. */
  private isPrinting(process: Process, { driverCall }: Frame): boolean {
    if (this.facts.has("reads the screen")) return false;
    if (!driverCall) return process.body === lwoproc;
    return this.isTty(driverCall.device) && (driverCall.entry === "write" || driverCall.entry === "putc");
  }

  private isTty({ dev, driver }: Device): boolean {
    return dev < this.kernel.devtab.fixed && driver.name === "tty";
  }

  private queues(): number[] {
    const counts: number[] = [];
    for (const device of this.kernel.devtab.values()) {
      const tty = device.state as Tty;
      if (this.isTty(device) && tty.output) counts.push(tty.output.length, tty.odsend, tty.echo.length);
    }
    return counts;
  }

  private hear(frame: Frame, answer: unknown): void {
    const heard = this.heard.get(frame);
    if (heard) heard.push(answer);
    else this.heard.set(frame, [answer]);
  }

  private tell(told: readonly unknown[]): void {
    try {
      new Values(this.drivers, this.memory).all(told);
    } catch {
      this.drivers.number(this.history.value);
    }
  }
}

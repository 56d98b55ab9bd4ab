// The state of code that has no marks: our own drivers, and generators such as `readKey`.
//
// A device of ours is hashed as it is, by its model in drivers/. While there is a device or a server of ours that has
// no model, the state cannot be seen. The methods that give it then throw, and the run's history is hashed instead.

import { bblDriver, bblOpener } from "../../devices/bbl/driver.ts";
import { BBLINFO } from "../../devices/bbl/functions.ts";
import { ttyDriver } from "../../devices/tty/driver.ts";
import { TCINFO } from "../../devices/tty/functions.ts";
import { Plugged } from "../../hardware/socket.ts";
import type { Trap } from "../../kernel/call.ts";
import { CONSOLE } from "../../kernel/constants.ts";
import { type Device, ENTRIES } from "../../kernel/devtab.ts";
import type { Kernel } from "../../kernel/kernel.ts";
import { takeLocals } from "../../kernel/locals.ts";
import type { Frame, Process } from "../../kernel/process.ts";
import type { Assumptions } from "../assumptions.ts";
import type { SharedMemory, Site } from "../memory.ts";
import { Activity } from "./drivers/activity.ts";
import { modelOf, serverOf } from "./drivers/models.ts";
import type { Hash } from "./hash.ts";

/** Who runs in a frame: our code with a model, the program, or our code with no model. */
type Runner = Activity | "program" | "unknown";

/** The only control functions whose answer depends on what has been printed. */
const SHOW_SCREEN: unknown[] = [TCINFO, BBLINFO];

/**
 * Whether what is written to this device only goes to the screen: it is a window or a BBL. While "ignores the screen"
 * holds, the program cannot read that text back. The text still decides how long the writer waits: a window queues each
 * character, and a BBL queues a beep for each command that it cannot obey.
 */
export function onlyPrints(device: Device | undefined): boolean {
  return device?.driver === ttyDriver || device?.driver === bblDriver;
}

/** A window queues any character alike, so only the length of a text can make a difference to the writer. */
const lengthOf = (text: unknown): unknown =>
  typeof text === "string" ? text.length : typeof text === "number" || text;

export class Unmarked {
  private readonly runners = new Map<Frame, Runner>();
  /** For a frame of the program's that has no marks, the answers that it has had from the kernel. */
  private readonly answers = new Map<Frame, unknown[]>();
  /** The last to have run, unless it has declared its local variables since. */
  private last: Runner | undefined;

  /** `history` is a hash of the whole run. It stands in for any input that cannot be hashed. */
  constructor(
    private readonly kernel: Kernel,
    private readonly memory: SharedMemory,
    private readonly assumptions: Assumptions,
    private readonly history: Hash,
  ) {}

  resuming(process: Process, frame: Frame): void {
    this.noteLocals();
    const runner = this.runnerOf(process, frame);
    const answer = frame.call?.collect ? process.message : process.answer;
    if (this.memory.isRunningIn(frame)) this.memory.noteAnswer(frame, answer);
    else if (runner instanceof Activity) this.addInputs(runner, frame, answer);
    else if (frame.iterator) this.keepAnswer(frame, answer);
    this.last = runner;
  }

  calling(call: Trap): void {
    if (call.name === "control" && this.showsScreen(call)) this.assumptions.disprove("ignores the screen");
  }

  /** The state of all our devices. The console's covers every window, and the bus hashes the chips. */
  get state(): unknown[] {
    const { devtab } = this.kernel;
    const values: unknown[] = [];
    for (const device of devtab.values()) {
      const { dev, name, driver, state } = device;
      if ((dev !== CONSOLE && dev < devtab.fixed) || this.isUsers(device)) continue;
      const model = modelOf(device);
      if (!model) throw new Error(`the state of ${name} cannot be seen`);
      if (!(state instanceof Plugged)) values.push(driver.name, ...model.state(state, this.seesScreen));
    }
    return values;
  }

  /** What stands in for the local variables of a frame, as far as they have no marks. */
  stateOf(process: Process, frame: Frame): unknown[] {
    this.noteLocals();
    const runner = this.runnerOf(process, frame);
    if (runner === "unknown") throw new Error(`the state of ${process.name} cannot be seen`);
    if (runner === "program") {
      const { driverCall } = frame;
      const given = driverCall
        ? [driverCall.device, driverCall.entry, ...driverCall.args]
        : [process.body, ...process.args];
      return [given.length, ...given, ...(this.answers.get(frame) ?? [])];
    }
    const { device, model } = runner;
    if (this.kernel.devtab.has(device.dev)) return runner.stateIn(frame);
    // The process is still inside a device that has been closed.
    return [...runner.stateIn(frame), ...model.state(device.state, this.seesScreen)];
  }

  /** Whether the device's driver is the program's own. */
  isUsers({ dev, driver }: Device): boolean {
    if (dev < this.kernel.devtab.fixed) return false;
    return this.memory.owns(driver) || ENTRIES.some((entry) => this.memory.owns(driver[entry]));
  }

  private get seesScreen(): boolean {
    return !this.assumptions.holds("ignores the screen");
  }

  /** Whether this `control` call of the running process lets the program tell anything about what it has printed. */
  private showsScreen({ args: [dev, func] }: Trap): boolean {
    const { scheduler, devtab, hardware } = this.kernel;
    const { current } = scheduler;
    const target = devtab.get(dev === CONSOLE ? (current.job?.console ?? CONSOLE) : (dev as number));
    const runner = this.runnerOf(current, current.frames.at(-1) as Frame);
    const driver: unknown = runner instanceof Activity && runner.device.driver;
    if (driver !== bblDriver && driver !== bblOpener) return onlyPrints(target) && SHOW_SCREEN.includes(func);
    // BBL asks about its window all the time, but never about what is in it. However, its "window" may be a driver of
    // the program's. And its cursor decides whether a line feed needs a call to draw, whose cycle a chip would count.
    return hardware !== undefined || (target !== undefined && !onlyPrints(target));
  }

  private runnerOf(process: Process, frame: Frame): Runner {
    let runner = this.runners.get(frame);
    if (!runner) {
      runner = this.newRunner(process, frame);
      this.runners.set(frame, runner);
    }
    return runner;
  }

  private newRunner(process: Process, frame: Frame): Runner {
    const { driverCall } = frame;
    const below = process.frames[process.frames.indexOf(frame) - 1];
    if (driverCall) {
      const { device, entry, args } = driverCall;
      if (this.isUsers(device)) return "program";
      const model = modelOf(device);
      const given = this.isOnlyPrinted(below?.call, device) ? args.map(lengthOf) : args;
      return model ? new Activity(device, model, model.copies?.[entry], given, this.memory) : "unknown";
    }
    // A killed process runs each `finally` block in a new frame, above the one that the block belongs to.
    if (below) return this.runnerOf(process, below);
    if (!process.isServer || this.memory.owns(process.body)) return "program";
    const server = serverOf(process);
    const model = server && modelOf(server.device);
    return model ? new Activity(server.device, model, server.copies, [], this.memory) : "unknown";
  }

  /** Whether this call writes a text to a window, and the state before the call leaves that text out. */
  private isOnlyPrinted(call: Trap | undefined, { driver }: Device): boolean {
    const isUnhashed = Boolean((call?.site as Site | undefined)?.printsUnhashed);
    return isUnhashed && driver === ttyDriver && this.assumptions.holds("only prints") && !this.seesScreen;
  }

  /** If `keepsOnly` has been called, the caller was the last to run. */
  private noteLocals(): void {
    const locals = takeLocals();
    if (!locals || !(this.last instanceof Activity)) return;
    this.last.keepOnly(locals);
    this.last = undefined;
  }

  private addInputs(activity: Activity, frame: Frame, answer: unknown): void {
    const values = activity.newInputs(frame, answer, this.last === activity, this.seesScreen);
    try {
      activity.add(values);
    } catch {
      activity.inputs.number(this.history.value);
    }
  }

  private keepAnswer(frame: Frame, answer: unknown): void {
    const answers = this.answers.get(frame);
    if (answers) answers.push(answer);
    else this.answers.set(frame, [answer]);
  }
}

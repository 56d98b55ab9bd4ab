// A machine from the outside: how it is run, and the one method by which input gets in.

import { Observable } from "rxjs";
import { findKey } from "./devices/tty/keys.ts";
import type { ConsoleEvent } from "./devices/tty/tty.ts";
import { Diagnosis } from "./diagnosis/diagnosis.ts";
import type { MachineFault } from "./diagnosis/faults.ts";
import type { Locate } from "./diagnosis/stacks.ts";
import type { TraceEvent, TraceListener } from "./diagnosis/trace.ts";
import { type Bus, busOf, useBus } from "./hardware/bus.ts";
import { mayWake } from "./hardware/chain.ts";
import { MS_PER_DAY, MS_PER_TICK } from "./kernel/clock.ts";
import { CONSOLE, TICKS_PER_SECOND } from "./kernel/constants.ts";
import type { Kernel } from "./kernel/kernel.ts";
import type { Observer } from "./kernel/observer.ts";
import type { Process } from "./kernel/process.ts";
import { isWhole, show } from "./kernel/validate.ts";
import { wrap } from "./windows/characters.ts";
import type { Screen } from "./windows/screen.ts";

/** All that can come from outside. A run is nothing but a program and these, each at its cycle. */
export type Input =
  | ConsoleEvent
  | { kind: "data"; dev: number; data: unknown }
  | { kind: "tick"; count: number }
  /** The running process is slow: so many cycles pass before its next call. Only the explorer does this. */
  | { kind: "delay"; cycles: number }
  /** The nth of the chips' timers fires now. Only recordings of format 2 have this. */
  | { kind: "early"; nth: number }
  /** The time of day is now this, in milliseconds since midnight. */
  | { kind: "time"; ms: number };

export interface StampedInput {
  cycle: number;
  input: Input;
}

export interface Machine {
  /** Runs until no process is ready. Sleepers stay asleep, unless time must pass for a chip that is awaited. */
  run(): void;
  /** Lets ticks pass, running the machine after each. */
  tick(count?: number): void;
  /** Types one key at a time, running the machine after each. */
  type(text: string): void;
  /** Presses a key with a name, such as `F2`, `Enter`, `Up` or `Ctrl-S`, and runs the machine. */
  press(key: string): void;
  /** Pastes text, which waits for a reader instead of overflowing the input queue. */
  paste(text: string): void;
  resize(cols: number, rows: number): void;
  readonly screen: Readonly<Pick<Screen, "cols" | "rows" | "cursor" | "lines" | "attr">>;
  /** The device that has the keyboard. */
  readonly focus: number;
  readonly bells: number;
  /** Whether the program's processes have all ended, and their output has been drawn. A timer may still be running. */
  readonly finished: boolean;
  readonly faults: readonly MachineFault[];
  readonly trace: Observable<TraceEvent>;
}

/** What a program that has been compiled with marks adds to its machine. The explorer's `SharedMemory` has the rest. */
export interface MarkedMemory extends Observer {
  /** Whether an interrupt may come at each access to shared memory. */
  readonly preempts: boolean;
  startBody(process: Process): unknown;
}

/** `run` lets no more than a minute pass for chips, for one may never stop. */
const MAX_CHIP_WAIT = 60_000_000;

export class Simulator implements Machine {
  readonly diagnosis: Diagnosis;
  /** Told of each input as it comes in. */
  onInput: ((stamped: StampedInput) => void) | undefined = undefined;
  /** Told each time that the machine runs out of things to do. */
  onIdle: (() => void) | undefined = undefined;
  /** A trace listener sets this to stop the machine at the end of the cycle. */
  isHalted = false;
  haltsAtFault = false;
  /** The soonest last. */
  private future: StampedInput[] = [];
  private hasFinished = false;

  constructor(
    readonly kernel: Kernel,
    readonly screen: Screen,
    readonly locate: Locate,
    /** Prints a message of the host's on the console. */
    readonly say: (text: string) => void,
    readonly memory?: MarkedMemory,
  ) {
    this.diagnosis = new Diagnosis(kernel, locate, (fault) => this.showFault(fault));
    if (memory) this.diagnosis.observers.add(memory);
  }

  get faults(): MachineFault[] {
    return this.diagnosis.faults;
  }

  get faultCount(): number {
    return this.diagnosis.faultCount;
  }

  get bus(): Bus | undefined {
    return busOf(this.kernel);
  }

  get focus(): number {
    return this.screen.focus.id;
  }

  get bells(): number {
    return this.screen.bells;
  }

  get cycle(): number {
    return this.kernel.clock.cycle;
  }

  get finished(): boolean {
    return this.hasFinished;
  }

  get trace(): Observable<TraceEvent> {
    return new Observable((subscriber) => this.listen((event) => subscriber.next(event)));
  }

  /** Adds a trace listener, and returns the way to remove it. */
  listen(listener: TraceListener): () => void {
    return this.diagnosis.listen(listener);
  }

  private showFault({ text }: MachineFault): void {
    this.isHalted ||= this.haltsAtFault;
    const { surface } = this.screen.console;
    // This draws the output that is still queued, so that the cursor is where the message will start.
    this.say("");
    const lines = text.split("\n").flatMap((line) => wrap(line, surface.cols - 1));
    this.say(`${surface.cursor.col > 0 ? "\n" : ""}${lines.join("\n")}\n`);
  }

  /** All input comes through here. New input discards the inputs that `replay` had still to give. */
  input(input: Input): void {
    this.onInput?.({ cycle: this.cycle, input });
    if (this.future.length > 0) this.future = [];
    this.apply(input);
  }

  /** Makes the machine take these inputs by itself, each at its cycle. */
  replay(inputs: readonly StampedInput[]): void {
    this.future = inputs.toReversed();
  }

  /** How many of those are still to come. */
  get inputsToCome(): number {
    return this.future.length;
  }

  get busy(): boolean {
    return this.kernel.busy || this.nextInput <= this.cycle;
  }

  /** The cycle at which an idle machine has something to do again, or `Infinity`. */
  get nextDue(): number {
    const { nextDue, cyclesPerTick } = this.kernel.clock;
    return Math.min(nextDue * cyclesPerTick, this.nextInput, this.nextOfChips);
  }

  /** Whether a chip is at work, and may wake a process by it. */
  get awaitsChip(): boolean {
    const { bus } = this;
    return bus?.sockets.some((socket) => mayWake(bus, socket)) ?? false;
  }

  private get nextOfChips(): number {
    return this.bus?.timers.nextDue ?? Infinity;
  }

  private get nextInput(): number {
    return this.future.at(-1)?.cycle ?? Infinity;
  }

  private apply(input: Input): void {
    const { clock, devtab, interrupts } = this.kernel;
    if (input.kind === "tick") clock.raise(input.count);
    else if (input.kind === "delay") clock.delay = input.cycles;
    else if (input.kind === "early") useBus(this.kernel).early = input.nth;
    else if (input.kind === "time") {
      clock.timeAtBoot = (input.ms - ((clock.ticks * MS_PER_TICK) % MS_PER_DAY) + MS_PER_DAY) % MS_PER_DAY;
    } else {
      const device = devtab.get(input.kind === "data" ? input.dev : CONSOLE);
      const data = input.kind === "data" ? input.data : input;
      if (device?.driver.input) interrupts.push({ device, entry: "input", data });
    }
  }

  run(): void {
    const end = this.cycle + MAX_CHIP_WAIT;
    do this.settle(Infinity);
    while (!this.finished && !this.isHalted && this.cycle < end && this.awaitsChip && this.skip(this.nextOfChips));
  }

  /** Runs until no process is ready, but not past the cycle `limit`, or past so many `steps` of the clock. */
  settle(limit: number, steps = Infinity): void {
    const { kernel, future } = this;
    while (kernel.clock.cycle < limit && kernel.clock.steps < steps && !this.isHalted) {
      while (future.length > 0 && this.nextInput <= kernel.clock.cycle)
        this.apply((future.pop() as StampedInput).input);
      if (!kernel.busy) return;
      if (kernel.clock.cycle < kernel.clock.resumesAt) this.holdUp(limit);
      else kernel.step();
      // A timer that the program left behind makes the kernel busy again at each tick. That does not undo the end.
      this.hasFinished = kernel.programProcesses === 0 && (this.hasFinished || !kernel.busy);
      if (this.onIdle && !kernel.busy) this.onIdle();
    }
  }

  /** Lets a delay's time pass, but not past the cycle `limit` or the next input. The chips work meanwhile. */
  private holdUp(limit: number): void {
    const { clock } = this.kernel;
    clock.skip(Math.min(limit, clock.resumesAt, this.nextInput));
    this.bus?.catchUp();
  }

  /** Lets idle time pass, up to the next thing that is due or the cycle `limit`. Says whether any could. */
  skip(limit: number): boolean {
    const { clock } = this.kernel;
    const { bus } = this;
    // Without a clock of its own, a machine has time to pass only if it has chips.
    if ((clock.cyclesPerTick === Infinity && !bus) || Math.min(limit, this.nextDue) === Infinity) return false;
    clock.skip(Math.min(limit, this.nextInput, this.nextOfChips));
    if (this.nextOfChips > this.cycle) return true;
    bus?.catchUp();
    if (!this.kernel.busy) this.onIdle?.();
    return true;
  }

  /** Runs to the cycle `limit`, skipping the time in which all are idle. */
  advance(limit: number): void {
    do this.settle(limit);
    while (this.cycle < limit && !this.isHalted && this.skip(limit));
  }

  tick(count = 1): void {
    if (!isWhole(count)) throw new RangeError(`tick takes a whole number, not ${show(count)}`);
    const { clock } = this.kernel;
    const end = clock.ticks + clock.pendingTicks + count;
    if (clock.cyclesPerTick !== Infinity) {
      this.advance(end * clock.cyclesPerTick);
      this.settle((end + 1) * clock.cyclesPerTick - 1);
      return;
    }
    for (this.run(); clock.ticks < end; this.run()) {
      this.input({ kind: "tick", count: Math.min(end, clock.nextDue) - clock.ticks });
    }
  }

  type(text: string): void {
    for (const key of text) this.deliver({ kind: "key", key });
  }

  press(name: string): void {
    const key = findKey(String(name));
    if (key === undefined) throw new RangeError(`there is no key ${show(name)}`);
    this.deliver({ kind: "key", key });
  }

  paste(text: string): void {
    this.deliver({ kind: "paste", text: String(text) });
  }

  resize(cols: number, rows: number): void {
    if (!isWhole(cols, 1) || !isWhole(rows, 1)) throw new RangeError(`${show(cols)}x${show(rows)} is not a size`);
    this.deliver({ kind: "size", cols, rows });
  }

  /** A program that never waits gets a second for each input, so that it cannot keep the caller for ever. */
  deliver(input: Input): void {
    const second = TICKS_PER_SECOND * this.kernel.clock.cyclesPerTick;
    if (this.cycle === 0) this.settle(second);
    this.input(input);
    this.settle(this.cycle + second);
  }
}

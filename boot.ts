// Wires a machine together: a kernel, a screen, the devices that every machine has, and `main`.

import { bblOpener } from "./devices/bbl/driver.ts";
import { cpmOpener } from "./devices/cpm/driver.ts";
import { serialOpener } from "./devices/serial/driver.ts";
import { announce, wput } from "./devices/tty/draw.ts";
import { installTtys, makeDesk } from "./devices/tty/driver.ts";
import type { Desk, Tty } from "./devices/tty/tty.ts";
import { vt100Opener } from "./devices/vt100/driver.ts";
import { linksOpener } from "./devices/vt100/links.ts";
import { watchForDeadlocks } from "./diagnosis/deadlock.ts";
import { type Locate, locateInStack } from "./diagnosis/stacks.ts";
import { type Call, trap } from "./kernel/call.ts";
import { MS_PER_DAY } from "./kernel/clock.ts";
import { CONSOLE, MAIN_PRIORITY, MAX_PRIORITY } from "./kernel/constants.ts";
import { codesOf, kprintf } from "./kernel/io.ts";
import { startjob } from "./kernel/jobs.ts";
import { Kernel } from "./kernel/kernel.ts";
import { addProcess, type Body } from "./kernel/processes.ts";
import { isWhole, show } from "./kernel/validate.ts";
import { type Machine, type MarkedMemory, Simulator } from "./machine.ts";
import { MAX_SIZE, PC_SIZE, Screen } from "./windows/screen.ts";

export const CYCLES_PER_TICK = 10_000;

/** In the order of their numbers in devices/numbers.ts. */
const OPENERS = [bblOpener, serialOpener, vt100Opener, linksOpener, cpmOpener];

export interface BootOptions {
  /** The size of the terminal. The screen is never smaller than 80x25. */
  cols?: number;
  rows?: number;
  /** How many kernel calls make a clock tick. With `Infinity` the clock ticks only in `tick`. */
  cyclesPerTick?: number;
  /** For `random`. */
  seed?: number;
  /** For `timeofday`: milliseconds since midnight at boot. */
  timeOfDay?: number;
}

/** What the command's hosts need besides. */
export interface HostOptions extends BootOptions {
  /** Makes `main` a job of this name that owns the console, so that Ctrl-C can end it. */
  job?: string;
  locate?: Locate;
  /** Whether a deadlock counts as a fault. */
  findsDeadlocks?: boolean;
  /** Printed on the console before `main` starts. */
  greeting?: string;
  /** For a program that has been loaded with marks. */
  memory?: MarkedMemory;
}

/** Makes a machine that will run `main`. It runs nothing yet. */
export function boot(main: Body, options: BootOptions = {}): Machine {
  return assemble(main, options);
}

export function assemble(main: Body, options: HostOptions): Simulator {
  const {
    cols = PC_SIZE.cols,
    rows = PC_SIZE.rows,
    cyclesPerTick = CYCLES_PER_TICK,
    seed = 1,
    timeOfDay = 0,
  } = options;
  if (typeof main !== "function") throw new TypeError(`boot takes a generator function, not ${show(main)}`);
  check("cols", cols, 1, MAX_SIZE.cols);
  check("rows", rows, 1, MAX_SIZE.rows);
  check("seed", seed, 0, 2 ** 32 - 1);
  check("timeOfDay", timeOfDay, 0, MS_PER_DAY - 1);
  if (cyclesPerTick !== Infinity) check("cyclesPerTick", cyclesPerTick, 1, 1e9);

  const desk = makeDesk(new Screen({ cols, rows }));
  const { locate = locateInStack, memory } = options;
  const console = (): Tty => desk.ttys[CONSOLE] as Tty;

  function print(text: string): void {
    for (const ch of codesOf(text)) wput(console(), ch);
  }

  const startBody = memory?.startBody.bind(memory);
  const kernel = new Kernel({ cyclesPerTick, seed, timeOfDay, print, startBody });
  const machine = new Simulator(kernel, desk.screen, locate, (text) => announce(console(), text), memory);
  if (options.findsDeadlocks) machine.onIdle = watchForDeadlocks(machine.diagnosis);
  const system = { job: undefined, inDriver: true };
  const first = addProcess(kernel, system, () => sysinit(desk, main, options), MAX_PRIORITY, "sysinit");
  first.interruptsEnabled = false;
  kernel.scheduler.wake(first);
  kernel.scheduler.reschedule();
  return machine;
}

function check(name: string, value: unknown, min: number, max: number): void {
  if (!isWhole(value, min, max))
    throw new RangeError(`${name} must be a whole number from ${min} to ${max}, not ${show(value)}`);
}

/** The first process. It fills the device table and starts the program. */
function* sysinit(desk: Desk, main: Body, { job, greeting }: HostOptions): Call {
  yield* installTtys(desk);
  if (greeting) yield* kprintf("%s", greeting);
  yield* trap("start", [], (kernel) => {
    for (const driver of OPENERS) kernel.devtab.add(driver, undefined, undefined);
    kernel.devtab.fixed = kernel.devtab.next;
    if (job !== undefined) return;
    kernel.scheduler.wake(addProcess(kernel, { job: undefined, inDriver: false }, main, MAIN_PRIORITY, "main"));
  });
  if (job !== undefined) yield* startjob(main, job, CONSOLE);
}

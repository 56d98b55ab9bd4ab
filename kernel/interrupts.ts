// Interrupts are taken when a process enters a kernel call, unless that process has disabled them.

import type { Bus } from "../hardware/bus.ts";
import { handlerOf } from "../hardware/chain.ts";
import { type Call, trap } from "./call.ts";
import { MAX_PRIORITY, OK, type Status } from "./constants.ts";
import { type Device, enterDriver, findDevice } from "./devtab.ts";
import type { Kernel } from "./kernel.ts";
import { HANDLER_PID, Process } from "./process.ts";
import { reject, requireWhole, show } from "./validate.ts";

export interface Interrupt {
  device: Device;
  entry: "input" | "timer" | "irq";
  data: unknown;
}

/** What `disable` returns and `restore` takes. */
const DISABLED = 0;
const ENABLED = 1;

/** Takes one pending interrupt. The clock comes first, and then the chips. */
export function takeInterrupt(kernel: Kernel): void {
  const { clock, bus, interrupts } = kernel;
  if (clock.pendingTicks > 0) clock.interrupt();
  else if (bus?.isRequesting) takeLine(kernel, bus);
  else runHandler(kernel, interrupts.shift() as Interrupt);
}

function takeLine(kernel: Kernel, bus: Bus): void {
  const line = bus.take();
  if (line === undefined) return;
  const device = handlerOf(bus, line);
  if (device) runHandler(kernel, { device, entry: "irq", data: line });
  else {
    const unmasked =
      bus.wiring.path(bus.controller.state, line, true).find(({ port }) => port !== undefined)?.port ?? -1;
    bus.mistake(
      `line ${line} has interrupted, and has no vector: call setvector before you unmask it`,
      undefined,
      bus.clues.lastWrites.get(unmasked)?.stack,
    );
  }
}

function runHandler(kernel: Kernel, { device, entry, data }: Interrupt): void {
  if (kernel.devtab.get(device.dev) !== device) return;
  const { pid } = kernel.scheduler.current;
  kernel.trace?.({ type: "interrupt", cycle: kernel.clock.cycle, pid, source: entry, dev: device.dev, data });

  const name = `${device.name} ${entry} interrupt`;
  const handler = new Process(HANDLER_PID, name, MAX_PRIORITY, device.job, () => {});
  handler.isServer = true;
  if (entry === "irq") handler.handling = data as number;
  handler.frames.length = 0;
  kernel.scheduler.lend(handler, "interrupt");
  enterDriver(kernel, handler, device, entry, [data]);
}

function setInterrupts(process: Process, isEnabled: boolean): number {
  const ps = process.interruptsEnabled ? ENABLED : DISABLED;
  process.interruptsEnabled = isEnabled;
  return ps;
}

/** Keeps interrupts from this process, and returns the earlier state for `restore`. */
export function disable(): Call<number> {
  return trap("disable", [], (_, caller) => setInterrupts(caller, false));
}

export function restore(ps: number): Call<Status> {
  return trap("restore", [ps], (_, caller) => {
    if (ps !== ENABLED && ps !== DISABLED) reject(`restore takes what disable returned, not ${show(ps)}`);
    caller.interruptsEnabled = ps === ENABLED;
    return OK;
  });
}

/** Lets interrupts in, as a long handler may. Returns the earlier state for `restore`. */
export function enable(): Call<number> {
  return trap("enable", [], (_, caller) => setInterrupts(caller, true));
}

/** Calls the device's `timer` handler every `ticks` ticks from now on; 0 stops it. */
export function settimer(dev: number, ticks: number): Call<Status> {
  return trap("settimer", [dev, ticks], ({ clock, devtab }) => {
    const device = findDevice(devtab, dev);
    requireWhole("the number of ticks", ticks);
    if (!device.driver.timer) reject(`${device.name} has no timer handler`);
    if (ticks === 0) clock.timers.delete(device);
    else clock.timers.set(device, { period: ticks, due: clock.ticks + ticks });
    return OK;
  });
}

/** Raises a device's input interrupt, as its hardware would. Its `input` handler gets `data`. */
export function interrupt(dev: number, data?: unknown): Call<Status> {
  return trap("interrupt", [dev, data], (kernel) => {
    const device = findDevice(kernel.devtab, dev);
    if (!device.driver.input) reject(`${device.name} has no input handler`);
    kernel.interrupts.push({ device, entry: "input", data });
    return OK;
  });
}

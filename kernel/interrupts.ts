// Interrupts are taken when a process enters a kernel call, unless that process has disabled them.

import { type Call, trap } from "./call.ts";
import { MAX_PRIORITY, OK, type Status } from "./constants.ts";
import { type Device, enterDriver, findDevice } from "./devtab.ts";
import type { Kernel } from "./kernel.ts";
import { HANDLER_PID, Process } from "./process.ts";
import { refuse, requireWhole } from "./reasons.ts";
import { show } from "./validate.ts";

export interface Interrupt {
  device: Device;
  entry: "input" | "timer" | "irq";
  data: unknown;
}

/** What `disable` returns and `restore` takes. */
const DISABLED = 0;
const ENABLED = 1;

/** The chips, as far as the kernel knows them. hardware/bus.ts fills this in. */
export interface Hardware {
  /** Whether the interrupt controller is asking for the processor. */
  readonly isRequesting: boolean;
  /** Takes the controller's request. There may be no handler to run for it. */
  acknowledge(): Interrupt | undefined;
  /** The chips act at two moments: just before the processor looks for an interrupt, and after each cycle. */
  beforeInterrupts(): void;
  catchUp(): void;
  /** Takes out the chip whose other side this device is, if there is one. */
  unplug(device: Device): void;
}

/** Takes one pending interrupt. The clock comes first, and then the chips. */
export function takeInterrupt(kernel: Kernel): void {
  const { clock, hardware, interrupts, devtab } = kernel;
  if (clock.pendingTicks > 0) {
    clock.interrupt();
    return;
  }
  const raised = hardware?.isRequesting ? hardware.acknowledge() : interrupts.shift();
  if (raised && devtab.has(raised.device.dev)) runHandler(kernel, raised);
}

/** A handler runs as a short process of its own, which borrows the processor from the current one. */
function runHandler(kernel: Kernel, raised: Interrupt): void {
  const { device, entry, data } = raised;
  kernel.observer.interrupting?.(raised);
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
    if (ps !== ENABLED && ps !== DISABLED)
      refuse("bad argument", `restore takes what disable returned, not ${show(ps)}`);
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
    if (!device.driver.timer) refuse("no handler", `${device.name} has no timer handler`, "timer");
    if (ticks === 0) clock.timers.delete(device);
    else clock.timers.set(device, { period: ticks, due: clock.ticks + ticks });
    return OK;
  });
}

/** Raises a device's input interrupt, as its hardware would. Its `input` handler gets `data`. */
export function interrupt(dev: number, data?: unknown): Call<Status> {
  return trap("interrupt", [dev, data], (kernel) => {
    const device = findDevice(kernel.devtab, dev);
    if (!device.driver.input) refuse("no handler", `${device.name} has no input handler`, "input");
    kernel.interrupts.push({ device, entry: "input", data });
    return OK;
  });
}

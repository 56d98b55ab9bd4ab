// The device switch table. A device number leads to a driver (the major entry), which may serve
// several devices, and to a minor number and a state, which tell them apart.

import { type Call, trap } from "./call.ts";
import { MAX_DEVICE_DEPTH, MAX_DEVICES, OK, type Status, type SYSERR } from "./constants.ts";
import type { Job } from "./jobs.ts";
import type { Kernel } from "./kernel.ts";
import { type DriverCall, Frame, type Process } from "./process.ts";
import { refuse } from "./reasons.ts";
import { standInFor } from "./stand-ins.ts";
import { isWhole, show } from "./validate.ts";
import type { View } from "./view.ts";

export const ENTRIES = [
  ...["init", "open", "close", "read", "write", "seek", "getc", "putc", "control"],
  ...["input", "timer", "irq"],
] as const;
export type Entry = (typeof ENTRIES)[number];

/** An entry is a generator, or a plain function if it makes no kernel call. Returning nothing means `OK`. */
// biome-ignore lint/suspicious/noConfusingVoidType: a function without `return` gives void, not undefined
export type Outcome<Result> = Call<Result | void> | Result | void;

/** A driver gives only the entries that it implements. All of them run with interrupts disabled. */
export interface Driver<State = undefined> {
  name: string;
  /** Runs once, when the device is installed. */
  init?(device: Device<State>): Outcome<Status>;
  /** Returns the device to use, which may be another. Without it, `open` returns this one. */
  open?(device: Device<State>, ...args: unknown[]): Outcome<number>;
  close?(device: Device<State>): Outcome<Status>;
  /** Without it, `read` calls `getc` for each character. */
  read?(device: Device<State>, count: number): Outcome<string | typeof SYSERR>;
  /** Without it, `write` calls `putc` for each character. */
  write?(device: Device<State>, data: string | Uint8Array): Outcome<Status>;
  seek?(device: Device<State>, position: number): Outcome<Status>;
  getc?(device: Device<State>): Outcome<number>;
  putc?(device: Device<State>, ch: number): Outcome<Status>;
  control?(device: Device<State>, func: number, ...args: unknown[]): Outcome<unknown>;
  /** Interrupt handler for data from outside. It must not block. */
  input?(device: Device<State>, data: unknown): Outcome<Status>;
  /** Interrupt handler for `settimer`. It must not block. */
  timer?(device: Device<State>): Outcome<Status>;
  /** Interrupt handler for a chip's line; see `setvector`. It must not block. */
  irq?(device: Device<State>, line: number): Outcome<Status>;
  /** What the inspector shows of this device. It must change nothing. */
  inspect?(device: Device<State>): View[];
}

/** One row of the table. */
export interface Device<State = unknown> {
  readonly dev: number;
  readonly name: string;
  readonly driver: Driver<State>;
  readonly minor: number;
  readonly state: State;
  /** The job that installed it; for a device that the system installed, the job that has it open. */
  job: Job | undefined;
}

const isDigit = (char = ""): boolean => char >= "0" && char <= "9";

export class DeviceTable extends Map<number, Device> {
  /** Numbers are not reused, so a stale one can never reach a newer device. */
  next = 0;
  /** The devices below this number were there at boot, and stay. */
  fixed = 0;
  /** For each driver's name, which minor numbers are in use. */
  private readonly minors = new Map<string, boolean[]>();

  add(driver: Driver<unknown>, state: unknown, job: Job | undefined): Device {
    const taken = this.minors.get(driver.name) ?? [];
    this.minors.set(driver.name, taken);
    const minor = taken.includes(false) ? taken.indexOf(false) : taken.length;
    taken[minor] = true;
    const device = {
      dev: this.next++,
      name: `${driver.name}${isDigit(driver.name.at(-1)) ? "." : ""}${minor}`,
      driver,
      minor,
      state,
      job,
    };
    this.set(device.dev, device);
    return device;
  }

  remove({ dev, driver, minor }: Device): void {
    const taken = this.minors.get(driver.name);
    if (this.delete(dev) && taken) taken[minor] = false;
  }
}

export function findDevice(devtab: DeviceTable, dev: number): Device {
  const device = devtab.get(dev);
  if (device) return device;
  if (isWhole(dev, 0, devtab.next - 1)) refuse("gone", `device ${dev} has been closed`);
  refuse("no device", `there is no device ${show(dev)}`);
}

/** Sends the caller into a driver. What the entry returns becomes the result of the caller's call. */
export function enterDriver(
  kernel: Kernel,
  caller: Process,
  device: Device,
  entry: Entry,
  args: readonly unknown[],
  { finish, abandon }: Pick<DriverCall, "finish" | "abandon"> = {},
): never {
  const routine: unknown = device.driver[entry] ?? standInFor(device.driver, entry);
  if (typeof routine !== "function") refuse("no entry", `${device.name} has no ${entry} entry`, entry);
  if (caller.frames.length > MAX_DEVICE_DEPTH)
    refuse("not allowed", `${device.name} is more than ${MAX_DEVICE_DEPTH} devices deep; is one stacked on itself?`);
  const { interruptsEnabled: interruptsWereEnabled, reason: earlierReason } = caller;
  const driverCall = { device, entry, args, interruptsWereEnabled, earlierReason, finish, abandon };
  kernel.observer.entering?.(caller, driverCall);
  caller.frames.push(new Frame(() => routine.call(device.driver, device, ...args), driverCall));
  caller.interruptsEnabled = false;
  // The type says `never` because this is not the call's result: that comes when the entry returns.
  return undefined as never;
}

function validateDriver(driver: Driver<unknown>): void {
  if (typeof driver?.name !== "string" || typeof driver !== "object")
    refuse("bad argument", "a driver is an object with a name");
  for (const entry of ENTRIES) {
    const routine = driver[entry];
    // A driver may well keep the number of its line under that name.
    if (entry !== "irq" && routine !== undefined && typeof routine !== "function") {
      refuse("bad argument", `the ${entry} entry of ${driver.name} must be a function, not ${show(routine)}`);
    }
  }
}

/** Adds a device with its own `state` to the table, runs the driver's `init`, and returns its number. */
export function install(driver: Driver): Call<number>;
export function install<State>(driver: Driver<State>, state: State): Call<number>;
export function install(driver: Driver<never>, state?: unknown): Call<number> {
  return trap("install", [driver?.name], (kernel, caller) => {
    validateDriver(driver);
    kernel.observer.installing?.(caller, driver);
    if (kernel.devtab.size >= MAX_DEVICES) refuse("no room", `there are ${MAX_DEVICES} devices already`);
    const device = kernel.devtab.add(driver, state, caller.job);
    if (!driver.init) return device.dev;
    return enterDriver(kernel, caller, device, "init", [], {
      finish: () => device.dev,
      abandon: () => remove(kernel, device),
    });
  });
}

function remove(kernel: Kernel, device: Device): void {
  kernel.devtab.remove(device);
  kernel.clock.timers.delete(device);
  kernel.hardware?.unplug(device);
}

/** Takes a device out of the table and stops its timer. A driver calls it from its own `close`. */
export function uninstall(dev: number): Call<Status> {
  return trap("uninstall", [dev], (kernel) => {
    const device = findDevice(kernel.devtab, dev);
    if (dev < kernel.devtab.fixed) refuse("not allowed", `${device.name} is part of the machine`);
    remove(kernel, device);
    return OK;
  });
}

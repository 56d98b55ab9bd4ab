// The calls by which a program plugs a chip in, and a driver talks to it.

import { type Call, trap } from "../kernel/call.ts";
import { MAX_DEVICES, OK, type Status } from "../kernel/constants.ts";
import { type Device, type Driver, enterDriver, findDevice, uninstall } from "../kernel/devtab.ts";
import type { CallName } from "../kernel/effects.ts";
import { refuse, requireWhole } from "../kernel/reasons.ts";
import { isWhole, show, showError } from "../kernel/validate.ts";
import { type Bus, useBus } from "./bus.ts";
import type { Chip, Wiring } from "./chip.ts";
import { hex } from "./hex.ts";
import { Plugged } from "./socket.ts";

const MAX_PORT = 0xffff;
/** A PC's cards have 24 address lines. Low addresses stay unused, so that a register that was never set is noticed. */
const DMA_START = 0x10000;
const DMA_END = 0x1000000;
const DMA_ALIGN = 0x100;

/** Puts a chip into the machine, and returns its other side as a device. Closing that takes the chip out. */
export function plug<State, Options>(chip: Chip<State, Options>, options?: Options): Call<number> {
  return trap("plug", [chip?.name], (kernel, caller) => {
    const isChip =
      typeof chip?.name === "string" && [chip.make, chip.read, chip.write].every((each) => typeof each === "function");
    if (!isChip) refuse("bad argument", "a chip is an object with a name, make, read and write");
    if (kernel.devtab.size >= MAX_DEVICES) refuse("no room", `there are ${MAX_DEVICES} devices already`);
    const bus = useBus(kernel);
    const wiring = inChip(bus, () => chip.make(options ?? ({} as Options)));
    if (typeof wiring === "string") refuse("bad argument", wiring);
    checkWiring(bus, wiring);

    const socket = bus.add(new Plugged(bus, chip as Chip<unknown, never>, wiring));
    const driver = { ...chip.otherSide, name: chip.name, close: unplug } as Driver<unknown>;
    const device = kernel.devtab.add(driver, socket, caller.job);
    socket.device = device;
    return driver.init ? enterDriver(kernel, caller, device, "init", [], { finish: () => device.dev }) : device.dev;
  });
}

function unplug({ dev }: Device): Call<Status> {
  return uninstall(dev);
}

function checkWiring(bus: Bus, wiring: Wiring<unknown>): void {
  if (!Array.isArray(wiring?.ports)) refuse("bad argument", "a chip's make must return its ports and its state");
  for (const port of wiring.ports) {
    requireWhole("a port", port, 0, MAX_PORT);
    if (bus.ports.has(port)) refuse("in use", `port ${hex(port)} belongs to ${bus.ports.get(port)?.name} already`);
  }
  if (wiring.line === undefined) return;
  requireLine(bus, wiring.line);
  const user = bus.sockets.find(({ line }) => line === wiring.line);
  if (user) refuse("in use", `line ${wiring.line} belongs to ${user.name} already`);
}

function requireLine({ pic }: Bus, line: number): void {
  requireWhole("a line", line, 0, pic.lines - 1);
  const why = pic.reserved(line);
  if (why) refuse("bad argument", why);
}

/** Runs a chip's own code. If that throws, the program has failed, and the call returns `SYSERR`. */
function inChip<Result>(bus: Bus, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    bus.chipThrew(error);
    return refuse("device failed", showError(error));
  }
}

function access(name: CallName, args: [port: number, value?: number], isWord: boolean): Call<number> {
  return trap(name, args, (kernel) => {
    const [port, value] = args;
    requireWhole("a port", port, 0, MAX_PORT);
    if (args.length > 1 && !isWhole(value, 0, isWord ? 0xffff : 0xff))
      refuse("bad argument", `${name} takes a ${isWord ? "word, 0 to 0xffff" : "byte, 0 to 0xff"}, not ${show(value)}`);
    const bus = useBus(kernel);
    const result = inChip(bus, () => bus.access(port, isWord, value));
    return args.length > 1 ? OK : result;
  });
}

/** Reads a byte from a port. */
export function inb(port: number): Call<number> {
  return access("inb", [port], false);
}

/** Reads 16 bits. */
export function inw(port: number): Call<number> {
  return access("inw", [port], true);
}

export function outb(port: number, byte: number): Call<Status> {
  return access("outb", [port, byte], false) as Call<Status>;
}

export function outw(port: number, word: number): Call<Status> {
  return access("outw", [port, word], true) as Call<Status>;
}

/** From now on, this line runs the `irq` entry of the device's driver. The line must still be unmasked. */
export function setvector(line: number, dev: number): Call<Status> {
  return trap("setvector", [line, dev], (kernel) => {
    const bus = useBus(kernel);
    requireLine(bus, line);
    if (typeof dev === "function")
      refuse("bad argument", "setvector takes a device: install a driver with that as its irq entry");
    const device = findDevice(kernel.devtab, dev);
    if (device.state instanceof Plugged)
      refuse("bad argument", `${device.name} is the chip's other side; setvector takes your driver's device`);
    if (typeof device.driver.irq !== "function") refuse("no handler", `${device.name} has no irq handler`, "irq");
    bus.vectors.set(line, device);
    bus.observer.vectorSet?.(line);
    return OK;
  });
}

/** Lets chips reach these bytes by DMA, and returns the address that they have on the bus. */
export function mapdma(bytes: Uint8Array): Call<number> {
  return trap("mapdma", [bytes], (kernel) => {
    if (!(bytes instanceof Uint8Array) || bytes.length === 0)
      refuse("bad argument", `mapdma takes a Uint8Array, not ${show(bytes)}`);
    const { mapped } = useBus(kernel);
    const known = mapped.find((region) => region.bytes === bytes);
    if (known) return known.start;
    // A gap after each region shows a transfer that runs over.
    const last = mapped.at(-1);
    const start = last ? DMA_ALIGN * Math.ceil((last.start + last.bytes.length) / DMA_ALIGN + 1) : DMA_START;
    if (start + bytes.length > DMA_END) refuse("no room", "the bus has only 16 MB of addresses, and they are used up");
    mapped.push({ start, bytes });
    return start;
  });
}

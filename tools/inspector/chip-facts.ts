// What there is to know about the chips, as plain data. No port is read for it, so the machine stays as it is.

import { wantsOf } from "../../diagnosis/breaks.ts";
import { Bus } from "../../hardware/bus.ts";
import { chainOf, handlerOf } from "../../hardware/chain.ts";
import type { Plugged } from "../../hardware/socket.ts";
import type { PortAccess } from "../run/device-log.ts";
import type { Run } from "../run/run.ts";
import { accessWords, meaningOf } from "./accesses.ts";
import { guarded } from "./guarded.ts";

export interface ChipFacts {
  name: string;
  /** Of its other side. The interrupt controller has none. */
  dev?: number;
  ports: number[];
  line?: number;
  registers: RegisterFacts[];
  /** From the cause to the handler. */
  path: { name: string; state: string; isShut: boolean }[];
  stop?: Stop;
  /** Oldest first. */
  accesses: AccessFacts[];
  overruns: number;
  /** The start of the last burst of overruns. */
  lastOverrun?: { cycle: number; process: string; interruptsEnabled: boolean; place?: string };
  /** Why the chip could not describe itself. */
  failure?: string;
}

export interface RegisterFacts {
  name: string;
  value: number;
  /** The bits that are set, or what the value means. */
  words: string;
  /** The named bits that are clear. */
  clear: string;
  /** From the lowest bit up, if the chip names them. */
  bits?: string[];
}

/** The first link that no interrupt can get past. */
export interface Stop {
  link: number;
  why: string;
  /** A link is rightly shut while a driver is `busy` with the chip, or if the chip is `polled`. */
  verdict: "broken" | "busy" | "polled";
}

export interface AccessFacts {
  /** Empty if no chip is at the port. */
  chip: string;
  process: string;
  text: string;
  note: string;
  /** How many times in a row. */
  count: number;
}

/** The chips in the order in which they were plugged in, and last the interrupt controller. */
export function chipFacts(run: Run): ChipFacts[] {
  // A machine gets its bus at the first use, and looking is no use. A spare shows how it will start.
  const bus = run.machine.bus ?? new Bus(run.machine.kernel);
  return [...bus.sockets.slice(1), bus.controller].map((socket) => {
    const { name, device, ports, line, overruns } = socket;
    const known = { name, dev: device?.dev, ports: [...ports], line, overruns, lastOverrun: overrunOf(run, socket) };
    const told = guarded(run.host, () => ({
      registers: registersOf(socket),
      ...pathOf(run, bus, socket),
    }));
    // A chip that cannot put a value in words still has its accesses listed.
    const worded = guarded(run.host, () => accessesOf(run, bus, socket, accessWords));
    const accesses =
      typeof worded === "string" ? accessesOf(run, bus, socket, (each) => accessWords(each, {})) : worded;
    return { ...known, accesses, ...(typeof told === "string" ? { registers: [], path: [], failure: told } : told) };
  });
}

function registersOf({ chip, readOnly }: Plugged): RegisterFacts[] {
  return Object.entries(chip.registers?.(readOnly) ?? {}).map(([name, value]) => ({
    name,
    value: Number(value),
    ...meaningOf(chip.bits, name, value),
    bits: namesOf(chip.bits?.[name]),
  }));
}

const namesOf = (bits: unknown): string[] | undefined =>
  Array.isArray(bits) ? Array.from(bits, (name) => String(name ?? "")) : undefined;

function pathOf({ machine }: Run, bus: Bus, socket: Plugged): Pick<ChipFacts, "path" | "stop"> {
  const blocked = [...bus.kernel.processes.values()].filter(({ state }) => state === "waiting");
  const handler = handlerOf(bus, socket.line);
  const chains = (handler ? wantsOf(machine.diagnosis.clues, handler, blocked) : []).map((wanted) =>
    chainOf(bus, socket, wanted),
  );
  const links = chains.find((chain) => chain.some(({ fault }) => fault)) ?? chains[0] ?? chainOf(bus, socket);
  const path = links.map(({ name, state, fault }) => ({ name: `${name}`, state: `${state}`, isShut: Boolean(fault) }));
  const first = links.find(({ fault }) => fault);
  if (!first) return { path };
  const isPolled = !handler && !socket.isHigh && !first.stopsPolling;
  const verdict = isPolled ? "polled" : isBusy(bus, socket) ? "busy" : "broken";
  return { path, stop: { link: links.indexOf(first), why: `${first.fault}`, verdict } };
}

/** Whether any line's handler is under way, or a process is running in this chip's driver. */
function isBusy(bus: Bus, socket: Plugged): boolean {
  const { current, displaced } = bus.kernel.scheduler;
  const driver = handlerOf(bus, socket.line);
  return [current, ...displaced].some(
    ({ handling, frames }) =>
      handling !== undefined || frames.some(({ driverCall }) => driver && driverCall?.device === driver),
  );
}

/** A chip's own accesses, with those to no chip and to the controller, unless another line's handler made them. */
function accessesOf({ log }: Run, bus: Bus, socket: Plugged, word: typeof accessWords): AccessFacts[] {
  const isShared = (access: PortAccess): boolean =>
    (access.socket ?? bus.controller) === bus.controller && (access.handling ?? socket.line) === socket.line;
  return log.devices.accesses
    .toArray()
    .filter((access) => access.socket === socket || isShared(access) || socket === bus.controller)
    .map((access) => {
      const { socket: reached, process, count } = access;
      return { chip: reached?.name ?? "", process, count, ...word(access, reached?.chip.bits) };
    });
}

function overrunOf({ machine, log }: Run, socket: Plugged): ChipFacts["lastOverrun"] {
  const lastOverrun = log.devices.overruns.get(socket);
  if (!lastOverrun) return undefined;
  const { stack, ...rest } = lastOverrun;
  return { ...rest, place: machine.locate(stack) };
}

// Finds why an interrupt that a process waits for does not come. An interrupt travels along a chain of links, from
// its cause in the chip to its handler, and a break is a link that it cannot pass. A process never says which chip
// it waits for, so that is inferred from clues: a right driver must not be blamed for an unrelated deadlock.

import type { Bus } from "../hardware/bus.ts";
import { chainOf, handlerOf } from "../hardware/chain.ts";
import type { Link, Wanted } from "../hardware/chip.ts";
import type { Plugged } from "../hardware/socket.ts";
import type { Device } from "../kernel/devtab.ts";
import type { DriverCall, Process } from "../kernel/process.ts";
import type { Clues } from "./clues.ts";
import type { Diagnosis } from "./diagnosis.ts";

export interface Break {
  text: string;
  where: string | undefined;
  /** Whether a process is known to be waiting for this chip. */
  isSure: boolean;
}

const DIRECTIONS: Record<string, Wanted> = { getc: "input", read: "input", putc: "output", write: "output" };

/** The calls that these processes are making on a device. */
const callsOf = (processes: Process[], device: Device | undefined): DriverCall[] =>
  processes.flatMap(({ frames }) => frames.flatMap(({ driverCall: call }) => (call?.device === device && call) || []));

/** What a chip's driver is asked for: by the calls that are blocked in it, and by bytes that it has yet to send. */
export function wantsOf(clues: Clues, handler: Device, blocked: Process[]): Wanted[] {
  const wants = callsOf(blocked, handler).map(({ entry }) => DIRECTIONS[entry]);
  return clues.unsent.get(handler) ? [...wants, "output"] : wants;
}

/** The first link that no interrupt of this chip can pass, if there is one and a process may be waiting for the chip. */
export function findBreak(diagnosis: Diagnosis, bus: Bus, socket: Plugged): Break | undefined {
  const blocked = [...bus.kernel.processes.values()].filter(({ state }) => state !== "current" && state !== "ready");
  const handler = handlerOf(bus, socket.line);
  if (!handler) return withoutVector(diagnosis, bus, socket);

  const { clues } = diagnosis;
  const { line = -1, name } = socket;
  const wants = wantsOf(clues, handler, blocked);
  const isWoken = ({ semaphore }: Process): boolean => Boolean(semaphore && clues.signallers.get(semaphore) === line);
  const isSure = wants.length > 0 || socket.isHigh || blocked.some(isWoken);
  // If the handler has run and has never signalled their semaphores, the blocked processes wait for something else.
  const waitsOtherwise = blocked.some(({ semaphore, isServer }) => !semaphore && !isServer);
  const mayMatter = !clues.lastHandled.has(line) || waitsOtherwise || callsOf(blocked, socket.device).length > 0;

  const brokenFor = (wanted: Wanted): Link | undefined => chainOf(bus, socket, wanted).find(({ fault }) => fault);
  const broken = (wants.length > 0 ? wants : [undefined]).map(brokenFor).find(Boolean);
  if (broken && (isSure || mayMatter || broken.stopsPolling)) {
    const text = `no interrupt can come from ${name}: ${broken.fault}`;
    return { text, where: blame(diagnosis, bus, socket, broken), isSure };
  }
  // A process that has sent a byte and then waits may want room for the next byte, or an answer. We cannot tell which.
  const hasSent = (process: Process): boolean => clues.lastPorts.get(process) === socket.ports[0] && !isWoken(process);
  const maybe =
    wants.length === 0 && blocked.some((each) => hasSent(each) && callsOf([each], socket.device).length === 0);
  const ofOutput = maybe ? brokenFor("output") : undefined;
  if (!ofOutput) return undefined;
  const text = `if the wait is for ${name} to take more output: ${ofOutput.fault}`;
  return { text, where: blame(diagnosis, bus, socket, ofOutput), isSure: false };
}

/** A chip with no vector is taken to be polled, unless some driver has an `irq` entry that no chip leads to. */
function withoutVector(diagnosis: Diagnosis, bus: Bus, socket: Plugged): Break | undefined {
  const { locate, clues } = diagnosis;
  const { line, name } = socket;
  const broken = chainOf(bus, socket).find(({ fault, stopsPolling }) => fault && stopsPolling);
  if (broken)
    return {
      text: `${name} cannot work: ${broken.fault}`,
      where: blame(diagnosis, bus, socket, broken),
      isSure: false,
    };
  const inUse = bus.sockets.map((each) => handlerOf(bus, each.line));
  const spare = [...bus.kernel.devtab.values()].find(
    (each) => typeof each.driver.irq === "function" && !inUse.includes(each),
  );
  if (line === undefined || !spare) return undefined;
  const [other] = [...bus.vectors].find(([, device]) => device === spare) ?? [];
  const cure =
    other === undefined
      ? `call setvector(${line}, dev)`
      : `that of ${spare.name} was set for line ${other}, where there is no chip`;
  const text = `no interrupt can come from ${name}: its line, ${line}, has no vector: ${cure}`;
  const where = locate(clues.vectors.get(other ?? -1)?.() ?? "") ?? locate("", spare.driver.irq);
  return { text, where, isSure: socket.isHigh };
}

/** The source position to show for a broken link: the last write to its port, or else the handler, or else `setvector`. */
function blame({ clues, locate }: Diagnosis, bus: Bus, socket: Plugged, link: Link): string | undefined {
  const { port, line = socket.line ?? -1 } = link;
  const own =
    port === undefined
      ? (locate(clues.lastHandled.get(line)?.stack ?? "") ?? locate("", handlerOf(bus, line)?.driver.irq))
      : locate(clues.lastWrites.get(port) ?? "");
  return own ?? locate(clues.vectors.get(line)?.() ?? "");
}

/** Lines for the report of a deadlock. Every process is blocked then, so no process can repair a broken link. */
export function describeBreaks(diagnosis: Diagnosis, bus: Bus): string[] {
  const breaks = bus.sockets.slice(1).flatMap((socket) => findBreak(diagnosis, bus, socket) ?? []);
  const sure = breaks.filter(({ isSure }) => isSure);
  return (sure.length > 0 ? sure : breaks).map(({ text, where }) => `${text}${where ? ` (${where})` : ""}`);
}

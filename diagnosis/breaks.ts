// Why an interrupt that a process waits for does not come. Nobody says what they wait for, so this goes by clues:
// a right driver must not be blamed for a deadlock that has nothing to do with its chip.

import type { Bus } from "../hardware/bus.ts";
import { chainOf, handlerOf } from "../hardware/chain.ts";
import type { Link, Wanted } from "../hardware/chip.ts";
import type { Plugged } from "../hardware/socket.ts";
import type { Device } from "../kernel/devtab.ts";
import type { DriverCall, Process } from "../kernel/process.ts";
import type { Locate } from "./stacks.ts";

export interface Break {
  text: string;
  where: string | undefined;
  /** Whether a process is known to be waiting for this chip. */
  isSure: boolean;
}

const DIRECTIONS: Record<string, Wanted> = { getc: "input", read: "input", putc: "output", write: "output" };

const callsOf = (processes: Process[], device: Device | undefined): DriverCall[] =>
  processes.flatMap(({ frames }) => frames.flatMap(({ driverCall: call }) => (call?.device === device && call) || []));

/** What a chip's driver is asked for: by the calls that are blocked in it, and by bytes that it has yet to send. */
export function wantsOf(bus: Bus, handler: Device, blocked: Process[]): Wanted[] {
  const wants = callsOf(blocked, handler).map(({ entry }) => DIRECTIONS[entry]);
  return bus.clues.unsent.get(handler) ? [...wants, "output"] : wants;
}

/** The first link that no interrupt of this chip can get past, if there is one and it matters. */
export function findBreak(bus: Bus, socket: Plugged, locate: Locate): Break | undefined {
  const blocked = [...bus.kernel.processes.values()].filter(({ state }) => state !== "current" && state !== "ready");
  const handler = handlerOf(bus, socket.line);
  if (!handler) return withoutVector(bus, socket, locate);

  const { clues } = bus;
  const { line = -1, name } = socket;
  const wants = wantsOf(bus, handler, blocked);
  const isWoken = ({ semaphore }: Process): boolean => Boolean(semaphore && clues.signallers.get(semaphore) === line);
  const isSure = wants.length > 0 || socket.isHigh || blocked.some(isWoken);
  // A handler that has run, and has never woken any of these, is not what they wait for.
  const waitsOtherwise = blocked.some(({ semaphore, isServer }) => !semaphore && !isServer);
  const mayMatter = !clues.lastHandled.has(line) || waitsOtherwise || callsOf(blocked, socket.device).length > 0;

  const brokenFor = (wanted: Wanted): Link | undefined => chainOf(bus, socket, wanted).find(({ fault }) => fault);
  const broken = (wants.length > 0 ? wants : [undefined]).map(brokenFor).find(Boolean);
  if (broken && (isSure || mayMatter || broken.stopsPolling)) {
    const text = `no interrupt can come from ${name}: ${broken.fault}`;
    return { text, where: blame(bus, socket, broken, locate), isSure };
  }
  // Whoever has sent a byte and then waits may want room for the next, or an answer. We cannot tell which.
  const hasSent = (process: Process): boolean => clues.lastPorts.get(process) === socket.ports[0] && !isWoken(process);
  const maybe =
    wants.length === 0 && blocked.some((each) => hasSent(each) && callsOf([each], socket.device).length === 0);
  const ofOutput = maybe ? brokenFor("output") : undefined;
  if (!ofOutput) return undefined;
  const text = `if the wait is for ${name} to take more output: ${ofOutput.fault}`;
  return { text, where: blame(bus, socket, ofOutput, locate), isSure: false };
}

/** Such a chip is being polled, unless there is a handler that no chip leads to. */
function withoutVector(bus: Bus, socket: Plugged, locate: Locate): Break | undefined {
  const { line, name } = socket;
  const broken = chainOf(bus, socket).find(({ fault, stopsPolling }) => fault && stopsPolling);
  if (broken)
    return { text: `${name} cannot work: ${broken.fault}`, where: blame(bus, socket, broken, locate), isSure: false };
  const inUse = bus.sockets.map((each) => handlerOf(bus, each.line));
  const spare = [...bus.kernel.devtab.values()].find(
    (each) => typeof each.driver.irq === "function" && !inUse.includes(each),
  );
  if (line === undefined || !spare) return undefined;
  const [other, vector] = [...bus.vectors].find(([, { device }]) => device === spare) ?? [];
  const cure = vector
    ? `that of ${spare.name} was set for line ${other}, where there is no chip`
    : `call setvector(${line}, dev)`;
  const text = `no interrupt can come from ${name}: its line, ${line}, has no vector: ${cure}`;
  return { text, where: locate(vector?.place?.stack ?? "") ?? locate("", spare.driver.irq), isSure: socket.isHigh };
}

function blame(
  bus: Bus,
  socket: Plugged,
  { port, line = socket.line ?? -1 }: Link,
  locate: Locate,
): string | undefined {
  const { lastWrites, lastHandled } = bus.clues;
  const own =
    port === undefined
      ? (locate(lastHandled.get(line)?.place?.stack ?? "") ?? locate("", handlerOf(bus, line)?.driver.irq))
      : locate(lastWrites.get(port)?.stack ?? "");
  return own ?? locate(bus.vectors.get(line)?.place?.stack ?? "");
}

/** For a deadlock's report. Everyone is blocked, so nobody will mend these. */
export function describeBreaks(bus: Bus, locate: Locate): string[] {
  const breaks = bus.sockets.slice(1).flatMap((socket) => findBreak(bus, socket, locate) ?? []);
  const sure = breaks.filter(({ isSure }) => isSure);
  return (sure.length > 0 ? sure : breaks).map(({ text, where }) => `  ${text}${where ? ` (${where})` : ""}`);
}

// The way of an interrupt, from its cause in a chip to its handler, and where that way is broken.

import type { Bus } from "./bus.ts";
import type { Link, Wanted } from "./chip.ts";
import type { Device } from "./devtab.ts";
import type { Process } from "./process.ts";
import type { Plugged } from "./socket.ts";
import type { Locate } from "./stacks.ts";

export function handlerOf({ vectors, kernel }: Bus, line = -1): Device | undefined {
  const device = vectors.get(line)?.device;
  return device && kernel.devtab.get(device.dev) === device ? device : undefined;
}

export function chainOf(bus: Bus, socket: Plugged, wanted?: Wanted): Link[] {
  const { chip, line, isHigh } = socket;
  const inside = chip.links?.(socket, wanted) ?? [];
  if (line === undefined) return inside;
  const handler = handlerOf(bus, line);
  const vector = {
    name: "handler",
    state: handler?.name ?? "none",
    fault: handler ? undefined : `line ${line} has no vector: call setvector`,
  };
  return [...inside, ...bus.wiring.path(bus.controller.state, line, isHigh), vector];
}

const DIRECTIONS: Record<string, Wanted> = { getc: "input", read: "input", putc: "output", write: "output" };

/** Whoever reads the other side waits for the driver's output. */
function wantedOf(bus: Bus, socket: Plugged, blocked: Process[]): Wanted {
  const calls = blocked.flatMap(({ frames }) => frames.flatMap(({ driverCall }) => driverCall ?? []));
  const inDriver = calls.find(({ device }) => device === handlerOf(bus, socket.line));
  const atOtherSide = calls.some(({ device, entry }) => device === socket.device && DIRECTIONS[entry] === "input");
  return atOtherSide ? "output" : DIRECTIONS[inDriver?.entry ?? ""];
}

/** Whether a chip that has something still to do may yet wake a process by it. */
export function mayWake(bus: Bus, socket: Plugged): boolean {
  if (!bus.timers.all.some((timer) => timer.socket === socket)) return false;
  const isAtOtherSide = ({ frames }: Process): boolean =>
    frames.some(({ driverCall }) => driverCall?.device === socket.device);
  if ([...bus.kernel.processes.values()].some(isAtOtherSide)) return true;
  const path =
    socket.line === undefined ? undefined : bus.wiring.path(bus.controller.state, socket.line, socket.isHigh);
  return path?.every(({ fault }) => !fault) ?? false;
}

/** For each chip, the first link that no interrupt can get past. Everyone is blocked, so nobody will mend it. */
export function describeBreaks(bus: Bus, blocked: Process[], locate: Locate): string[] {
  return bus.sockets.slice(1).flatMap((socket) => {
    const { line = -1, isHigh, name } = socket;
    const handler = handlerOf(bus, line);
    // A chip that has no handler and asks for none is being polled.
    const isPolled = !handler && !isHigh;
    const broken = chainOf(bus, socket, wantedOf(bus, socket, blocked)).find(
      ({ fault, stopsPolling }) => fault && (stopsPolling || !isPolled),
    );
    if (!broken) return [];
    const own = broken.port === undefined ? bus.lastHandled.get(line) : bus.lastWrites.get(broken.port);
    const where =
      locate(own?.stack ?? "") ??
      (broken.port === undefined ? locate("", handler?.driver.irq) : undefined) ??
      locate(bus.vectors.get(line)?.place?.stack ?? "");
    return [
      `  ${isPolled ? `${name} cannot work` : `no interrupt can come from ${name}`}: ${broken.fault}${where ? ` (${where})` : ""}`,
    ];
  });
}

// The way of an interrupt, from its cause in a chip to its handler.

import type { Device } from "../kernel/devtab.ts";
import type { Process } from "../kernel/process.ts";
import type { Bus } from "./bus.ts";
import type { Link, Wanted } from "./chip.ts";
import type { Plugged } from "./socket.ts";

export function handlerOf({ vectors, kernel }: Bus, line = -1): Device | undefined {
  const device = vectors.get(line);
  return device && kernel.devtab.get(device.dev) === device ? device : undefined;
}

export function chainOf(bus: Bus, socket: Plugged, wanted?: Wanted): Link[] {
  const { chip, line, isHigh } = socket;
  const inside = chip.links?.(socket.readOnly, wanted) ?? [];
  if (line === undefined) return inside;
  const handler = handlerOf(bus, line);
  const vector = {
    name: "handler",
    state: handler?.name ?? "none",
    fault: handler ? undefined : `line ${line} has no vector: call setvector`,
  };
  return [...inside, ...bus.pic.path(bus.controller.state, line, isHigh), vector];
}

/** Whether a chip that has something still to do may yet wake a process by it. */
export function mayWake(bus: Bus, socket: Plugged): boolean {
  if (!bus.timers.all.some((timer) => timer.socket === socket)) return false;
  const isAtOtherSide = ({ frames }: Process): boolean =>
    frames.some(({ driverCall }) => driverCall?.device === socket.device);
  if ([...bus.kernel.processes.values()].some(isAtOtherSide)) return true;
  const path = socket.line === undefined ? undefined : bus.pic.path(bus.controller.state, socket.line, socket.isHigh);
  return path?.every(({ fault }) => !fault) ?? false;
}

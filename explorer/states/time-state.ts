// The part of a state hash that has to do with time: the clock, the keys to come, and the chips.

import type { Bus } from "../../hardware/bus.ts";
import type { Assumptions } from "../assumptions.ts";
import type { Hasher, SharedMemory } from "../memory.ts";
import type { Trial } from "../schedule.ts";
import type { Time } from "../time/time.ts";

/** Times are hashed as distances from now, so that a state can come round again. */
export function addTime(values: Hasher, trial: Trial, memory: SharedMemory, assumptions: Assumptions): void {
  const { kernel, bus } = trial.machine;
  const { clock } = kernel;
  if (bus) addBus(values, bus, trial.time, memory);
  values.all([trial.typed, trial.keyWait, ...trial.time.state]);
  values.add(!assumptions.holds("ignores the clock") && clock.ticks);
  for (const level of clock.sleepers.queues())
    values.all([-level.key - clock.ticks, ...[...level].map(({ pid }) => pid)]);
  for (const [{ dev }, { period, due }] of clock.timers) values.all([dev, period, due - clock.ticks]);
}

function addBus(values: Hasher, bus: Bus, time: Time, memory: SharedMemory): void {
  for (const socket of bus.sockets) {
    const { chip, device, ports, wordPorts, line, isHigh, overruns } = socket;
    values.all([memory.owns(chip) ? chip : chip.name, device?.dev, line, isHigh, overruns, ...time.stateOf(socket)]);
    values.all(ports);
    values.all(wordPorts);
  }
  for (const [line, device] of bus.vectors) values.all([line, device.dev]);
  for (const { start, bytes } of bus.mapped) values.all([start, bytes]);
}

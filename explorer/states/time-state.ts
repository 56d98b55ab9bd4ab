// The part of a state hash that has to do with time: the clock, the keys to come, and the chips.

import { CYCLES_PER_TICK } from "../../boot.ts";
import type { Bus } from "../../hardware/bus.ts";
import type { Assumptions } from "../assumptions.ts";
import type { Hasher, SharedMemory } from "../memory.ts";
import type { Trial } from "../schedule.ts";

/** Times are hashed as distances from now, so that a state can come round again. */
export function addTime(values: Hasher, trial: Trial, memory: SharedMemory, assumptions: Assumptions): void {
  const { kernel, bus } = trial.machine;
  const { clock } = kernel;
  if (bus) addBus(values, bus, memory);
  values.all([trial.typed, trial.keyWait, trial.chips?.polled.size, trial.chips?.isInPollingLoop]);
  values.add(!assumptions.holds("ignores the clock") && clock.ticks);
  for (const level of clock.sleepers.queues())
    values.all([-level.key - clock.ticks, ...[...level].map(({ pid }) => pid)]);
  for (const [{ dev }, { period, due }] of clock.timers) values.all([dev, period, due - clock.ticks]);
}

function addBus(values: Hasher, bus: Bus, memory: SharedMemory): void {
  const { cycle } = bus.kernel.clock;
  values.add(cycle % CYCLES_PER_TICK);
  for (const { chip, device, state, ports, wordPorts, line, isHigh, overruns, readsTime } of bus.sockets) {
    values.all([memory.owns(chip) ? chip : chip.name, device?.dev, state, line, isHigh, overruns, readsTime && cycle]);
    values.all(ports);
    values.all(wordPorts);
  }
  for (const { socket, name, due, since } of bus.timers.all)
    values.all([socket, name, due - cycle, Math.max(0, since - cycle)]);
  for (const [line, device] of bus.vectors) values.all([line, device.dev]);
  for (const { start, bytes } of bus.mapped) values.all([start, bytes]);
}

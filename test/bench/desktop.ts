// The default desktop on virtual time, with its past kept as it is on a terminal.

import assert from "node:assert";
import { DEFAULT_DEMOS } from "../../apps/demos/catalog.ts";
import { CYCLES_PER_TICK } from "../../boot.ts";
import { host } from "../../hosts/node/host.ts";
import { DesktopSubject } from "../../tools/run/desktop.ts";
import { Run } from "../../tools/run/run.ts";
import { atMost, compare, inTurns } from "./measure.ts";

const MINUTE = 60 * 100 * CYCLES_PER_TICK;
const desktop = () => new Run(new DesktopSubject(host, DEFAULT_DEMOS), {});

function heapAt(run, cycle) {
  run.seek(cycle);
  globalThis.gc();
  assert.deepEqual([run.machine.cycle, run.machine.faults], [cycle, []]);
  return process.memoryUsage().heapUsed / 2 ** 20;
}

export function heap() {
  const run = desktop();
  const [hour, ten] = [heapAt(run, 60 * MINUTE), heapAt(run, 600 * MINUTE)];
  compare("Heap after ten hours of the desktop, which can still be rewound", "MB", ten, "one hour", hour, atMost(1.1));
}

export async function rewind() {
  const run = desktop();
  run.seek(10 * MINUTE);
  function stepBack() {
    const began = performance.now();
    run.seek(run.machine.cycle - 1);
    return (performance.now() - began) / 1000;
  }
  const [seconds] = await inTurns([stepBack]);
  compare("A step back after ten minutes of the desktop", "s", seconds, "the time simulated", 600, atMost(0.001));
}

// Rounds of open, write, kill and close on every device, with interrupts at random calls.

import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import { expect, test } from "vitest";
import * as x from "xinuwin";
import { openPipe } from "../examples/pipe.ts";
import { nextRandom } from "../kernel/random.ts";
import { effort, SEED } from "./helpers/effort.ts";
import { checkKernel } from "./helpers/invariants.ts";

const ROUNDS = effort(3000, 100_000);
const KEYS = ["a", "\r", "\b", "\x13", "\x11", "\x03", "F1", "F2", "Zoom", "Size-Left"];

const source = { randomState: SEED };
const below = (limit) => Math.floor(nextRandom(source) * limit);
const oneOf = (choices) => choices[below(choices.length)];

/** Each opens a device and those that it stands on, and tells `keep` of each. */
const STACKS = {
  *window(keep) {
    return keep(yield* x.open(x.CONSOLE, "#0,0:21,13"));
  },
  *bbl(keep) {
    return keep(yield* x.open(x.BBL, yield* STACKS.window(keep)));
  },
  *cpm(keep) {
    return keep(yield* x.open(x.CPM, yield* STACKS.window(keep)));
  },
  *serial(keep) {
    const line = keep(yield* x.open(x.SERIAL, "19200", { size: 16, xonxoff: below(2) }));
    keep(yield* x.control(line, x.SERPEER));
    return line;
  },
  *vt100(keep) {
    return keep(yield* x.open(x.VT100, yield* STACKS.serial(keep), { cols: 20, rows: 4 }));
  },
  *links(keep) {
    return keep(yield* x.open(x.LINKS, yield* STACKS.window(keep), yield* STACKS.vt100(keep)));
  },
  *pipe(keep) {
    return keep(yield* openPipe(4));
  },
};

const WORK = [
  (dev) => x.write(dev, oneOf(["a", "D1 A18;ok", "\f42\x1b[6n", "long\n".repeat(16)])),
  (dev) => x.write(dev, "w".repeat(below(40))),
  (dev) => x.read(dev, below(3)),
  (dev) => x.control(dev, oneOf([x.TCFOCUS, x.TCMODEK, x.TCNEXTC, x.TCHOLD, x.VTWAIT])),
  (dev) => x.close(dev),
  (_, pids) => x.kill(oneOf(pids)),
  (_, pids) => x.kill(oneOf(pids)),
];

/** Lets others run: for a few turns, or for a few ticks. */
function* linger() {
  if (below(3) === 0) yield* x.sleept(1 + below(2));
  for (let turns = below(4); turns > 0; turns--) yield* x.sleep(0);
}

function* use(devices, pids) {
  const keep = (dev) => devices.push(dev) && dev;
  yield* oneOf(Object.values(STACKS))(keep);
  for (let workers = 2 + below(4); workers > 0; workers--) {
    const worker = () => oneOf(WORK)(oneOf(devices), pids);
    pids.push(yield* x.create(worker, oneOf([10, 20, 20, 20, 30, 150])));
    yield* x.resume(pids.at(-1));
  }
}

/** Half the rounds tidy up by hand. The others are jobs, which are killed wherever they have got to. */
function* round() {
  const [devices, pids] = [[], []];
  const job = below(2) ? yield* x.startjob(() => use(devices, pids), "round") : yield* use(devices, pids);
  yield* linger();
  if (job) yield* x.killjob(job);
  const chores = job ? [] : [...pids.map((pid) => () => x.kill(pid)), ...devices.map((dev) => () => x.close(dev))];
  while (chores.length > 0) yield* chores.splice(below(chores.length), 1)[0]();
  yield* x.chprio(yield* x.getpid(), yield* x.chprio(yield* x.getpid(), 1));
}

function heapUsed() {
  setFlagsFromString("--expose-gc");
  runInNewContext("gc")();
  return process.memoryUsage().heapUsed;
}

test(`${ROUNDS} rounds keep the kernel's invariants, and leak nothing`, () => {
  const heaps = [];
  let [done, interrupts] = [0, 0];
  const census = () =>
    JSON.stringify({
      processes: [...kernel.processes.values()].map(({ name }) => name),
      semaphores: [...kernel.semaphores.values()].map(({ name }) => name),
      devices: [...kernel.devtab.values()].map(({ name, state }) => `${name} ${state?.wstate ?? ""}`),
      rest: [kernel.jobs.size, kernel.clock.timers.size, machine.screen.windows.length],
    });

  function* main() {
    const before = census();
    for (; done < ROUNDS; done++) {
      yield* round();
      if (census() !== before) expect(JSON.parse(census()), `round ${done}`).toEqual(JSON.parse(before));
      if (done === ROUNDS / 2 || done === ROUNDS - 1) heaps.push(heapUsed());
    }
  }
  const machine = x.boot(main, { cyclesPerTick: Infinity });
  const { kernel } = machine;
  machine.haltsAtFault = true;
  const arrived = ({ pid, interruptsEnabled }) => {
    if (pid === 0 || !interruptsEnabled || kernel.interruptPending) return;
    checkKernel(kernel);
    const chance = below(16);
    if (chance < 2) interrupts++;
    if (chance === 0) machine.input({ kind: "tick", count: 1 });
    if (chance === 1) machine.input({ kind: "key", key: oneOf(KEYS) });
  };
  machine.diagnosis.observers.add({ arrived });
  for (machine.run(); !machine.isHalted && kernel.clock.nextDue < Infinity; machine.run())
    machine.input({ kind: "tick", count: 1 });

  expect(machine.faults.map(({ text }) => text)).toEqual([]);
  expect(done).toBe(ROUNDS);
  expect(interrupts).toBeGreaterThan(ROUNDS);
  expect(heaps[1] - heaps[0]).toBeLessThan(2 ** 20);
});

import { describe, expect, test } from "vitest";
import { boot, chprio, getpid, plug, sleept, UART } from "xinuwin";
import { Drive, TICKS_PER_TRACK } from "../../apps/demos/elevator/drive.ts";
import { measure, REFEREE_PRIORITY, STREAM } from "../../apps/demos/polling/measure.ts";
import { CARD, READERS, setUp } from "../../apps/demos/polling/readers.ts";
import { host } from "../../hosts/node/host.ts";
import { DesktopSubject } from "../../tools/run/desktop.ts";
import { scaleOf } from "../helpers/letters.ts";
import { picture } from "../helpers/machine.ts";

/** What `body` returns on a machine with a running clock. */
function resultOf(body) {
  let result: unknown;
  const machine = boot(function* () {
    result = yield* body();
  });
  while (!machine.finished) machine.tick(10);
  expect(machine.faults).toEqual([]);
  return result;
}

function desktop(demos, size = { cols: 80, rows: 23 }) {
  const machine = new DesktopSubject(host, demos).start(size);
  machine.tick(5);
  return machine;
}

function hardwareOf({ bus, faults }) {
  const registers = bus.controller.chip.registers(bus.controller);
  return { chips: bus.sockets.length - 1, registers, faults: faults.map(({ text }) => text) };
}

const AS_AT_BOOT = {
  chips: 0,
  registers: { IRR: 0, ISR: 0, mask: 0xfb, "slave IRR": 0, "slave ISR": 0, "slave mask": 0xff },
  faults: [],
};

describe("polling", () => {
  const [poller, handler, fifo] = READERS;
  const scoreOf = (reader, disabled, enabled) =>
    resultOf(function* () {
      const far = yield* plug(UART, CARD);
      yield* setUp();
      yield* chprio(yield* getpid(), REFEREE_PRIORITY);
      return yield* measure(far, reader, { disabled, enabled });
    });

  /** Other work comes nine times. Each time a reader loses the bytes of so many microseconds, less those that the chip holds. */
  function expectLoss({ lost, text }, microseconds, held) {
    const bytes = microseconds / (1e7 / 115_200) - held;
    expect(lost).toBeGreaterThanOrEqual(9 * Math.floor(bytes));
    expect(lost).toBeLessThanOrEqual(9 * Math.ceil(bytes));
    expect(text.split("·")).toHaveLength(lost + 1);
  }

  test("a poller takes all that other work leaves, and is deaf during that work", () => {
    const [alone, disturbed] = [scoreOf(poller, 0, 0), scoreOf(poller, 0, 2000)];
    expect(alone).toMatchObject({ lost: 0, text: STREAM });
    expect([alone.percent, disturbed.percent].map(Math.round)).toEqual([100, 100 - 9 * 2]);
    expectLoss(disturbed, 2000, 1);
  });

  test("a handler loses bytes only while interrupts are off, and the FIFO makes it cheaper", () => {
    const [each, batched] = [scoreOf(handler, 0, 2000), scoreOf(fifo, 600, 0)];
    expect([each.text, batched.text]).toEqual([STREAM, STREAM]);
    expectLoss(scoreOf(handler, 600, 0), 600, 1);
    // A byte costs at least its two port accesses, and without the FIFO a last look and an EOI too.
    expect(each.percent).toBeGreaterThan((4 * STREAM.length) / 1000);
    expect(batched.percent).toBeGreaterThan((2 * STREAM.length) / 1000);
    expect(batched.percent).toBeLessThan(0.6 * each.percent);
  });

  test("the FIFO too overflows, if interrupts are off for more than 16 bytes", () => {
    expect(scoreOf(fifo, 2000, 0).lost).toBeGreaterThanOrEqual(9 * (23 - 16));
  });

  test("the big letters show what was measured", () => {
    const { percent, lost } = scoreOf(poller, 300, 700);
    const machine = desktop(["polling"]);
    machine.tick(130);
    const lines = machine.screen.lines();
    expect([scaleOf(lines, `${Math.round(percent)}%`), scaleOf(lines, ` ${lost}`)]).toEqual([1, 1]);
    expect(picture(machine)).toMatch(/polling +► interrupts ◄ +FIFO/);
  });

  test("killed while its handler reads, it leaves nothing behind", () => {
    const machine = desktop(["polling"]);
    const names = () => [...machine.kernel.processes.values()].map(({ name }) => name);
    while (!names().includes("interrupts")) machine.tick(4);
    expect(hardwareOf(machine).registers.mask).toBe(0x7b);
    machine.type("kill polling\r");
    machine.tick(2);
    expect(hardwareOf(machine)).toEqual(AS_AT_BOOT);
    expect(names()).not.toContain("counter");
  });
});

describe("elevator", () => {
  const roundOf = (order, tracks) =>
    resultOf(function* () {
      const drive = new Drive({ order, port: 0x160, irq: 10 });
      yield* drive.plugIn();
      yield* drive.serve(tracks);
      do {
        yield* sleept(TICKS_PER_TRACK);
        yield* drive.look();
      } while (!drive.isIdle);
      return [drive.queued, drive.moved];
    });

  test.each([
    ["first come", [20, 2, 15, 5], [20, 2, 15, 5], 20 + 18 + 13 + 10],
    ["elevator", [20, 2, 15, 5], [20, 15, 5, 2], 20 + 18],
    ["first come", [3, 9, 27], [3, 9, 27], 27],
    ["elevator", [3, 9, 27], [3, 9, 27], 27],
  ])("%s serves %j as %j, over %i tracks", (order, tracks, served, moved) => {
    expect(roundOf(order, tracks)).toEqual([served, moved]);
  });

  test("each big number is the length of the way that is drawn over it", () => {
    const machine = desktop(["elevator"], { cols: 80, rows: 40 });
    const surfaces = machine.screen.windows.filter(({ title }) => title !== "console").map(({ surface }) => surface);
    const linesOf = (surface) => Array.from({ length: surface.rows }, (_, row) => String(surface.peek(row) ?? ""));
    while (surfaces.some((surface) => /[a-l]/.test(linesOf(surface)[0]))) machine.tick(30);
    const lengths = surfaces.map((surface) => {
      const lines = linesOf(surface);
      const tracks = lines.slice(2, 14).map((leg) => Math.round(((leg.search(/[a-l]/) - 1) * 29) / (surface.cols - 3)));
      const length = tracks.reduce((sum, track, nth) => sum + Math.abs(track - (tracks[nth - 1] ?? 0)), 0);
      expect(scaleOf(lines.slice(14), String(length).padStart(3, "0"))).toBe(1);
      return length;
    });
    expect(new Set(lengths).size).toBe(2);
  });
});

test.each([
  ["polling", 1, "kill polling\r"],
  ["polling", 1, "close 1\r"],
  ["elevator", 2, "kill elevator\r"],
  ["elevator", 2, "close 2\r"],
])("%s gives its %i chips back after %j, and can start again", (demo, chips, command) => {
  const machine = desktop([demo]);
  machine.type(command);
  machine.tick(15);
  expect(hardwareOf(machine)).toEqual(AS_AT_BOOT);
  machine.type(`run ${demo}\r`);
  machine.tick(15);
  expect(hardwareOf(machine)).toMatchObject({ chips, faults: [] });
});

test.each(["polling", "elevator"])("a second %s says why it cannot run", (demo) => {
  const machine = desktop([demo]);
  machine.type(`run ${demo}\r`);
  machine.tick(5);
  expect(picture(machine)).toContain(`Only one ${demo} demo can run at a time`);
});

test("both run at once, and after any resizing look as if they had had that size all along", () => {
  const size = { cols: 170, rows: 49 };
  const [steady, resized] = [desktop(["polling", "elevator"], size), desktop(["polling", "elevator"])];
  for (const [cols, rows] of [
    [20, 5],
    [250, 80],
    [100, 30],
    [size.cols, size.rows],
  ]) {
    resized.resize(cols, rows);
    for (const machine of [steady, resized]) machine.tick(20);
  }
  expect(picture(resized)).toBe(picture(steady));
  expect(picture(resized)).toMatch(/share of the processor.*tracks moved/s);
  expect(hardwareOf(resized)).toMatchObject({ chips: 3, faults: [] });
});

import { expect, test } from "vitest";
import * as x from "xinuwin";
import { complete, picture, spawn, start } from "../helpers/machine.ts";

function* count(log, mark, calls) {
  for (let call = 0; call < calls; call++) {
    yield* x.getpid();
    log.push(mark);
  }
}

test("boot runs nothing, and leaves the screen blank", () => {
  const log = [];
  const machine = x.boot(() => count(log, "a", 1));
  expect([log, picture(machine), machine.screen.lines().length, machine.finished]).toEqual([[], "", 25, false]);
});

test.each([{ cols: 0 }, { rows: 1e6 }, { cyclesPerTick: 0 }, { seed: -1 }])("boot refuses %o", (options) => {
  expect(() => x.boot(function* () {}, options)).toThrow(Object.keys(options)[0]);
});

test("a tick takes the processor from a process at a kernel call, unless it has disabled interrupts", () => {
  const turns = (isDisabled) => {
    const log = [];
    const worker = (mark) =>
      function* () {
        if (isDisabled) yield* x.disable();
        yield* count(log, mark, 100);
      };
    complete(
      function* () {
        yield* spawn(worker("a"), 10);
        yield* spawn(worker("b"), 10);
      },
      { cyclesPerTick: 20 },
    );
    return log.join("").match(/a+|b+/g).length;
  };
  expect(turns(false)).toBeGreaterThan(8);
  expect(turns(true)).toBe(2);
});

test("ticks that come while interrupts are disabled are not lost", () => {
  complete(
    function* () {
      const ps = yield* x.disable();
      const before = yield* x.uptime();
      yield* count([], "", 1000);
      expect(yield* x.uptime()).toBe(before);
      yield* x.restore(ps);
      expect((yield* x.uptime()) - before).toBe(10);
    },
    { cyclesPerTick: 100 },
  );
});

test.each([Infinity, 1000])("a year asleep is skipped, with %d cycles a tick", (cyclesPerTick) => {
  const year = 365 * 86_400;
  const machine = start(
    function* () {
      yield* x.sleep(year);
      yield* x.printf("%d", (yield* x.timeofday()).hour);
    },
    { cyclesPerTick, timeOfDay: 7 * 3_600_000 },
  );
  machine.tick(year * 100 - 1);
  expect(picture(machine)).toBe("");
  machine.tick(1);
  expect(picture(machine)).toBe("7");
});

test("machines share nothing, and random follows from the seed", () => {
  const dice = function* () {
    for (;;) {
      yield* x.printf("%d ", yield* x.random(1000));
      yield* x.sleept(1);
    }
  };
  const machines = [1, 1, 2].map((seed) => start(dice, { seed }));
  for (let round = 0; round < 5; round++) for (const machine of machines) machine.tick();
  const [first, same, other] = machines.map(picture);
  expect(same).toBe(first);
  expect(other).not.toBe(first);
});

test("the trace tells of calls, blocks, switches, interrupts, wakes and returns, in order", () => {
  const machine = start(function* () {
    yield* x.sleept(1);
    yield* x.sleept(1);
    yield* x.wait(5);
  });
  const events = [];
  const subscription = machine.trace.subscribe((event) => events.push(event));
  machine.tick(2);
  expect(events.slice(0, 7).map(({ type }) => type)).toEqual([
    "interrupt",
    "wake",
    "switch",
    "return",
    "call",
    "block",
    "switch",
  ]);
  expect(events.findLast(({ type }) => type === "return")).toMatchObject({
    name: "wait",
    result: -1,
    reason: "there is no semaphore 5",
  });
  subscription.unsubscribe();
  expect(machine.kernel.observer.calling).toBeUndefined();
});

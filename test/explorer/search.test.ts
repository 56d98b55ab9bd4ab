import { describe, expect, test } from "vitest";
import { create, disable, explore, getpid, ready, restore, sleept } from "xinuwin";

/** The orders in which the explorer makes the processes take their steps. Each process is a priority and a body. */
function ordersOf(processes, options = {}) {
  const orders = new Set();
  let order = "";
  function* main() {
    for (const [name, [priority, body]] of Object.entries(processes)) {
      function* step() {
        yield* getpid();
        order += name;
      }
      yield* ready(yield* create(body, priority, name, step));
    }
  }
  function setup() {
    if (order) orders.add(order);
    order = "";
  }
  const result = explore(main, { setup, ...options });
  return { orders: [...orders].sort(), ...result };
}

function* twice(step) {
  yield* step();
  yield* step();
}

describe("the schedules are those that the machine could make", () => {
  test("equals interleave in every way", () => {
    const { orders, report } = ordersOf({ a: [10, twice], b: [10, twice] });
    expect(orders).toEqual(["aabb", "abab", "abba", "baab", "baba", "bbaa"]);
    expect(report).toContain("That is every schedule:");
  });

  test("three equals give all six orders", () => {
    const once = (step) => step();
    expect(ordersOf({ a: [10, once], b: [10, once], c: [10, once] }).orders).toHaveLength(6);
  });

  test("the bound counts the interrupts", () => {
    expect(ordersOf({ a: [10, twice], b: [10, twice] }, { bound: 0 }).orders).toEqual(["aabb"]);
    expect(ordersOf({ a: [10, twice], b: [10, twice] }, { bound: 1 }).orders).toEqual(["aabb", "abba", "bbaa"]);
  });

  test("a lower priority never runs before a higher", () => {
    expect(ordersOf({ a: [10, twice], b: [11, twice] }).orders).toEqual(["bbaa"]);
  });

  test("nothing comes between disable and restore", () => {
    function* guarded(step) {
      const ps = yield* disable();
      yield* twice(step);
      yield* restore(ps);
    }
    expect(ordersOf({ a: [10, guarded], b: [10, twice] }).orders).toEqual(["aabb", "baab", "bbaa"]);
  });

  test("a sleeper of higher priority can wake at any call", () => {
    function* late(step) {
      yield* sleept(1);
      yield* step();
    }
    expect(ordersOf({ a: [10, twice], b: [11, late] }).orders).toEqual(["aab", "aba", "baa"]);
  });
});

test("a failure comes back as a fault and a table that names the test's own lines", () => {
  function* main() {
    let isBusy = false;
    function* worker() {
      if (isBusy) throw new Error("both are in");
      isBusy = true;
      yield* getpid();
      isBusy = false;
    }
    for (const name of ["one", "two"]) yield* ready(yield* create(worker, 10, name));
  }
  const { failure, report, bound } = explore(main);
  expect(failure).toMatchObject({ kind: "exception", process: "two", message: "Error: both are in" });
  expect(report).toMatch(/tick stops one at line \d+; two runs {2}<<< the fatal switch/);
  expect(bound).toBe(0);
});

test("state that outlives a run is an error", () => {
  let runs = 0;
  expect(() => explore(() => sleept(++runs))).toThrow("does not repeat itself");
});

test.each([{ schedules: 0 }, { bound: -1 }, { seconds: 0 }, { steps: 1.5 }, { keys: "<Nope>" }, { seed: -1 }])(
  "%j is refused",
  (options) => expect(() => explore(getpid, options)).toThrow(RangeError),
);

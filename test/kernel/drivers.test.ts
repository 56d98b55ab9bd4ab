import { expect, test } from "vitest";
import * as x from "xinuwin";
import { nullDriver } from "../../examples/null.ts";
import { openPipe } from "../../examples/pipe.ts";
import { complete, picture, refusal, spawn, start } from "../helpers/machine.ts";

test("every call reaches its entry, with the device's own minor number and state", () => {
  const log = [];
  const entries = ["init", "open", "close", "read", "write", "seek", "getc", "putc", "control"];
  const driver = { name: "spy" };
  for (const entry of entries)
    driver[entry] = ({ minor, state }, ...args) => void log.push([entry, minor, state, ...args].join(" "));
  complete(function* () {
    yield* x.install(driver, "a");
    const dev = yield* x.open(yield* x.install(driver, "b"), "how");
    for (const call of [() => x.read(dev, 3), () => x.write(dev, "hi"), () => x.seek(dev, 4), () => x.getc(dev)])
      yield* call();
    yield* x.putc(dev, "A");
    yield* x.control(dev, 7, "arg");
    yield* x.close(dev);
    expect((yield* x.devtab()).at(-1)).toMatchObject({ dev, name: "spy1", major: 6, minor: 1, entries });
  });
  expect(log).toEqual([
    "init 0 a",
    "init 1 b",
    "open 1 b how",
    "read 1 b 3",
    "write 1 b hi",
    "seek 1 b 4",
    "getc 1 b",
    "putc 1 b 65",
    "control 1 b 7 arg",
    "close 1 b",
  ]);
});

test("one entry of a pair stands in for the other, and any other that is missing fails", () => {
  complete(function* () {
    let next = 97;
    const written = [];
    const dev = yield* x.install({ name: "abc", getc: () => next++, putc: (_, ch) => void written.push(ch) });
    expect(yield* x.read(dev, 3)).toBe("abc");
    expect(yield* x.write(dev, "a😀")).toBe(x.OK);
    expect(written).toEqual([97, 0x1f600]);
    expect(yield* refusal(x.control(dev, 1))).toBe("abc0 has no control entry");
  });
});

test("an upper half runs in the caller's process with interrupts disabled", () => {
  complete(function* () {
    const dev = yield* x.install({
      name: "who",
      *control() {
        return [yield* x.getpid(), yield* x.disable()];
      },
    });
    expect(yield* x.control(dev, 0)).toEqual([yield* x.getpid(), 0]);
    expect(yield* x.disable()).toBe(1);
  });
});

test("a driver's exception reaches its caller, and a failed init leaves no device", () => {
  complete(function* () {
    const dev = yield* x.install({
      name: "boom",
      getc() {
        throw new Error("bang");
      },
    });
    let caught;
    try {
      yield* x.getc(dev);
    } catch (error) {
      caught = error.message;
    }
    expect(caught).toBe("bang");
    expect(yield* refusal(x.install({ name: "dud", init: () => x.fail("no hardware") }))).toBe("no hardware");
    expect((yield* x.devtab()).at(-1).name).toBe("boom0");
  });
});

test("timer and input handlers wake a server, which writes to the device below", () => {
  const beacon = {
    name: "beacon",
    *init({ dev, state }) {
      state.server = yield* spawn(function* () {
        for (;;) yield* x.fprintf(state.below, "%s ", yield* x.receive());
      }, 50);
      yield* x.settimer(dev, 10);
    },
    timer: ({ state }) => x.send(state.server, "tick"),
    input: ({ state }, data) => x.send(state.server, data),
  };
  const machine = start(function* () {
    const dev = yield* x.install(beacon, { below: x.CONSOLE });
    yield* x.sleept(15);
    yield* x.interrupt(dev, "data");
    yield* x.sleept(10);
    yield* x.uninstall(dev);
  });
  machine.tick(100);
  expect(picture(machine)).toBe("tick data tick");
  expect(machine.finished).toBe(true);
});

test("a handler that would block is refused", () => {
  let why;
  complete(function* () {
    const dev = yield* x.install({
      name: "lazy",
      *input() {
        why = yield* refusal(x.sleept(1));
      },
    });
    yield* x.interrupt(dev);
    yield* x.getpid();
  });
  expect(why).toBe("an interrupt handler must not block in sleep");
});

test("the null device swallows what is written", () => {
  complete(function* () {
    const dev = yield* x.install(nullDriver);
    expect([yield* x.write(dev, "a"), yield* x.putc(dev, 1), yield* x.read(dev, 5), yield* x.getc(dev)]).toEqual([
      1,
      1,
      "",
      -1,
    ]);
  });
});

test("the pipe blocks a writer when full, keeps the order, and fails waiters at close", () => {
  const results = [];
  complete(function* () {
    const pipe = yield* openPipe(2);
    yield* spawn(function* () {
      results.push(yield* x.write(pipe, "abcde"), yield* x.write(pipe, "fghijk"));
    }, 30);
    expect(results).toEqual([]);
    expect(yield* x.read(pipe, 6)).toBe("abcdef");
    yield* x.close(pipe);
  });
  expect(results).toEqual([x.OK, x.SYSERR]);
});

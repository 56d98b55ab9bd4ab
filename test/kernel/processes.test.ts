import { describe, expect, test } from "vitest";
import * as x from "xinuwin";
import { complete, picture, refusal, spawn, start } from "../helpers/machine.ts";

describe("kill", () => {
  test("runs finally blocks, innermost first, even when they make kernel calls", () => {
    const log = [];
    complete(function* () {
      function* inner() {
        try {
          yield* x.receive();
        } finally {
          log.push(`inner ${(yield* x.getpid()) > 0}`);
        }
      }
      const victim = yield* spawn(function* () {
        try {
          yield* inner();
          log.push("came back to life");
        } finally {
          yield* x.getpid();
          log.push("outer");
        }
      });
      log.push(`killed ${yield* x.kill(victim)}`);
    });
    expect(log).toEqual(["inner true", "outer", "killed 1"]);
  });

  test("of oneself ends the process there", () => {
    const log = [];
    complete(function* () {
      try {
        yield* x.kill(yield* x.getpid());
        log.push("after");
      } finally {
        log.push("finally");
      }
    });
    expect(log).toEqual(["finally"]);
  });

  test("of a process whose finally block blocks lets the killer go on", () => {
    const log = [];
    const machine = start(function* () {
      const victim = yield* spawn(function* () {
        try {
          yield* x.receive();
        } finally {
          yield* x.sleept(2);
          log.push("cleaned up");
        }
      });
      yield* x.kill(victim);
      log.push("went on");
    });
    machine.tick(2);
    expect(log).toEqual(["went on", "cleaned up"]);
  });

  test("of a sleeper does not wake later sleepers early", () => {
    let woke;
    const machine = start(function* () {
      const first = yield* spawn(() => x.sleept(3));
      yield* spawn(function* () {
        yield* x.sleept(5);
        woke = yield* x.uptime();
      });
      yield* x.kill(first);
    });
    machine.tick(10);
    expect(woke).toBe(5);
  });

  test("cannot touch a driver's server or the null process", () => {
    complete(function* () {
      const server = (yield* x.proctab()).find(({ name }) => name === "keyboard");
      expect(yield* refusal(x.kill(server.pid))).toMatch(/belongs to a driver/);
      expect(yield* refusal(x.kill(0))).toMatch(/null process/);
    });
  });
});

test("chprio takes effect at once, upwards and downwards", () => {
  const log = [];
  complete(function* () {
    const say = (word) =>
      function* () {
        log.push(word, yield* x.getprio(yield* x.getpid()));
      };
    const raised = yield* spawn(say("raised"), 5);
    yield* spawn(say("low"), 10);
    log.push("old", yield* x.chprio(raised, 30));
    yield* x.chprio(yield* x.getpid(), 1);
    log.push("main");
  });
  expect(log).toEqual(["raised", 30, "old", 5, "low", 10, "main"]);
});

test("create passes its arguments on, and ids are not reused", () => {
  const log = [];
  complete(function* () {
    const ids = new Set();
    for (let round = 0; round < 200; round++) {
      const pid = yield* x.create(
        function* (a, b) {
          log.push(a + b);
        },
        30,
        "adder",
        round,
        1,
      );
      const sem = yield* x.screate(0);
      ids.add(`p${pid}`).add(`s${sem}`);
      yield* x.resume(pid);
      yield* x.sdelete(sem);
    }
    expect(ids.size).toBe(400);
  });
  expect(log.at(-1)).toBe(200);
});

test("an exception ends only its process, and is reported with the name, file and line", () => {
  const machine = start(function* () {
    yield* spawn(function* clumsy() {
      yield* x.getpid();
      throw new RangeError("oops");
    });
    yield* x.printf("still here");
  });
  expect(machine.faults).toMatchObject([{ kind: "exception", process: "clumsy", message: "RangeError: oops" }]);
  expect(machine.faults[0].where).toMatch(/processes\.test\.ts:\d+$/);
  expect(picture(machine)).toMatch(/^clumsy \(pid \d+\) at [\s\S]*still here$/);
});

test.each([
  ["kill", () => x.kill(999), /no process 999/],
  ["resume", () => x.resume("1"), /no process "1"/],
  ["create with no body", () => x.create(undefined), /generator function/],
  ["create with priority 0", () => x.create(function* () {}, 0), /priority/],
  ["chprio", () => x.chprio(4, Number.NaN), /priority/],
  ["wait", () => x.wait(x.SYSERR), /no semaphore -1/],
  ["screate", () => x.screate(-1), /count/],
  ["signaln", () => x.signaln(1001, 0), /count/],
  ["sreset", () => x.sreset(1001, 1.5), /count/],
  ["send", () => x.send(undefined, 1), /no process undefined/],
  ["sleep", () => x.sleep(-1), /cannot sleep/],
  ["sleept", () => x.sleept(0.5), /ticks/],
  ["restore", () => x.restore(7), /what disable returned/],
  ["write to no device", () => x.write(99, "a"), /no device 99/],
  ["write of a number", () => x.write(x.CONSOLE, 5), /string or a Uint8Array/],
  ["putc", () => x.putc(x.CONSOLE, "ab"), /one character/],
  ["read", () => x.read(x.CONSOLE, -1), /count/],
  ["seek", () => x.seek(x.CONSOLE, 0), /no seek entry/],
  ["control", () => x.control(x.CONSOLE, "constructor"), /no control function/],
  ["printf", () => x.printf("%d"), /too few arguments/],
  ["random", () => x.random(0), /limit/],
  ["install", () => x.install({ name: "bad", putc: 3 }), /must be a function/],
])("a bad %s gives SYSERR and a reason, and changes nothing", (_, call, why) => {
  const machine = complete(function* () {
    const tables = function* () {
      return [yield* x.proctab(), yield* x.semtab(), yield* x.devtab()];
    };
    const before = yield* tables();
    expect(yield* refusal(call())).toMatch(why);
    expect(yield* tables()).toEqual(before);
  });
  expect(picture(machine)).toBe("");
});

describe("jobs", () => {
  test("killjob takes the processes, windows, devices, semaphores and child jobs with it", () => {
    const machine = complete(function* () {
      const tables = function* () {
        return [yield* x.proctab(), yield* x.semtab(), yield* x.devtab(), yield* x.jobtab()];
      };
      const before = yield* tables();
      const job = yield* x.startjob(function* () {
        yield* x.open(x.BBL, yield* x.open(x.CONSOLE, "#0,0:20,9"));
        yield* x.startjob(() => x.getc(x.CONSOLE), "child", yield* x.open(x.CONSOLE, "#30,0:50,9"));
        yield* x.wait(yield* x.screate(0));
      }, "parent");
      yield* x.chprio(yield* x.getpid(), 10);
      yield* x.chprio(yield* x.getpid(), 20);
      expect(yield* x.jobtab()).toHaveLength(2);
      yield* x.killjob(job);
      expect(yield* tables()).toEqual(before);
    });
    expect(picture(machine)).toBe("");
  });

  test("a job's CONSOLE is its window, and waitjob waits for its last process", () => {
    const machine = start(function* () {
      const win = yield* x.open(x.CONSOLE, "0,1:20,1");
      const late = function* () {
        yield* x.sleept(3);
        yield* x.printf("inside");
      };
      yield* x.waitjob(yield* x.startjob(() => spawn(late), "job", win));
      yield* x.printf("over at %d", yield* x.uptime());
    });
    machine.tick(5);
    expect(picture(machine)).toBe("over at 3\ninside");
  });
});

// The table of effects against what the calls really do. The explorer's verdicts rest on that table.

import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import * as x from "xinuwin";
import { has, paramsOf, ROWS } from "../../kernel/effects.ts";
import { MISUSES } from "../../kernel/reasons.ts";
import { kernelCalls } from "../../languages/typescript/runtime/kernel-calls.ts";
import { ROOT } from "../helpers/command.ts";

const MADE_BY_PROGRAMS = [...ROWS.keys()].filter((name) => name !== "start" && !has({ name }, "mark"));

test("every call of the API has a row, and every row a call", () => {
  const calls = Object.keys(kernelCalls).filter((name) => /^[a-z]/.test(name) && name !== "invalid");
  expect(MADE_BY_PROGRAMS.toSorted()).toEqual(calls.sort());
});

test("each row has the parameters that the manual gives", () => {
  const manual = readdirSync(join(ROOT, "docs"))
    .filter((name) => name.endsWith(".md"))
    .map((name) => readFileSync(join(ROOT, "docs", name), "utf8"))
    .join("");
  const counts = (name) =>
    Array.from(
      manual.matchAll(new RegExp(`\`${name}\\(([^\`]*)\\)\``, "g")),
      ([, list]) => list.match(/[^,]+/g)?.length ?? 0,
    );
  expect(MADE_BY_PROGRAMS.filter((name) => !counts(name).includes(paramsOf({ name }).length))).toEqual([]);
});

/** Runs random calls in three processes, and gives each effect that was seen, as `name: effect`. */
function effectsSeen(scripts) {
  const seen = new Set();
  function* play(script, { pids, sems, dev }) {
    for (const [name, pick] of script) {
      const values = {
        ...{ pid: pids[pick % 3], sem: sems[pick % 2], dev, job: 4, priority: 9 + (pick % 3), ps: pick % 2 },
        ...{ body: function* () {}, name: "n", format: "a", data: "a", holds: () => true, window: undefined },
        ...{
          driver: { name: "d" },
          chip: x.UART,
          options: {},
          port: 0x21,
          bytes: new Uint8Array(1),
          "...args": undefined,
        },
      };
      yield* kernelCalls[name](...paramsOf({ name }).map((param) => (param in values ? values[param] : pick % 3)));
    }
  }
  const machine = x.boot(function* () {
    const dev = yield* x.install({ name: "d", input() {} });
    const world = { pids: [], sems: [yield* x.screate(0), yield* x.screate(1)], dev };
    for (const script of scripts) world.pids.push(yield* x.create(play, 10, "p", script, world));
    for (const pid of world.pids) yield* x.resume(pid);
  });
  const { kernel } = machine;
  const look = (caller) => ({
    switches: kernel.scheduler.current.pid,
    kills: [...kernel.processes.values()].filter(({ dying }) => dying).length,
    "masks interrupts": caller.inDriver || caller.interruptsEnabled,
    "raises an interrupt": kernel.interrupts.length,
  });
  let before;
  machine.diagnosis.observers.add({
    calling(caller) {
      before = look(caller);
    },
    called(caller, { name }) {
      const after = look(caller);
      // A driver's entry runs with interrupts disabled, and gives the caller's state back when it returns.
      if (caller.inDriver) after["masks interrupts"] = before["masks interrupts"];
      for (const effect in after) if (after[effect] !== before[effect]) seen.add(`${name}: ${effect}`);
    },
  });
  machine.tick(5);
  return [...seen];
}

test("no call has an effect that its row leaves out", () => {
  const script = fc.array(fc.tuple(fc.constantFrom(...MADE_BY_PROGRAMS), fc.nat(5)), { minLength: 12, maxLength: 12 });
  const seen = [
    ...new Set(fc.sample(fc.tuple(script, script, script), { seed: 1, numRuns: 200 }).flatMap(effectsSeen)),
  ];
  expect(seen).toEqual(
    expect.arrayContaining([
      "wait: switches",
      "chprio: switches",
      "kill: kills",
      "disable: masks interrupts",
      "interrupt: raises an interrupt",
    ]),
  );
  const isDeclared = ([name, effect]) => has({ name }, effect);
  expect(seen.filter((each) => !isDeclared(each.split(": ")))).toEqual([]);
});

test.each([
  ["no semaphore", () => x.wait(5)],
  ["no process", () => x.kill(99)],
  ["no device", () => x.putc(99, "a")],
  ["no job", () => x.waitjob(99)],
  ["no entry", () => x.seek(x.CONSOLE, 0)],
  ["no handler", () => x.settimer(x.CONSOLE, 1)],
  ["bad argument", () => x.sleept(-1)],
  ["too few arguments", () => x.printf("%d")],
  ["not allowed", () => x.uninstall(x.CONSOLE)],
  ["rejected by driver", () => x.control(x.CONSOLE, 9999)],
  ["gone", () => x.kill(1)],
  ["wrong state", () => x.resume(4)],
  ["device failed", () => x.fail("why")],
])("a refusal carries the code %j", (code, call) => {
  const codes = [];
  const machine = x.boot(function* () {
    expect(yield* call()).toBe(x.SYSERR);
  });
  machine.diagnosis.observers.add({
    refused: (process, refusal) => process.name === "main" && codes.push(refusal.code),
  });
  machine.run();
  expect([codes, machine.faults]).toEqual([[code], []]);
  expect(MISUSES.includes(code)).toBe(!/gone|wrong state|device failed/.test(code));
});

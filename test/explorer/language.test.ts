// What the explorer and the tools can learn of a program through the interface of a language.

import { join } from "node:path";
import { expect, test } from "vitest";
import { Hash } from "../../explorer/states/hash.ts";
import { host } from "../../hosts/node/host.ts";
import { programOf } from "../../languages/choose.ts";
import { ProgramSubject } from "../../tools/run/subject.ts";
import { folder } from "../helpers/command.ts";

function start() {
  const cwd = folder({
    "p.ts": `import { sleept } from "xinuwin";
import { ring } from "./ring.ts";
let count: number = 0;
export default function* main() {
  count = 7;
  yield* sleept(1);
  ring.head = count;
}`,
    "ring.ts": "export const ring = { head: 0 };",
  });
  const subject = new ProgramSubject(host, programOf(host, host.open(join(cwd, "p.ts"))), true);
  return subject.start({ cyclesPerTick: Infinity });
}

test("it gives the global variables by name, and looking is no access", () => {
  const machine = start();
  const { memory } = machine;
  const data = () => memory.globals().filter(({ value }) => typeof value !== "function");
  expect(data()).toMatchObject([
    { name: "count", value: 0 },
    { name: "ring", value: { head: 0 } },
  ]);
  machine.tick(1);
  const { accesses } = memory;
  expect(data().map(({ value }) => value)).toEqual([7, { head: 7 }]);
  expect(memory.accesses).toBe(accesses);
});

test("it gives each access with its source position", () => {
  const machine = start();
  const seen = [];
  machine.memory.onAccess = (_, field, isWrite) => {
    const { site } = machine.kernel.scheduler.current.frames.at(-1).call;
    seen.push([machine.locate(site.stack), field, isWrite]);
  };
  machine.tick(1);
  expect(seen).toEqual([
    ["p.ts:5", undefined, true],
    ["p.ts:7", "ring", false],
    ["p.ts:7", undefined, false],
    ["p.ts:7", "head", true],
  ]);
});

test("it gives a hash that changes with the state", () => {
  const machine = start();
  function hashNow() {
    const hash = new Hash();
    machine.memory.newHasher(hash).addGlobals();
    return hash.value;
  }
  const first = hashNow();
  expect(hashNow()).toBe(first);
  machine.run();
  expect(hashNow()).not.toBe(first);
});

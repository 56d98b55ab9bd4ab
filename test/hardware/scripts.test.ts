// Random scripts, with the values that QEMU 7.2's chips gave.

import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import * as x from "xinuwin";

const SCRIPTS = readFileSync("test/fixtures/chips/scripts.jsonl", "utf8").trim().split("\n").map(JSON.parse);

const STEPS = {
  outb: x.outb,
  *inb(port, wanted, mask = 0xff) {
    expect((yield* x.inb(port)) & mask).toBe(wanted);
  },
  *pause() {
    for (let cycle = 0; cycle < 2000; cycle++) yield* x.getpid();
  },
  *poll() {
    while ((yield* x.inb(0x3f6)) & 0x80);
  },
  *outsw(count, first) {
    for (let nth = 0; nth < count; nth++) yield* x.outw(0x1f0, (first + nth) & 0xffff);
  },
  *insw(count, first, last) {
    const words = [];
    while (words.length < count) words.push(yield* x.inw(0x1f0));
    if (first !== undefined) expect([words[0], words.at(-1)]).toEqual([first, last]);
  },
};

test.each(SCRIPTS)("$name", ({ steps }) => {
  let done = 0;
  const machine = x.boot(function* () {
    yield* x.disable();
    yield* x.plug(x.UART);
    yield* x.plug(x.UART, { port: 0x2f8, irq: 3 });
    yield* x.plug(x.ATA, { sectors: 131_072 });
    for (const [kind, ...args] of steps) {
      yield* STEPS[kind](...args);
      done++;
    }
    // A request that is left must not be taken once the process has ended.
    yield* x.outb(0x21, 0xff);
  });
  machine.run();
  expect(machine.faults.map(({ message }) => `step ${done}, ${steps[done]}: ${message}`)).toEqual([]);
  expect(done).toBe(steps.length);
});

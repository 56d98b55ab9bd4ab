// Random concurrent programs, and the outcomes that they can have.

import fc from "fast-check";
import { assemble } from "../../boot.ts";
import { Assumptions } from "../../explorer/assumptions.ts";
import { Trial } from "../../explorer/schedule.ts";
import { Graph } from "../../explorer/states/graph.ts";
import { host } from "../../hosts/node/host.ts";
import { programOf } from "../../languages/choose.ts";
import { Memory } from "../../languages/typescript/runtime/memory.ts";

const MAP = '{ "version": 3, "sources": [], "names": [], "mappings": "" }';

/** For CommonJS, which needs no compiler. */
export function programFor(code) {
  const sources = { ...host.open("p.js"), read: () => code };
  return programOf({ ...host, translate: () => ({ code: `"use strict";\n${code}`, map: MAP }) }, sources);
}

const ACCESSES = [
  "a = (a + 1) % 3;",
  "b = (a + b + 1) % 3;",
  "a = me;",
  "box.n = (box.n + a + 1) % 3;",
  "seen[me] = seen[me] * 3 + a;",
  "seen[me] = seen[me] * 3 + box.n;",
  "list.push(me);",
  "bump();",
  "counter.add(me);",
  "[a, b] = [b, a];",
  "seen[me] += { ...box }.n + ids.next().value;",
  "for (const item of both()) seen[me] = seen[me] * 3 + item;",
  "for (const item of list) seen[me] += item;",
  "{ const old = b; yield* x.getpid(); b = (old + 1) % 3; }",
  "seen[me] += b + 3 * (yield* x.getpid()) + 9 * b;",
];
const SEMAPHORES = ["yield* x.wait(gate);", "yield* x.signal(gate);", "yield* x.signal(gate);", "yield* x.sleep(0);"];
const ALL_ELSE = [
  "yield* x.printf('%d', a);",
  "yield* x.putc(x.CONSOLE, 65);",
  "yield* x.sleept(1);",
  "yield* x.sleept(2);",
  "yield* x.settimer(dev, 1);",
  "yield* x.settimer(dev, 2);",
  "yield* x.interrupt(dev, me);",
  "yield* x.putc(dev, 65);",
  "yield* x.write(dev, 'ab');",
  "yield* x.getc(dev);",
  "yield* x.kill(pids[(me + 1) % pids.length]);",
  "seen[me] += yield* x.send(pids[(me + 1) % pids.length], me);",
  "seen[me] += yield* x.recvclr();",
  "yield* x.suspend(pids[me]);",
  "yield* x.ready(pids[(me + 1) % pids.length]);",
  "yield* x.chprio(pids[me], 11);",
  "seen[me] += yield* x.control(x.CONSOLE, x.TCICHARS);",
  "seen[me] += yield* x.getc(x.CONSOLE);",
];
const AROUND = [
  (body) => body,
  (body) => body,
  (body) => `yield* x.wait(lock); ${body} yield* x.signal(lock);`,
  (body) => `{ const ps = yield* x.disable(); ${body} yield* x.restore(ps); }`,
  (body) => `if (a !== 1) { ${body} }`,
  (body) => `try { ${body} } finally { b = me; }`,
];

const DRIVER = `dev = yield* x.install({
    name: "d",
    *timer(device) { a = (a + 1) % 3; if (++fired >= 2) { fired = 2; yield* x.settimer(device.dev, 0); } yield* x.ready(pids[0]); },
    *input(_, data) { box.n = data; yield* x.signal(gate); },
    *putc() { yield* x.enable(); box.n = (box.n + 1) % 3; yield* x.getpid(); },
    *getc() { yield* x.getpid(); yield* x.getpid(); yield* x.getpid(); return b; },
  });`;
const RAW = "yield* x.control(x.CONSOLE, x.TCMODER);";

/** A simple one has only shared memory and semaphores. */
export function programs(isSimple, size = 2) {
  const counts = "seen[me] += yield* x.scount(gate);";
  const statement = fc.constantFrom(...ACCESSES, ...SEMAPHORES, ...(isSimple ? [...SEMAPHORES, counts] : ALL_ELSE));
  const part = fc.tuple(fc.constantFrom(...AROUND), statement).map(([around, body]) => around(body));
  const process = fc.tuple(fc.constantFrom(10, 10, 10, 11, 20), fc.array(part, { minLength: 1, maxLength: size }));
  return fc.array(process, { minLength: 2, maxLength: 3 }).map(
    (processes) => `var x = require("xinuwin");
let a = 0, b = 0, fired = 0, lock, gate, dev;
const box = { n: 0 }, list = [], seen = [0, 0, 0], pids = [];
const ids = [1, 2, 3, 4, 5, 6].values();
function* both() { yield a; yield b; }
const bump = () => { b = (b + 1) % 3; };
const counter = new (class { #sum = 0; add(n) { this.#sum += n + 1; } get sum() { return this.#sum; } })();
exports.outcome = () => [a, b, fired, box.n, list, seen, counter.sum];
exports.default = function* () {
  lock = yield* x.screate(1);
  gate = yield* x.screate(0);
  ${isSimple ? "" : DRIVER} ${/TCICHARS|getc.x/.test(String(processes)) ? RAW : ""}
${processes.map(([priority, parts], me) => `  pids.push(yield* x.create(function* (me) { ${parts.join(" ")} }, ${priority}, "p", ${me}));`).join("\n")}
  for (const pid of pids) yield* x.ready(pid);
};`,
  );
}

/** A new machine, and the way to ask what has come of it. */
export function start(program, memory, cyclesPerTick = Infinity) {
  const exports = program.loadExports({ memory });
  const machine = assemble(exports.default, { cyclesPerTick, job: "main", memory });
  const left = () => [...machine.kernel.processes.values()].filter((each) => !each.isServer).map(({ pid }) => pid);
  return { machine, outcome: () => JSON.stringify([exports.outcome(), left(), machine.faults[0]?.message]) };
}

/** Those of a complete search, or nothing if that takes too many runs. `names` is by "state" or by "history". */
export function outcomesOf(program, options) {
  const {
    preempts,
    reduces = false,
    names = "state",
    script = [],
    runs = 3000,
    cyclesPerTick,
    disproved = [],
  } = options;
  const assumptions = new Assumptions();
  for (const assumption of disproved) assumptions.disprove(assumption);
  const outcomes = new Set();
  let current;
  const runner = {
    start() {
      const memory = preempts || names === "state" ? new Memory(preempts) : undefined;
      if (memory) memory.isVisible = names === "state";
      current = start(program, memory, cyclesPerTick);
      return current.machine;
    },
    run: (machine, chooser) => new Trial(machine, script, assumptions, chooser).run(2000),
  };
  const graph = new Graph(runner, assumptions, reduces);
  let count = 0;
  for (; count < runs && !graph.isDone; count++) {
    if (graph.isStale) outcomes.clear();
    if (!/stopped|cut/.test(graph.grow().ending)) outcomes.add(current.outcome());
  }
  return graph.isDone ? { outcomes: [...outcomes].sort(), hasGaps: graph.hasGaps, count, assumptions } : undefined;
}

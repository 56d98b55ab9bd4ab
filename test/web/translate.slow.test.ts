// The page has another compiler than the command, and another way to end a loop. A program must not be able to tell.

import { readdirSync } from "node:fs";
import { join } from "node:path";
import * as sucrase from "sucrase";
import { expect, test } from "vitest";
import { parseStack } from "../../diagnosis/stacks.ts";
import { host as nodeHost } from "../../hosts/node/host.ts";
import { checkTime, endsInTime } from "../../hosts/web/machine/guard.ts";
import { programOf } from "../../languages/choose.ts";
import { define, translatorWith } from "../../languages/typescript/translate/translate.ts";
import { fingerprintOf } from "../../tools/recording/fingerprint.ts";
import { runHeadless } from "../../tools/run/headless.ts";
import { Run } from "../../tools/run/run.ts";
import { ProgramSubject } from "../../tools/run/subject.ts";
import { folder, program, ROOT } from "../helpers/command.ts";

/** A stack trace cannot name a path with a blank in it. */
const pageHost = {
  ...nodeHost,
  ...{ translate: translatorWith(() => sucrase), define, endsInTime, checkTime },
  open: (path) => ({ ...nodeHost.open(path), pathOf: (name) => `page/${name}` }),
};

function outcomeOf(host, path, preempts) {
  try {
    const run = new Run(new ProgramSubject(host, programOf(host, host.open(path)), preempts), { cyclesPerTick: 997 });
    runHeadless(host, run.machine, { ticks: 20 });
    const faults = run.machine.faults.map(({ kind, where }) => `${kind} at ${where}`);
    // A fault is told in the engine's words.
    const top = faults.length > 0 ? "" : run.machine.screen.lines()[0].trim();
    return { cycle: run.machine.cycle, fingerprint: fingerprintOf(run), faults, top };
  } catch (error) {
    return { refusal: error.message.replace(/^.*[/\\]|(?<=syntax error).*/g, ""), status: error.status };
  }
}

function expectTheSame(path, ways = [false, true]) {
  const [outcome] = ways.map((preempts) => {
    const wanted = outcomeOf(nodeHost, path, preempts);
    expect(outcomeOf(pageHost, path, preempts), `${path}, preempts: ${preempts}`).toEqual(wanted);
    return wanted;
  });
  return outcome;
}

const written = (files) => join(folder(files), "main.ts");

test.each([
  "test/fixtures/classics",
  "test/fixtures/forms",
  "test/fixtures/misses",
  "test/fixtures/hardware",
  "examples",
])("the programs of %s make the same calls and accesses", (dir) => {
  const names = readdirSync(join(ROOT, dir)).filter((name) => name.endsWith(".ts"));
  const outcomes = names.map((name) => expectTheSame(join(ROOT, dir, name)));
  expect(outcomes.filter(({ cycle }) => cycle > 0).length).toBeGreaterThan(0);
});

test("so does every way to import and to export", () => {
  const main = `import first, * as all from "./a.ts"
import made, { count, bump as up, "a b" as odd, type Shape } from "./a"
import { renamed, both, default as third, count as passed } from "./b.js";
import "./c.ts";
import data from "./d.json";
import old from "./e.cjs";
import { printf } from 'xinuwin'
export default function* () {
  up()
  const kept: Shape = { count }
  up()
  yield *printf("%s", [first(), all.count, made(), kept.count, count, odd, renamed, both.count, new third().n, passed, data.n, old.n].join())
}`;
  const path = written({
    "main.ts": main,
    "a.ts": `export interface Shape { count: number }
export let count = 0, other = 1;
export function bump(by = 1) { count += by }
const odd = "odd"; export { odd as "a b" }
export default () => "first"`,
    "b.ts": `import { count } from "./a.ts"; export * from "./a.ts"; export * as both from "./a.ts";
export { other as renamed } from "./a.ts"; export default class { constructor(public n = count + 5) {} }`,
    "c.ts": `/* const gone = require("./gone.ts") */\nexport {};`,
    "d.json": '{ "n": 8 }',
    "e.cjs": "module.exports = { n: 9 };",
  });
  expect(expectTheSame(path).top).toBe("first,2,first,1,2,odd,1,2,7,2,8,9");
});

test("and imported constants, classes and enums, in files that import each other", () => {
  const top = `import { bump, Kept, LIMIT, State } from "./a.ts"; import * as a from "./a.ts"; export const STEP = 4;`;
  const body = `bump(); Kept.count += LIMIT;
yield* x.printf("%s", [Kept.count, State.BUSY, a.State.BUSY, a.LIMIT, a.total].join());`;
  const path = written({
    "main.ts": program(body, top),
    "a.ts": `import { STEP } from "./main.ts"; export const LIMIT = 3; export let total = 0;
export enum State { FREE, BUSY } export class Kept { static count = 1 } export const bump = () => { total += STEP; };`,
  });
  expect(expectTheSame(path).top).toBe("4,1,1,3,4");
});

test("and the fields that a constructor's parameters make", () => {
  const top = `class A { items = []; constructor(public size: number, private readonly name = "a") {} }
class B extends A { more = 1; constructor(protected port: number, other: number) { super(other); this.other = other; } }`;
  const path = written({ "main.ts": program('yield* x.printf("%s", Object.keys(new B(1, 2)).join());', top) });
  expect(expectTheSame(path).top).toBe("size,name,items,port,more,other");
});

test("and enums, names that hide others, and the globals that the loader changes", () => {
  const top = `enum State { THINKING, HUNGRY = 0x10, EATING } const enum Key { UP = "up" } enum Sum { A = State.HUNGRY + 1 }
export enum Bit { LOW = -1 << 2 } let count = 0; const table = [{ n: 1 }];`;
  const body = `const states = [State.THINKING, State["EATING"], Key.UP, State[16], -Bit.LOW];
{ let count = 5; const add = () => count++; add(); (table[0x0] as { n: number }).n += count; }
const shadow = (console: number) => console;
console.log("%s", [...states, count, table[0].n, shadow(3), typeof Math.random].join(), new Map([[1, 2]]));`;
  expect(expectTheSame(written({ "main.ts": program(body, top) })).top).toBe(
    "0,17,up,HUNGRY,4,0,7,3,function Map(1) { 1 => 2 }",
  );
});

test.each([
  ["const a = ;", "main.ts:3: syntax error"],
  ["let a; let a;", "main.ts:3: syntax error"],
  ["[1].forEach(() => { yield* x.sleep(1); });", /^main.ts:3: yield\* in a function that is not a generator/],
  ["await x.sleep(1);", /^main.ts:3: await is not for kernel calls/],
])("%s is refused alike", (body, refusal) => {
  expect(expectTheSame(written({ "main.ts": program(body) }), [false]).refusal).toMatch(refusal);
});

test("a namespace, which the page's compiler would drop, is refused", () => {
  const path = written({ "main.ts": `\nnamespace N { export const a = 1; }\n${program("")}` });
  expect(() => programOf(pageHost, pageHost.open(path)).compile()).toThrow(/main.ts:2: .*no namespaces/);
});

test.each([
  ["with a catch around it", "for (;;) try { while (true); } catch {} finally { n++; }"],
  ["that is a recursion", "function fib(k) { return k < 2 ? k : fib(k - 1) + fib(k - 2); } fib(200);"],
  ["that is an arrow's recursion", "const fib = (k) => (k < 2 ? k : fib(k - 1) + fib(k - 2)); fib(200);"],
  ["in a driver", 'yield* x.putc(yield* x.install({ name: "d", putc() { do n++; while (n); } }), 65);'],
])("a loop %s is ended and named alike", (_, body) => {
  const { faults } = expectTheSame(written({ "main.ts": program(`yield* x.getpid();\n${body}`, "let n = 0;") }), [
    false,
  ]);
  expect(faults).toEqual([expect.stringMatching(/^stuck at main.ts:[34]$/)]);
});

test("a stack trace is read as each engine writes it", () => {
  const stack = "Error: a@b\n    at main (page/a.ts:1:2)\n    at page/a.ts:3:4\nmain/<@page/a.ts:5:6\n@blob:null/1:7:8";
  expect(parseStack(stack).map(Object.values).map(String)).toEqual([
    "page/a.ts,1,2",
    "page/a.ts,3,4",
    "page/a.ts,5,6",
    "blob:null/1,7,8",
  ]);
});

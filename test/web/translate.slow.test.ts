// The page has another compiler than the command, and another way to end a loop. A program must not be able to tell.

import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { parseStack } from "../../diagnosis/stacks.ts";
import { host as nodeHost } from "../../hosts/node/host.ts";
import { ourLabs } from "../../hosts/node/labs/catalog.ts";
import { programOf } from "../../languages/choose.ts";
import { LabSubject, loadLab } from "../../tools/grader/subject.ts";
import { folder, program, ROOT } from "../helpers/command.ts";
import { effort, SEED } from "../helpers/effort.ts";
import { solutionOf, workOf } from "../helpers/labs.ts";
import { programs } from "../helpers/programs.ts";
import { expectTheSame, outcomeOf, pageHost } from "../helpers/translators.ts";

const written = (files) => join(folder(files), "main.ts");

test.each(["test/fixtures", "examples"])("the programs of %s make the same calls and accesses", (dir) => {
  const names = readdirSync(join(ROOT, dir), { recursive: true }).filter((name) => name.endsWith(".ts"));
  const outcomes = names.map((name) => expectTheSame(join(ROOT, dir, name)));
  expect(outcomes.filter(({ cycle }) => cycle > 0).length).toBeGreaterThan(names.length / 2);
});

test.each(ourLabs())("so does each check of the lab $name, on its starter and on its solution", ({ name, dir }) => {
  const starter = readFileSync(join(dir, "starter.ts"), "utf8");
  const paths = [starter, solutionOf(name)].map((source) => join(workOf(name, source), `${name}.ts`));
  const [wanted, got] = [nodeHost, pageHost].map((host) => {
    const [checks, ...works] = [join(dir, "checks.ts"), ...paths].map((path) => programOf(host, host.open(path)));
    return Object.keys(loadLab(checks).checks).flatMap((title) =>
      works.flatMap((work) =>
        [false, true].map((preempts) => ({
          title,
          ...outcomeOf(() => new LabSubject(host, work, checks, title, preempts)),
        })),
      ),
    );
  });
  expect(got).toEqual(wanted);
  expect(wanted.filter(({ cycle }) => !(cycle > 0))).toEqual([]);
});

test("so do random concurrent programs", () => {
  const property = fc.property(programs(false, 3), (code) => {
    expect(expectTheSame(written({ "main.ts": code })).cycle).toBeGreaterThan(0);
  });
  fc.assert(property, { seed: SEED, numRuns: effort(20, 500) });
});

test("so do random enums", () => {
  const atoms = '0 1 7 -3 1.5 0x10 "s" `t` true Outer.A Outer.S Outer["B"] Outer.LATE BASE one() A Inner.A'.split(" ");
  const { value } = fc.letrec((tie) => ({
    value: fc.oneof(
      { maxDepth: 3 },
      fc.constantFrom(...atoms),
      fc.tuple(fc.constantFrom(..."-+~!"), tie("value")).map(([operator, a]) => `${operator}(${a})`),
      fc
        .tuple(
          tie("value"),
          fc.constantFrom(..."+ + - * / % ** << >> >>> & | ^ && || ?? === <".split(" ")),
          tie("value"),
        )
        .map(([a, operator, b]) => `((${a}) ${operator} (${b}))`),
      tie("value").map((a) => `\`<\${${a}}>\``),
      fc.tuple(tie("value"), tie("value")).map(([a, b]) => `((${a}) ? ${b} : "no")`),
    ),
  }));
  const property = fc.property(value, value, fc.boolean(), (b, c, isLocal) => {
    const top = 'const BASE = 8, one = () => 1; enum Outer { A = 2, B, S = "o", LATE = one() }';
    const inner = `enum Inner { A = 4, B = ${b} }\nenum Inner { C = ${c}, D = B }`;
    const body = "console.log(Inner.B, Inner.C, Inner.D, Object.keys(Inner).join());";
    const source = isLocal ? program(inner + body, top) : program(body, top + inner);
    expect(expectTheSame(written({ "main.ts": source }), [true]).cycle).toBeGreaterThan(0);
  });
  fc.assert(property, { seed: SEED, numRuns: effort(100, 3000) });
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
  ["} await x.sleep(1); {", /^main.ts:3: await is not for kernel calls/],
  ['const é = "é"; function f() { yield 1; }', /^main.ts:3: yield\* in a function that is not a generator/],
  ['const a = "yield" "await";', "main.ts:3: syntax error"],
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

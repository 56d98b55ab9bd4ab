// What the explorer does not know to be harmless, it must not take for harmless. What is harmless, it must still prove.

import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { host, openProgram } from "../../hosts/node/host.ts";
import { heldSources } from "../../tools/recording/held.ts";
import { parseRecording } from "../../tools/recording/parse.ts";
import { Recorder } from "../../tools/recording/recorder.ts";
import { playThrough, runOfRecording } from "../../tools/recording/replay.ts";
import { EXPLORE, folder, program, ROOT, xinuwin } from "../helpers/command.ts";
import { outcomesOf } from "../helpers/programs.ts";
import { expectTheSame } from "../helpers/translators.ts";

const CASES = join(ROOT, "test/fixtures/unknown");
const read = (name) => readFileSync(join(CASES, name), "utf8");

function verdictOf({ status, stdout }) {
  if (status === 1 && /AssertionError/.test(stdout)) return "fails";
  if (/That is every schedule in which no interrupt comes inside the work at/.test(stdout.replaceAll("\n", " ")))
    return "is qualified";
  return /That is every schedule:/.test(stdout) ? "is proved" : stdout;
}

async function explore(source, files = {}) {
  const cwd = folder({ "p.ts": source, "both.ts": read("both.ts"), ...files });
  return verdictOf(await xinuwin([...EXPLORE, "--preempt"], { cwd }));
}

/** The processes `one` and `other` run as equals, and then `last`. */
const race = (top, one, other = one, last = "") =>
  program(
    `lock = yield* x.screate(1); yield* both(function* () { ${one} }, function* () { ${other} }); ${last}`,
    `import assert from "node:assert"; import { both } from "./both.ts"; let lock; ${top}`,
  );

test.each(readdirSync(CASES).filter((name) => name !== "both.ts"))("%s gets its verdict", async (name) => {
  const [, wanted] = /: (.*)/.exec(read(name));
  expect(wanted.split(" or ")).toContain(await explore(read(name)));
});

const PAIR = "const pair = [{ n: 0 }, { n: 0 }];";
const RAISE = "pair[0].n = 1; pair[1].n = 1;";
const SUM = "let n = 0; const add = () => [1].forEach((k) => { n += k; });";
const COUNTED = 'let n = 0; const o = { toString() { n++; return ""; } };';
const SHOWN = `${PAIR} const o = { toString: () => pair[0].n + "-" + pair[1].n };`;
const PRINT = 'yield* x.printf("%s", o);';

test.each([
  ["a toString that writes for printf", "is qualified", COUNTED, PRINT],
  ["a toString that writes for kprintf", "is qualified", COUNTED, 'yield* x.kprintf("%s", o);'],
  ["a toString that writes for fprintf", "is qualified", COUNTED, 'yield* x.fprintf(x.CONSOLE, "%s", [o]);'],
  ["a toString that reads two changing fields", "is qualified", SHOWN, PRINT, RAISE],
  ["a toString that reads one changing field", "is proved", SHOWN, PRINT, "pair[0].n = 1;"],
  ["a toString that writes under a lock", "is proved", COUNTED, `yield* x.wait(lock); ${PRINT} yield* x.signal(lock);`],
  [
    "a toString that writes with interrupts disabled",
    "is proved",
    COUNTED,
    'const ps = yield* x.disable(); yield* x.kprintf("%s", o); yield* x.restore(ps);',
  ],
  [
    "a toString that comes between another process's read and write",
    "fails",
    COUNTED,
    "n++;",
    'yield* x.kprintf("%s", o);',
    "assert.equal(n, 2);",
  ],
  [
    "a condition that reads two changing fields",
    "is proved",
    PAIR,
    'yield* x.eventually("both", () => pair[0].n + pair[1].n === 2);',
    RAISE,
  ],
  [
    "a constructor that fills its own object",
    "is proved",
    "const all = []; class C { a = 1; constructor() { this.b = Array(2).fill(this.a); } }",
    "all.push(new C());",
    "for (const c of all) c.a++;",
  ],
  [
    "callbacks that touch nothing shared",
    "is proved",
    "const l = [1];",
    "l.push(...Array.from({ length: 2 }, () => 0)); l.map((k) => k * 2); l.some((k) => k > 1);",
  ],
  [
    "a callback that adds to its caller's variable",
    "is proved",
    "const l = [1, 2]; function sum() { let s = 0; l.forEach((k) => { s += k; }); return s; }",
    "assert.equal(sum(), 3);",
  ],
  ["a callback that writes under a lock", "is proved", SUM, "yield* x.wait(lock); add(); yield* x.signal(lock);"],
  [
    "a callback that writes with interrupts disabled",
    "is proved",
    SUM,
    "const ps = yield* x.disable(); add(); yield* x.restore(ps);",
  ],
  [
    "a callback that reads when the others are done",
    "is proved",
    PAIR,
    RAISE,
    RAISE,
    "assert(pair.every((o) => o.n));",
  ],
  ["a callback that reads one changing field", "is proved", PAIR, "pair[0].n = 1;", "pair.map((o) => o.n);"],
  ["a callback that reads two changing fields", "is qualified", PAIR, RAISE, "pair.map((o) => o.n);"],
  [
    "a callback that breaks an invariant for a moment",
    "is qualified",
    PAIR,
    'yield* x.invariant("equal", () => pair[0].n === pair[1].n); pair.forEach((o) => { o.n = 1; });',
    "",
  ],
  [
    "a constructor that publishes its object too early",
    "is qualified",
    "const all = []; class C { constructor() { all.push(this); this.n = 1; } }",
    "new C();",
    "for (const c of all) assert(c.n);",
  ],
  [
    "a bound method that takes its method's place",
    "is proved",
    "class C { constructor() { this.f = this.f.bind(this); } f() {} }",
    "new C().f();",
  ],
  [
    "Object.assign of plain fields",
    "is proved",
    "const o = { n: 0 };",
    "Object.assign(o, { n: 1 }); Object.freeze([]);",
  ],
  [
    "a field of a global",
    "fails",
    "Math.tally = 0;",
    "Math.tally++;",
    undefined,
    "const { tally } = Math; assert.equal(tally, 2);",
  ],
  ["the last match of any regular expression", "is qualified", "", '/(a)/.test("a"); RegExp.$1;'],
  [
    "a ring whose tail is moved back",
    "fails",
    "const r = new x.Ring(2); let n = 0;",
    "r.push(n); r.shift();",
    "n = 1;",
    "yield* both(function* () {}); r.tail--; assert.equal(r.peek(), 0);",
  ],
])("%s %s", async (_, verdict, ...parts) => {
  expect(await explore(race(...parts))).toBe(verdict);
  delete Math.tally;
});

test.each([
  'eval("1")',
  '(0, eval)("1")',
  '["1"].map(eval)',
  'new Function("o", "o.n++")',
  'Function("o", "o.n++")',
  'Reflect.construct(Function, ["o", "o.n++"])',
  '(function* () {}).constructor("o", "o.n++")',
  'new (class extends Function {})("o", "o.n++")',
])("the verdict names the line at which %s makes code", async (code) => {
  const cwd = folder({ "p.ts": `let made;\nmade = ${code};\nexport default function* main() {}` });
  const { stdout } = await xinuwin([...EXPLORE, "--preempt"], { cwd });
  expect(stdout).toMatch(/inside the work at\sp\.ts:2\b/);
});

test("a direct eval sees the variables around it", async () => {
  const top = 'let n = 1; const o = { k: 3, f(a) { return eval("this.k + a + arguments.length"); } };';
  const body = `const own = 5; n++; assert.equal(eval("n + own"), 7); assert.equal(o.f(2), 6);
    assert.equal(eval?.("typeof own"), "undefined");`;
  expect(await explore(race(top, body, ""))).toBe("is qualified");
});

test("a program that keeps a method in a built-in still has states, and so a search that ends", async () => {
  const busy = "for (let i = 0; i < 10; i++) { yield* x.wait(lock); n = Math.tally() + n; yield* x.signal(lock); }";
  const source = race("let n = 0; Math.tally = () => 1;", busy, busy, "assert.equal(n, 20);");
  expect(await explore(source)).toBe("is proved");
  delete Math.tally;
});

test("the reduced search finds a built-in's method replaced just before its call", () => {
  const top = `let isReady = false, saw; export const outcome = () => saw;
    Map.prototype.version = () => 0; const table = new Map();
    function* call() { isReady = true; saw = table.version(); }
    function* replace() { if (isReady) Map.prototype.version = () => 1; }`;
  const bodies = "for (const body of [call, replace]) yield* x.ready(yield* x.create(body, 10));";
  const path = join(folder({ "p.ts": program(bodies, top) }), "p.ts");
  const { outcomes } = outcomesOf(openProgram(path), { preempts: true, reduces: true });
  delete Map.prototype.version;
  expect(outcomes.map((each) => JSON.parse(each)[0])).toEqual([0, 1]);
});

test("a process that may use a constant before it has its value is found", async () => {
  const early = "function* child() { assert(limit); } yield* x.ready(yield* x.create(child, 20)); const limit = 5;";
  const cwd = folder({ "p.ts": program(early, 'import assert from "node:assert";') });
  expect((await xinuwin([...EXPLORE, "--preempt"], { cwd })).stdout).toMatch(/ReferenceError/);
});

test("a CommonJS file's export is the same memory however it is imported", () => {
  const bodies = "for (const body of [change, look]) yield* x.ready(yield* x.create(body, 10));";
  const top = `import * as all from "./a.js"; const seen = []; export const outcome = () => seen;
    function* change() { all.twice(); }
    function* look() { seen.push(all.n); }`;
  const cwd = folder({
    "p.ts": program(bodies, top),
    "a.js": "exports.n = 0; exports.twice = () => { exports.n = 1; exports.n = 2; };",
  });
  const { outcomes } = outcomesOf(openProgram(join(cwd, "p.ts")), { preempts: true, reduces: true });
  expect(outcomes.map((each) => JSON.parse(each)[0])).toEqual([[0], [1], [2]]);
});

test("an imported function that its file replaces is fetched in a step of its own", async () => {
  const files = { "hook.ts": "export let hook = () => 0;\nexport function change() { hook = () => 1; }" };
  const top = 'import { change, hook } from "./hook.ts"; let isReady = false, saw;';
  const source = race(top, "isReady = true; saw = hook();", "if (isReady) change();", "assert.equal(saw, 0);");
  expect(await explore(source, files)).toBe("fails");
});

test.each(
  "__m __s __f __g __t1 __k0 __export __toESM __copy __defProp __esModule stdin_exports num_exports import_xinuwin".split(
    " ",
  ),
)("a variable may be called %s, in the command and in the page", async (name) => {
  const source = race(`export var ${name} = 0;`, `${name}++;`, undefined, `assert.equal({ ${name} }.${name}, 2);`);
  const path = join(folder({ "p.ts": source, "both.ts": read("both.ts") }), "p.ts");
  expect(expectTheSame(path).faults).toEqual([]);
  expect(await explore(source)).toBe("fails");
});

test.each([2, 3])("a recording of version %d keeps its marks when it is saved again", (version) => {
  const text = readFileSync(join(ROOT, `test/fixtures/recordings/${version}/preempt/later-marks.rec`), "utf8");
  const recording = parseRecording(text, "it");
  const sources = recording.programs.map((held) => heldSources(held, host.open(held.entry)));
  const run = runOfRecording(host, recording, sources);
  expect(playThrough(run, recording, recording.maker)).toBeUndefined();
  let saved = "";
  const output = { size: 0, write: (more) => (saved += more), close() {} };
  new Recorder(output, run, recording.maker, () => ".").close(0);
  expect(saved).toBe(text);
});

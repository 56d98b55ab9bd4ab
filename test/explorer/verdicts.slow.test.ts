// Programs that hide their state or their interrupts in odd places.

import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { EXPLORE, explore, folder, program, ROOT, xinuwin } from "../helpers/command.ts";
import { effort } from "../helpers/effort.ts";

const read = (path) => readFileSync(join(ROOT, path), "utf8");
const namesIn = (dir) => readdirSync(join(ROOT, "test/fixtures", dir));
const COMPLETE = /That is every schedule: the program has [\d,]+ states?/;

/** Runs the bodies as equals, and then `last`. */
const together = (top, bodies, last = "") =>
  program(
    `const done = yield* x.screate(0);
     for (const body of [${bodies.map((body) => `function* () { ${body} }`)}])
       yield* x.resume(yield* x.create(function* () { yield* body(); yield* x.signal(done); }, 10));
     ${"yield* x.wait(done);".repeat(bodies.length)} ${last}`,
    `import assert from "node:assert"; ${top}`,
  );

test.each(namesIn("misses").flatMap((name) => [[name], [name, "--preempt"]]))(
  "%s %s gets the right verdict within 2,000 schedules",
  async (name, ...flags) => {
    const { status, stdout } = await explore(read(`test/fixtures/misses/${name}`), ...flags);
    if (name === "ready-in-handler.ts") expect([status, stdout]).toEqual([0, expect.stringMatching(COMPLETE)]);
    // It is right, but it compares times, so each tick makes new states.
    else if (name === "two-ticks-one-timer.ts")
      expect([status, stdout]).toEqual([0, expect.stringContaining("reads the clock")]);
    else expect(status).toBe(1);
  },
);

test("a handler that makes a process ready on an idle machine lets it run", async () => {
  expect(await xinuwin(["run", join(ROOT, "test/fixtures/misses/ready-in-handler.ts")])).toMatchObject({
    status: 0,
    stderr: "",
  });
});

test("without --preempt, count++ gets a warning with the accesses, and status 0", async () => {
  const { status, stdout } = await explore(
    together("let count = 0;", ["count++;", "count++;"], "assert.equal(count, 2);"),
  );
  expect(stdout).toMatch(
    /safe only because scheduling here is cooperative.*reads count, 0.*fatal.*reads count, 0.*writes count, 1.*writes count, 1/s,
  );
  expect([status, stdout.includes("every schedule")]).toEqual([0, false]);
});

test("a livelock is reported with each loop and wait", async () => {
  const { stdout } = await explore(read("test/fixtures/classics/harmony-naive-flags.ts"), "--preempt");
  expect(stdout).toMatch(
    /livelock: from here .* never finish.*\n +main .* waits for semaphore done\n +p0 .* goes round and round at p.ts:\d+\n +p1 /,
  );
});

test("a program that is endless by design is not accused, and the report says what that leaves out", async () => {
  const { status, stdout } = await explore(program("for (;;) { yield* x.printf('.'); yield* x.sleep(1); }"));
  expect([status, stdout]).toEqual([0, expect.stringMatching(/That is every schedule:.*\nIt never finishes/)]);
});

test("a sleep that is long enough on any real clock gets a warning, and a short one fails", async () => {
  const sleeping = (ticks) =>
    program(
      `let isDone = false;
       yield* x.resume(yield* x.create(function* () { yield* x.getpid(); isDone = true; }, 10));
       yield* x.sleept(${ticks});
       if (!isDone) throw new Error("too soon");`,
    );
  expect((await explore(sleeping(2))).status).toBe(1);
  const { status, stdout } = await explore(sleeping(100));
  expect(stdout).toMatch(/sleeps for long enough.*tick \(100 times\)/s);
  expect([status, COMPLETE.test(stdout)]).toEqual([0, false]);
});

const TWICE = (body) => [body, body];
const SUM = "assert.equal(n, 2);";

test.each([
  ["a plain function", "let n = 0; const add = () => n++;", TWICE("add();"), SUM],
  ["a bound method", "let n = 0; const add = { m() { n++; } }.m.bind(null);", TWICE("add();"), SUM],
  [
    "a private field",
    "const o = new (class { #n = 0; add() { this.#n += 1; } get n() { return this.#n; } })();",
    TWICE("o.add();"),
    "assert.equal(o.n, 2);",
  ],
  ["a getter", "let n = 0; const o = { get next() { return n++; } };", TWICE("o.next;"), SUM],
  [
    "a process's plain body",
    "let n = 0;",
    TWICE("yield* x.resume(yield* x.create(() => x.sleept(n++ * 0), 10));"),
    `yield* x.chprio(4, 1); ${SUM}`,
  ],
  ["a map", "const m = new Map([[0, 0]]);", TWICE("m.set(0, m.get(0) + 1);"), "assert.equal(m.get(0), 2);"],
  ["a typed array", "const b = new Uint8Array(1), c = b.subarray();", ["b[0]++;", "c[0]++;"], "assert.equal(b[0], 2);"],
  ["a global", "globalThis.bare = 0;", TWICE("bare++;"), "assert.equal(bare, 2);"],
  ["a pattern", "const o = { a: 0, b: 0 };", ["const { a, b } = o; assert(a >= b);", "o.a = 1; o.b = 1;"]],
  ["a spread", "const o = { a: 0, b: 0 };", ["const c = { ...o }; assert(c.a >= c.b);", "o.a = 1; o.b = 1;"]],
  ["a generator in a loop", "let n = 0; function* g() { yield n++; }", TWICE("for (const _ of g());"), SUM],
  ["toString", 'let n = 0; const o = { toString: () => "" + n++ };', TWICE(`[\`$\{o}\`].length;`), SUM],
])("a race in %s is found", async (_, top, bodies, last) => {
  expect((await explore(together(top, bodies, last), "--preempt")).stdout).toMatch(/^Found after.*AssertionError/s);
});

// In each, one interrupt changes nothing but the state in question, and only later does that show.
test.each([
  ["an iterator", "const it = [1, 2].values();", "it.next();", "it.next().value === 1"],
  ["a generator", "const it = (function* () { yield 1; yield 2; })();", "it.next();", "it.next().value === 1"],
  ["a closure", "const next = ((n) => () => n++)(0);", "next();", "next() === 0"],
  ["a WeakMap", "const w = new WeakMap();", "w.set(w, 1);", "!w.has(w)"],
  ["a regular expression", "const r = /a/g;", 'r.test("a");', "r.lastIndex === 0"],
  ["a function's property", "const f = () => {}, k = Symbol();", "f[k] = 1;", "!f[k]"],
  [
    "an outside package",
    'import { EventEmitter } from "node:events"; const e = new EventEmitter();',
    "e.setMaxListeners(3);",
    "e.getMaxListeners() !== 3",
  ],
])("state in %s is not lost", async (_, top, change, holds) => {
  const bodies = ["flag = true; flag = false;", `if (flag) ${change}`];
  const source = together(`let flag = false; ${top}`, bodies, `yield* x.sleept(1); assert(${holds});`);
  expect((await explore(source, "--preempt")).status).toBe(1);
});

test.each([
  ["a constructor", "let n = 0; class T { constructor() { n++; } }", "new T();"],
  ["a generator that is moved by hand", "let n = 0; const g = (function* () { for (;;) yield n++; })();", "g.next();"],
])("%s is one step, and the verdict says so", async (_, top, body) => {
  const { stdout } = await explore(together(top, TWICE(body), SUM), "--preempt");
  expect(stdout).toMatch(/That is every schedule in which no interrupt comes inside the work at p.ts:\d/);
});

test("a variable of another file is shared too", async () => {
  const cwd = folder({
    "count.ts": "export let count = 0;\nexport function add() { count++; }",
    "p.ts": together('import { add, count } from "./count.ts";', TWICE("add();"), "assert.equal(count, 2);"),
  });
  expect((await xinuwin([...EXPLORE, "--preempt"], { cwd })).stdout).toMatch(/reads count, 0.*count\.ts:2 /s);
});

describe("our own drivers, with marks", () => {
  async function search(driver, main, schedules) {
    const cwd = folder({ "driver.ts": read(driver).replace("../../kernel/calls.ts", "xinuwin"), "p.ts": main });
    return (await xinuwin(["explore", "p.ts", "--preempt", "--schedules", String(schedules)], { cwd })).stdout;
  }

  // It is the only one that lets interrupts in. It counts its calls, so its states have no end.
  test("background never enters its routine twice", async () => {
    const main = program(
      `const dev = yield* background(function* (data) { if (++data.inside > 1) throw new Error("twice"); data.inside--; }, { inside: 0 });
       yield* x.sleept(2);
       yield* x.close(dev);`,
      'import { background } from "./driver.ts";',
    );
    expect(await search("devices/vt100/background.ts", main, effort(400, 20_000))).toMatch(
      /^No failure.*up to \d+ interrupts/s,
    );
  });

  test("the pipe loses and doubles nothing", async () => {
    const bodies = [
      'yield* x.write(pipe, "ab");',
      "yield* x.putc(pipe, 99);",
      "got.push(yield* x.getc(pipe), yield* x.getc(pipe), yield* x.getc(pipe));",
    ];
    const main = together(
      'import { openPipe } from "./driver.ts"; const got = []; let pipe;',
      bodies,
      'assert.equal(got.sort().join(), "97,98,99");',
    );
    expect(
      await search("examples/pipe.ts", main.replace("const done", "pipe = yield* openPipe(1); const done"), 20_000),
    ).toMatch(COMPLETE);
  });
});

test("a recursion that is too deep only with marks is not held against the program", async () => {
  const source = program("sum(7000);", "let total = 0; function sum(n) { total += n; if (n > 0) sum(n - 1); }");
  const { status, stdout } = await explore(source);
  expect([status, stdout]).toEqual([0, expect.stringContaining("Nothing is known with --preempt")]);
});

test("a recursion without end is a failure, though no two runs of it get equally deep", async () => {
  const { status, stdout } = await explore(
    program("sum();", "let total = 0; function sum() { total++; sum(); }"),
    "--preempt",
  );
  expect([status, stdout]).toEqual([1, expect.stringContaining("Maximum call stack")]);
});

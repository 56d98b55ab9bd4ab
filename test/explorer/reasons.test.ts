// A search that does not finish says why, at which line, and what to make smaller.

import { expect, test } from "vitest";
import { explore as exploreInTest, sleept } from "xinuwin";
import { explore, program } from "../helpers/command.ts";

/** The report of a short search that does not finish, with no line broken. The body begins on line 3. */
async function reportOf(top, body, ...flags) {
  const budget = ["--schedules", "30", "--steps", "400", "--preempt"];
  const { status, stdout, lines } = await explore(program(body, top), ...budget, ...flags);
  expect([status, lines[0]]).toEqual([0, expect.stringMatching(/The search did not finish\.$/)]);
  expect(stdout).not.toMatch(/up to 0 interrupts|every schedule:/);
  return stdout.replace(/\s+/g, " ");
}

const forEver = (step) => `for (;;) { ${step}; yield* x.sleept(1); }`;
const start = (count, body) => `for (let i = 0; i < ${count}; i++) yield* x.ready(yield* x.create(${body}, 10));`;

test.each([
  [
    "a counter",
    "let n = 0;",
    "if (++n < 0) break",
    /The variable n at p.ts:1 has \d+ different values .* smaller range/,
  ],
  ["a field", "const o = { a: [0, { n: 0 }] };", "o.a[1].n++", /The variable o\.a\[1\]\.n at p.ts:1 /],
  ["a list", "const log = [];", "log.push(0)", /The list log at p.ts:1 grows to \d+ items/],
  ["a ring", "const ring = new x.Ring(2);", "ring.push(0); ring.shift()", /The Ring ring at p.ts:1 counts/],
  ["the clock", "", "if ((yield* x.uptime()) < 0) break", /The call at p.ts:3 reads the clock/],
  ["new ids", "", "yield* x.sdelete(yield* x.screate(0))", /The call at p.ts:3 creates a process or a semaphore/],
  ["random numbers", "", "yield* x.random(2)", /The call at p.ts:3 draws a random number/],
  ["conditions", "", 'yield* x.eventually("it", () => false)', /The call at p.ts:3 leaves \d+ conditions pending/],
])("states that have no end because of %s", async (_, top, step, cause) => {
  const report = await reportOf(top, forEver(step));
  expect(report).toMatch(cause);
  expect(report).toContain("had not ended after 400 steps");
  expect(report.match(/ - /g)).toHaveLength(1);
});

test("a call of kill is named, because it stops the search from leaving steps out", async () => {
  const workers = start(4, "function* () { for (let k = 0; k < 9; k++) n = 1 - n; }");
  const report = await reportOf("let n = 0;", `${workers} yield* x.kill(5);`, "--schedules", "300");
  expect(report).toContain("It kills a process");
});

test("a constant table, and a counter that is only printed, are not blamed", async () => {
  const top = "const table = Array.from({ length: 100 }, (_, i) => i); let shown = 0, n = 0;";
  const report = await reportOf(top, forEver('shown++; yield* x.printf("%d", shown); if (++n < table[0]) break'));
  expect(report).toContain("The variable n ");
  expect(report).not.toMatch(/table|shown/);
});

test.each([
  ["a WeakMap", "const seen = new WeakMap();", forEver("seen.set(seen, 1)"), "all of seen at p.ts:1"],
  [
    "a package",
    'import { EventEmitter } from "node:events";',
    forEver("new EventEmitter()"),
    "what the package or the global at p.ts:1",
  ],
  ["a device", "", `yield* x.background(function* () {}, {}); ${forEver("")}`, "inside the device background"],
])("state that cannot be seen in %s is named, and cycles were not looked for", async (_, top, body, what) => {
  const report = await reportOf(top, body);
  expect(report).toContain(`The explorer cannot see ${what}`);
  expect(report).toContain("cycles were not looked for");
});

test("explore() in a test says that it has not looked for cycles", () => {
  function* main() {
    for (;;) yield* sleept(1);
  }
  expect(exploreInTest(main, { schedules: 5, steps: 100 }).report).toMatch(/cycles\swere\snot\slooked\sfor/);
});

test("a crowd of processes is named by its function, with the budget to raise", async () => {
  const report = await reportOf("let n = 0; function* add() { n++; n--; }", start(6, "add"));
  expect(report).toMatch(/ran out of schedules .* with --schedules\..* 6 processes run add at p.ts:1.* Try fewer/);
});

test("many keys are named", async () => {
  const body = "for (let i = 0; i < 8; i++) yield* x.getpid(); yield* x.getc(x.CONSOLE);";
  expect(await reportOf("", body, "--keys", "abcdefg<Enter>", "--steps", "2000")).toContain("Each of the 8 keys");
});

test("the same search gives the same reasons", async () => {
  const search = () => reportOf("let n = 0;", forEver("if (++n < 0) break"));
  expect(await search()).toBe(await search());
});

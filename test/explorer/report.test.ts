// Whatever the program, a report fits on two screens, and still shows the steps that explain the failure.

import { expect, test } from "vitest";
import { heightOf, MAX_LINES } from "../../explorer/report.ts";
import { textWidth } from "../../windows/characters.ts";
import { explore, program } from "../helpers/command.ts";

const ASSERT = 'import assert from "node:assert";';

/** Starts `count` processes with this body, waits for them, and then does `last`. The body is on line 4. */
const crowd = (count, top, body, last = "", name = '"p" + me') =>
  program(
    `const done = yield* x.screate(0, "done");
     function* body(me) { ${body}
       yield* x.signal(done); }
     for (let me = 0; me < ${count}; me++) yield* x.resume(yield* x.create(body, 10, ${name}, me));
     for (let me = 0; me < ${count}; me++) yield* x.wait(done);
     ${last}`,
    `${ASSERT} ${top}`,
  );

/** Checks that the search fails and that its report fits, and gives the report. */
async function reportOf(source, ...flags) {
  const { status, stdout, stderr, lines } = await explore(source, ...flags);
  expect(status, stdout + stderr).toBe(1);
  expect(Math.max(...lines.map(textWidth)), stdout).toBeLessThanOrEqual(80);
  expect(heightOf((stderr + stdout).trimEnd().split("\n")), stdout).toBeLessThanOrEqual(MAX_LINES);
  return stdout;
}

test("a race is shown whole, though a long run follows it", async () => {
  const last = "for (let i = 0; i < 3000; i++) yield* (i % 7 ? x.getpid() : x.scount(done));\n assert.equal(n, 2);";
  expect(await reportOf(crowd(2, "let n = 0;", "n++;", last), "--preempt")).toMatch(
    /reads n, 0\n.*fatal switch\n.*reads n, 0\n.*writes n, 1\n.*writes n, 1\n.*FAILS.*1 == 2/s,
  );
});

test("a race on a device shows the calls to that device", async () => {
  const add = `yield* x.getpid(); const n = yield* x.getc(dev); for (let i = 0; i < 5; i++) yield* x.getprio(i);
    yield* x.putc(dev, n + 1); for (let i = 0; i < 5; i++) yield* x.scount(i);`;
  const top = `let dev, n = 0; const cell = { name: "cell", getc: () => n, putc(_, value) { n = value; } };`;
  const source = crowd(2, top, add, "assert.equal(n, 2);").replace(
    "const done",
    "dev = yield* x.install(cell); const done",
  );
  expect(await reportOf(source)).toMatch(/getc\(.*getc\(.*putc\(.*putc\(.*FAILS/s);
});

test("a loop that moves a sector is folded into its first round and its last", async () => {
  const body = "for (let i = 0; i < 256; i++) yield* x.sleept(0 * i), yield* x.getprio(i);\n assert.fail();";
  expect(await reportOf(program(body, ASSERT))).toMatch(/\.\.\. 254 more rounds of that loop\n.*\n.*getprio\(255\)/);
});

test("a deadlock of 25 processes shows the last few waits, and names the first few processes", async () => {
  const report = await reportOf(crowd(25, "", "yield* x.receive();"));
  expect(report).toMatch(/p23 +p24\n.*4: receive\(\).*deadlock: .* p0 \(pid 5\).*and 14 more/s);
});

test("with too many processes for columns, each row names its own", async () => {
  const name = '"a process with a long name " + me';
  const report = await reportOf(crowd(20, "", "yield* x.sleept(1);", "assert.fail();", name));
  expect(report).toMatch(/ step {2}process\n/);
});

test.each([
  ["one long word", '"x".repeat(100_000)'],
  ["many lines", '"a line\\n".repeat(5000)'],
  ["wide characters", '"語".repeat(5000)'],
])("a message of %s leaves room for the table", async (_, message) => {
  const source = crowd(2, "let n = 0;", "n++;", `assert(n === 2, ${message});`);
  expect(await reportOf(source, "--preempt")).toMatch(/fatal switch.*writes n, 1.*FAILS.*more lines/s);
});

test("a failure that needs many interrupts shows the last of them", async () => {
  const body = `let turns = 0;
    yield* x.resume(yield* x.create(function* () { for (;;) { turns++; yield* x.sleept(1); } }, 30));
    for (let i = 0; i < 30; i++) yield* x.getpid();
    assert(turns < 20);
    yield* x.kill(5);`;
  expect(await reportOf(program(body, ASSERT))).toMatch(/It fails with 19 interrupts.*<<< the fatal.*FAILS/s);
});

test("many notes leave room for the report", async () => {
  const source = program(`${"idle();\n".repeat(30)} assert.fail();`, `${ASSERT} function* idle() {}`);
  expect(await reportOf(source)).toContain("FAILS");
  expect((await explore(source)).stderr).toMatch(/note: and 2\d more\n$/);
});

test("a name, a value, a line of source and a message never reach the terminal as escape sequences", async () => {
  const source = crowd(2, 'let s = "";', 's += "\x1b[2J\x9b";', "assert(s.length > 5, s);", '"\\x1b]0;" + me');
  expect(await reportOf(source, "--preempt")).not.toMatch(/[^\P{Cc}\n]/u);
});

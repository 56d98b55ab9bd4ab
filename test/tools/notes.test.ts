// Mistakes that would pass in silence, and right programs that must.

import { expect, test } from "vitest";
import { explore, folder, program, xinuwin } from "../helpers/command.ts";
import { KEY, openTerminal } from "../helpers/terminal.ts";

const TOP = 'function* worker(n = 0) { yield* x.printf("%d", n); }';
const run = (body, ...flags) =>
  xinuwin(["run", "p.ts", "--ticks", "20", ...flags], { cwd: folder({ "p.ts": program(body, TOP) }) });

test.each([
  ['yield* x.resume(yield* x.create(worker(1), 20, "w"));', "Pass the function itself"],
  ['yield* x.resume(yield* x.create(worker, "w", 20));', "create(body, priority, name"],
  ["worker(1);", "write yield* worker(...)"],
  ["({ worker })?.worker?.(1);", "write yield* worker(...)"],
  ["worker.call(null);", "write yield* worker(...)"],
  ["(function* () {})();", "write yield* before it"],
  ["const result = worker(1);", "write yield* worker(...)"],
  ["if (worker(1)) return;", "write yield* worker(...)"],
  ["[1, 2].forEach(function* (n) { yield* worker(n); });", "for...of"],
  ["[1, 2].forEach((n) => worker(n));", "for...of"],
  ["setTimeout(() => {}, 1);", "sleep(seconds)"],
  ["(async () => {})();", "function* for async"],
  ['yield* x.printf("%d and %d", 5);', "one for each %"],
  ["yield* x.wait({}.sem);", "the number that screate returns"],
  ['yield* x.write("hi", x.CONSOLE);', "The device comes first"],
  [
    'yield* x.settimer(yield* x.install({ name: "d", *timer() { yield* x.sleep(1); } }), 1); yield* x.sleept(5);',
    "must not block",
  ],
  ['yield* x.write(yield* x.install({ name: "d", *putC() {} }), "hi");', "write putc"],
  ['yield* x.open(x.CONSOLE, "nowhere");', "open failed"],
  ["if (false) yield* x.semcreate(1);", "the nearest name is screate"],
  ["yield* x.disable(); for (;;) yield* x.getpid();", "interrupts have been disabled"],
])("%s gets one note, with marks too, and nothing else changes", async (body, cure) => {
  for (const flags of body.includes("disable") ? [[]] : [[], ["--preempt"]]) {
    const { status, stdout, stderr } = await run(body, ...flags);
    expect(stderr).toMatch(/^xinuwin: note: [^\n]*p.ts:3: [^\n]*\n$/);
    expect(stderr).toContain(cure);
    expect([status, stdout.trim()]).toEqual([0, ""]);
  }
});

test.each([
  'const win = yield* x.open(x.CONSOLE, "0,0:9,9"); yield* x.close(win); yield* x.write(win, "a"); yield* x.close(win);',
  "const sem = yield* x.screate(0); yield* x.sdelete(sem); yield* x.wait(sem); yield* x.signal(sem);",
  "const pid = yield* x.create(worker); yield* x.kill(pid); yield* x.kill(pid); yield* x.send(pid, 1);",
  'for (let n = 0; n < 12; n++) yield* x.putc(yield* x.open(x.CONSOLE, "0,0:9,9"), "a");',
  "const later = [1, 2].map((n) => worker(n)); for (const each of later) yield* each;",
  "const call = worker(1); yield* x.sleept(1); yield* call;",
  "yield* (yield* x.control(yield* x.open(x.CPM, 0, { printer: yield* x.open(x.SERIAL) }), x.BIOS)).LISTSTAT();",
  "const pid = yield* x.create(function* () { const call = worker(); yield* x.sleep(1); yield* call; }, 30); yield* x.resume(pid); yield* x.kill(pid);",
  "function* ids() { yield 1; } const all = ids(); if (!all) all.next();",
  "function* count() { yield 1; } for (const n of count()); [...count()]; const [first] = count();",
  'yield* x.install({ name: "d", *puts() {}, *write() { yield* this.puts(); } });',
])("%s gets none", async (body) => expect(await run(body)).toMatchObject({ status: 0, stderr: "" }));

test("yield* in a callback advises for...of", async () => {
  expect((await run("[1].forEach((n) => { yield* worker(n); });")).stderr).toMatch(/p.ts:3: .*for\.\.\.of/);
});

test("a line gets one note, and a run 100", async () => {
  expect((await run("for (let n = 0; n < 9; n++) worker(n);")).stderr.match(/note/g)).toHaveLength(1);
  expect((await run("worker();\n".repeat(101))).stderr.match(/note/g)).toHaveLength(100);
});

test("explore gives them too", async () => {
  const { status, stderr } = await explore(program("worker();", TOP));
  expect([status, stderr]).toEqual([0, expect.stringMatching(/^xinuwin: note: .*p.ts:3: .*\n$/)]);
});

test("live, a note is in the status line, in the inspector, and at the end on standard error", async () => {
  const cwd = folder({ "p.ts": program("worker(); yield* x.getc(x.CONSOLE);", TOP) });
  const terminal = openTerminal(["run", "p.ts"], { cwd });
  await terminal.until(() => terminal.lines()[23]).toContain("Note: p.ts:3: worker() makes a generator");
  terminal.send(KEY.F12);
  await terminal.see(/m hides this.*write yield\*\s+worker/s);
  expect(await terminal.quit()).toBe(0);
  expect(terminal.text()).toContain("xinuwin: note: main");
});

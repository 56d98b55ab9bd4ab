// `--preempt` outside the explorer: running, recording, stepping, tracing and grading.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { EXPLORE, folder, program, xinuwin } from "../helpers/command.ts";
import { openTerminal } from "../helpers/terminal.ts";

const counting = (times) => `import { create, printf, resume, screate, signal, wait } from "xinuwin";
let count = 0;
function* add(done: number) {
  for (let turn = 0; turn < ${times}; turn++) count++;
  yield* signal(done);
}
export default function* main() {
  const done = yield* screate(0);
  for (const name of ["one", "two"]) yield* resume(yield* create(add, 10, name, done));
  for (const _ of "12") yield* wait(done);
  yield* printf("%d", count);
  if (count < 2) throw new Error("one was lost");
}`;

test("the machine's own clock loses updates with it and none without, and a recording does the same again", async () => {
  const cwd = folder({ "p.ts": counting(20_000) });
  expect((await xinuwin(["run", "p.ts"], { cwd })).lines[0]).toBe("40000");
  const first = await xinuwin(["run", "p.ts", "--preempt", "--record", "r.rec"], { cwd });
  expect(Number(first.lines[0])).toSatisfy((count) => count > 0 && count < 40_000);
  expect(await xinuwin(["replay", "r.rec"], { cwd })).toEqual(first);
});

test("a spin loop is stuck without it, with advice that is not on the screen, and ends with it", async () => {
  const body =
    "let isSet = false; yield* x.ready(yield* x.create(function* () { isSet = true; })); while (!isSet); yield* x.printf('out');";
  const cwd = folder({ "p.ts": program(body) });
  const stuck = await xinuwin(["run", "p.ts"], { cwd });
  expect([stuck.status, stuck.stderr.includes("--preempt"), stuck.stdout.includes("--preempt")]).toEqual([
    1,
    true,
    false,
  ]);
  expect(await xinuwin(["run", "p.ts", "--preempt"], { cwd })).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/^out/),
  });
});

test("a trace has the accesses", async () => {
  const cwd = folder({ "p.ts": counting(1) });
  await xinuwin(["run", "p.ts", "--preempt", "--trace", "t.json"], { cwd });
  const writes = JSON.parse(readFileSync(join(cwd, "t.json"), "utf8")).traceEvents.filter(
    ({ name }) => name === "writes",
  );
  expect(writes.map(({ args }) => args.args)).toEqual(["count, 1", "count, 2"]);
});

test("an access has the user's name for a variable that hides another, and a name's own digits stay", async () => {
  const top = "const account = { sum2: 0 }, account1 = { sum2: 0 }; function pay(account) { account.sum2++; }";
  const cwd = folder({ "p.ts": program("pay(account); account1.sum2++;", top) });
  await xinuwin(["run", "p.ts", "--preempt", "--trace", "t.json"], { cwd });
  const { traceEvents } = JSON.parse(readFileSync(join(cwd, "t.json"), "utf8"));
  const written = traceEvents.filter(({ name }) => name === "writes").map(({ args }) => args.args);
  expect(written).toEqual(["account.sum2, 1", "account1.sum2, 1"]);
});

test("the run of a warning is recorded with it, and the inspector steps back through the accesses", async () => {
  const cwd = folder({ "p.ts": counting(1) });
  expect((await xinuwin([...EXPLORE, "--record", "r.rec"], { cwd })).status).toBe(0);
  const terminal = openTerminal(["replay", "r.rec"], { cwd });
  await terminal.see("one was lost");
  for (let step = 0; step < 30 && !terminal.text().includes("one: writes count, 1"); step++) {
    const before = terminal.text();
    terminal.send("C");
    await terminal.until(terminal.text).not.toBe(before);
  }
  await terminal.see("one: writes count, 1");
  expect(await terminal.quit()).toBe(1);
});

test("a lab's check can ask for it", async () => {
  const checks = `import * as x from "xinuwin";
    function* run({ add, total }) {
      yield* x.waitjob(yield* x.startjob(function* () { for (const _ of "12") yield* x.ready(yield* x.create(add)); }, "both"));
      if (total() !== 2) throw new Error("one was lost");
    }
    export default { title: "Count", checks: { plain: { run, schedules: 500 }, marked: { run, schedules: 500, preempt: true } } };`;
  const solution = (add) =>
    `let n = 0, isHeld = [false]; export const total = () => n; export function* add() { ${add} }`;
  const lab = { "count/checks.ts": checks, "count/handout.md": "", "count/starter.ts": "" };
  const check = (add) => xinuwin(["lab", "check", "./count"], { cwd: folder({ ...lab, "count.ts": solution(add) }) });
  expect((await check("n++;")).stdout).toMatch(/reads n, 0.*Score: 1 of 2/s);
  expect((await check("while (isHeld.splice(0, 1, true)[0]); n++; isHeld[0] = false;")).stdout).toContain(
    "Score: 2 of 2",
  );
});

test("a call without yield* is still named with its line, under another name and beside marks", async () => {
  const cwd = folder({
    "p.ts": program("pause(count++);\ncount++;\nyield* x.getpid();", "const pause = x.sleept; let count = 0;"),
  });
  for (const flags of [[], ["--preempt"]])
    expect((await xinuwin(["run", "p.ts", ...flags], { cwd })).stderr).toMatch(
      /at p.ts:3: sleept\(\) does nothing without yield/,
    );
});

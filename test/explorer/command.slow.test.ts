import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { EXPLORE, expectRefusal, explore, folder, program, ROOT, spawned, xinuwin } from "../helpers/command.ts";
import { openTerminal } from "../helpers/terminal.ts";

const RACES = join(ROOT, "test/fixtures/races");
const race = (name) => readFileSync(join(RACES, `${name}.ts`), "utf8");
const mended = (name) => race(name).replace("MENDED = false", "MENDED = true");
/** For a program that leaves something in `globalThis`. */
const exploreApart = (source, ...flags) => spawned([...EXPLORE, ...flags], { cwd: folder({ "p.ts": source }) });

const FINDINGS = {
  "exact-points": [2, "broken invariant: the two never meet"],
  "lost-update": [1, "AssertionError: 1 == 2"],
  "lost-wakeup": [1, "consumer (pid 5) at p.ts:10 waits for a resume"],
  lwputc: [1, "broken invariant: no character crosses"],
  philosophers: [4, "sage4 (pid 9) at p.ts:11 waits for semaphore fork0"],
  "two-stage": [4, "reader (pid 9) at p.ts:24: AssertionError"],
};

test.each(readdirSync(RACES).map((file) => file.replace(".ts", "")))(
  "%s passes a plain run, is found and shrunk, and is not accused once mended",
  async (name) => {
    const [interrupts, verdict] = FINDINGS[name];
    expect((await xinuwin(["run", join(RACES, `${name}.ts`)])).status).toBe(0);
    const found = await explore(race(name), "--schedules", "5000");
    expect(found.stdout).toContain(`It fails with ${interrupts} interrupt`);
    expect(found.stdout).toContain(verdict);
    expect(found.status).toBe(1);
    const clean = await explore(mended(name), "--schedules", "1500");
    expect(clean.stdout).toMatch(/^No failure found in [\d,]+ schedules\. (It is proved|The search did not finish)/);
    expect(clean.stdout).not.toMatch(/correct/i);
    expect(clean.status).toBe(0);
  },
);

test("a failure is a table with a column for each process, the source lines, and the fatal switch", async () => {
  expect((await explore(race("lost-wakeup"))).stdout).toMatchInlineSnapshot(`
    "Found after 3 schedules. It fails with 1 interrupt:

     step  main                     consumer                 producer
           ... 2 more
       28  19: create(producer, 10, "producer")
       29  19: resume(6)
       31                           8: getpid()
           >>> tick stops consumer at line 10; producer runs  <<< the fatal switch
       32                                                    16: resume(5) fails
       34                           10: suspend(5)

      p.ts:8   const self = yield* getpid();
      p.ts:10  if (!isReady) yield* suspend(self);
      p.ts:16  yield* resume(pid);
      p.ts:19  yield* resume(yield* create(producer, 10));

    deadlock: all these are blocked, and nothing is left to wake them
      consumer (pid 5) at p.ts:10 waits for a resume

    Add --record FILE to save it.
    "
  `);
});

test("--bound keeps the search below a race, and the report says where it stopped", async () => {
  const { status, lines } = await explore(race("exact-points"), "--bound", "1");
  expect(lines).toEqual([
    expect.stringMatching(/^No failure found in \d+ schedules\. The search did not finish\.$/),
    "It tried all ways to force up to 1 interrupt at kernel calls.",
    "Nothing is known of the rest.",
    expect.stringMatching(/^With --preempt: no failure in \d+ schedules either, but those are not all/),
    "",
    expect.stringContaining("--bound"),
  ]);
  expect(status).toBe(0);
});

test("--seconds ends a search that has no end, and a sample is called one", async () => {
  const cwd = folder({ "p.ts": mended("exact-points") });
  const { status, stdout } = await xinuwin(["explore", "p.ts", "--seconds", "0.2", "--bound", "40"], { cwd });
  expect([status, stdout.includes("That is every schedule:")]).toEqual([0, false]);
  expect((await explore(mended("exact-points"), "--schedules", "1100", "--bound", "40")).stdout).toMatch(
    /only a sample, with \d+ random schedules/,
  );
});

test("the same seed gives the same search, and another seed another", async () => {
  const flags = ["--bound", "9", "--schedules", "50000"];
  const search = async (seed) => (await explore(race("philosophers"), "--seed", seed, ...flags)).stdout;
  const [first, again, other] = [await search("7"), await search("7"), await search("8")];
  expect(again).toBe(first);
  expect(other).not.toBe(first);
});

test("a program that never ends is cut, and the report says where", async () => {
  const endless = program("for (let turn = 0; turn >= 0; turn++) yield* x.sleep(1);");
  expect((await explore(endless, "--schedules", "20")).stdout).toContain("had not ended after 2,000 steps");
  expect((await explore(endless, "--schedules", "20", "--steps", "300")).stdout).toContain(
    "had not ended after 300 steps",
  );
});

test("module variables start fresh in every run, in imported files too", async () => {
  const cwd = folder({
    "count.ts": "export const runs = { count: 0 };",
    "p.ts": program(
      `if (++runs.count + ++own > 2) throw new Error("stale");
       for (let n = 0; n < 2; n++) yield* x.resume(yield* x.create(x.getpid));`,
      'import { runs } from "./count.ts"; let own = 0;',
    ),
  });
  expect((await xinuwin(EXPLORE, { cwd })).lines[0]).toMatch(/^No failure found in ([2-9]|\d\d+) schedules/);
});

test.each([
  ["yield* x.sleept(Math.random() < 2 ? 1 : 2);", /does not repeat itself: it uses Math.random at p.ts:3/],
  [
    "globalThis.runs = (globalThis.runs ?? 0) + 1; yield* x.sleept(globalThis.runs);",
    /does not repeat itself: one schedule/,
  ],
])("a program that does not repeat itself is reported as such: %s", (body, cause) => {
  expectRefusal(exploreApart(program(body)), cause);
});

test("a loop with no kernel call that only one schedule reaches is a failure, not a hang", async () => {
  const body = `let isBusy = false;
    function* first() { isBusy = true; yield* x.getpid(); isBusy = false; }
    function* second() { yield* x.getpid(); while (isBusy); }
    for (const each of [first, second]) yield* x.resume(yield* x.create(each, 10));`;
  const { status, stdout } = await explore(program(body));
  expect(stdout).toMatch(/It fails with 1 interrupt.*second \(pid 6\).*ran for too long.*--preempt lets/s);
  expect(status).toBe(1);
});

test("a scripted key is tried at each call", async () => {
  const body = `yield* x.control(x.CONSOLE, x.TCMODER);
    const before = yield* x.control(x.CONSOLE, x.TCICHARS);
    if (before !== (yield* x.control(x.CONSOLE, x.TCICHARS))) throw new Error("it changed");`;
  expect((await explore(program(body))).status).toBe(0);
  expect((await explore(program(body), "--keys", "k")).stdout).toContain(
    '>>> key "k" stops main at line 5  <<< the fatal',
  );
});

test("a search that ends at a key which nobody types says so, whether or not some were typed", async () => {
  const source = program(
    "yield* x.control(x.CONSOLE, x.TCMODER); yield* x.read(x.CONSOLE, 1); yield* x.getc(x.CONSOLE);",
  );
  const advice = "a key that --keys does not type";
  expect((await explore(source)).stdout).toContain(advice);
  expect((await explore(source, "--keys", "k")).stdout).toContain(advice);
  expect((await explore(program("yield* x.getc(x.CONSOLE);"), "--keys", "k<Enter>")).stdout).not.toContain(advice);
});

test("a recorded failure replays, and opens in the inspector, ready to step backwards", async () => {
  const cwd = folder({ "p.ts": race("lost-update") });
  expect((await xinuwin([...EXPLORE, "--record", "r.rec"], { cwd })).stdout).toContain("xinuwin replay r.rec");
  expect(await xinuwin(["replay", "r.rec"], { cwd })).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("1 == 2"),
  });
  const terminal = openTerminal(["replay", "r.rec"], { cwd });
  await terminal.see("1 == 2");
  terminal.send("1CCCCC");
  await terminal.see(/alice +ready.*p\.ts:12/);
  expect(await terminal.quit()).toBe(1);
});

test("progress is one line on a terminal, and is gone at the end", async () => {
  const terminal = openTerminal(["explore", "p.ts", "--seconds", "1", "--bound", "40"], {
    cwd: folder({ "p.ts": mended("exact-points") }),
  });
  expect(await terminal.exit).toBe(0);
  expect(terminal.output).toMatch(/\r[\d,]+ schedules? tried/);
  expect(terminal.lines()[0]).toMatch(/^No failure found/);
});

test.each([
  [["--seconds", "0"], /above 0/],
  [["--bound", "-1"], /whole number/],
  [["--keys", "<Nope>"], /there is no key/],
])("%j is refused", async (flags, cause) => expectRefusal(await explore(race("lost-update"), ...flags), cause));

test("a run that is slow, but keeps making calls, is not taken for an endless loop", () => {
  const pause = "if (globalThis.isSlow) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 25);";
  const slow = program(
    `for (let n = 0; n < 90; n++) { ${pause} yield* x.getpid(); }`,
    "globalThis.isSlow = (globalThis.loads = (globalThis.loads ?? 0) + 1) < 4;",
  );
  expect(exploreApart(slow, "--schedules", "1").stdout).toContain("No failure found");
});

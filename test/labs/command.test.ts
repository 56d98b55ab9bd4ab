import { execFileSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { CLI, expectRefusal, folder, ROOT, xinuwin } from "../helpers/command.ts";
import { grade, solutionOf } from "../helpers/labs.ts";

const NAMES = ["cipher", "pipe", "printer", "reopen", "cooked", "goto", "background", "missing"];

test("the labs are listed in order, and each starter type-checks where it is written", async () => {
  const cwd = folder();
  const listed = (await xinuwin(["lab"])).lines.slice(0, 8);
  expect(listed.map((line) => line.trim().split(/ +/, 2).join(" "))).toEqual(
    NAMES.map((name, index) => `${index + 1} ${name}`),
  );
  for (const name of NAMES) {
    expect((await xinuwin(["lab", "start", name], { cwd })).status).toBe(0);
    expect(readFileSync(join(cwd, `${name}.md`), "utf8").split("\n").length).toBeLessThan(50);
  }
  expect(String(execFileSync(join(ROOT, "node_modules/.bin/tsc"), { cwd }))).toBe("");
});

test("the list lines up, though some numbers have two digits", async () => {
  const { lines } = await xinuwin(["lab"]);
  expect([lines[8].slice(0, 17), lines[9].slice(0, 17)]).toEqual([" 9  polled      a", "10  uart        a"]);
});

test("start never writes over work", async () => {
  const cwd = folder({ "pipe.ts": "mine" });
  expectRefusal(await xinuwin(["lab", "start", "2"], { cwd }), "pipe.ts is there already");
  expect([readFileSync(join(cwd, "pipe.ts"), "utf8"), existsSync(join(cwd, "pipe.md"))]).toEqual(["mine", false]);
});

test.each([
  [["start", "nope"], "there is no lab nope; the labs are cipher"],
  [["check"], "no lab has been started"],
  [["check", "pipe"], "xinuwin lab start pipe"],
  [["grade"], "lab takes list, start or check"],
])("lab %j is refused", async (args, cause) =>
  expectRefusal(await xinuwin(["lab", ...args], { cwd: folder() }), cause),
);

test("a failed check says what was expected, and its recording replays", async () => {
  const { tests, score, cwd } = await grade("cipher", solutionOf("cipher").replace("+ 13", "+ 12"));
  expect(tests[1]).toEqual({
    name: "cipher: getc turns what it reads",
    score: 0,
    max_score: 1,
    status: "failed",
    output: expect.stringMatching(
      /should be "Hello!", and is "Gdkkn!"\nTo see it: xinuwin replay recordings\/cipher-2.rec$/,
    ),
  });
  expect(score).toBe(2);
  const replayed = await xinuwin(["replay", "recordings/cipher-2.rec"], { cwd });
  expect(replayed).toMatchObject({ status: 1, stderr: expect.stringContaining('is "Gdkkn!"') });
});

test("grading twice gives the same results, to the letter", async () => {
  const source = solutionOf("background").replace("if (state.isRunning) return;", "");
  expect((await grade("background", source)).tests).toEqual((await grade("background", source)).tests);
});

test.each([
  ["throws", 'throw new Error("oops")', "Error: oops"],
  ["spins", "for (;;);", "ran for too long"],
  ["makes calls for ever", "for (;;) yield* putc(999, 0);", "had not ended after 20,000 steps"],
  ["exits", "process.exit(0)", "called process.exit"],
  [
    "kills its own check",
    'yield* require("xinuwin").kill(yield* require("xinuwin").getpid())',
    "killed before it was done",
  ],
  [
    "eats the heap",
    "for (const all = []; ; ) { all.push(Array(1e6).fill(0.5)); yield* putc(999, 0); }",
    "out of memory",
  ],
  [
    "eats buffers",
    "for (const all = []; ; ) { all.push(Buffer.alloc(1e7, 1)); yield* putc(999, 0); }",
    "out of memory",
  ],
])("a submission that %s in getc fails those checks, and the grader goes on", async (_, code, cause) => {
  const source = solutionOf("cipher").replace("*getc({ state }) {", `$& if (state.below !== 999) { ${code} }`);
  const { tests, status } = await grade("cipher", source);
  expect(tests.map((each) => each.status)).toEqual(["passed", "failed", "failed", "passed"]);
  expect(tests[1].output).toContain(cause);
  expect(status).toBe(1);
});

test.each([
  ["export const = ;", "cipher.ts:1: syntax error"],
  ["", "should be"],
])("a file that is %j scores nothing", async (source, cause) => {
  const { tests, score } = await grade("cipher", source);
  expect([tests.length, score]).toEqual([4, 0]);
  expect(tests[0].output).toContain(cause);
});

test("Gradescope gets results even if nothing was handed in", async () => {
  const cwd = folder();
  expect((await xinuwin(["lab", "check", "pipe", "--json", "r.json"], { cwd })).status).toBe(1);
  const { tests, score } = JSON.parse(readFileSync(join(cwd, "r.json"), "utf8"));
  expect([tests.length, score]).toEqual([5, 0]);
  expect(tests[0].output).toContain("cannot read pipe.ts");
});

test("the run_autograder that we ship grades a submission where Gradescope puts it", () => {
  const root = folder({
    run_autograder: readFileSync(join(ROOT, "examples/grading/run_autograder")),
    "submission/pipe.ts": readFileSync(join(ROOT, "labs/2-pipe/starter.ts")),
    "results/.keep": "",
  });
  const script = `xinuwin() { "${process.execPath}" "${CLI}" "$@"; }; export -f xinuwin; bash "$0"`;
  execFileSync("bash", ["-c", script, join(root, "run_autograder")]);
  expect(JSON.parse(readFileSync(join(root, "results/results.json"), "utf8")).tests).toHaveLength(5);
});

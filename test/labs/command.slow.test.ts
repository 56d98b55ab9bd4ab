import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { describe, expect, test } from "vitest";
import { CLI, expectRefusal, folder, ROOT, xinuwin } from "../helpers/command.ts";
import { grade, solutionOf, verdictOf } from "../helpers/labs.ts";
import { openTerminal } from "../helpers/terminal.ts";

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
  [["hint", "pipe"], "xinuwin lab start pipe"],
  [["check", "--csv", "g.csv"], "--csv needs --class"],
  [["check", "--class", "nowhere"], "cannot read nowhere"],
  [["check", "--class", "."], "has no submissions"],
  [["check", "--class", ".", "--json", "r.json"], "not with --json"],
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
  expect(score).toBe(3);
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
  const source = solutionOf("cipher").replace("*getc({ state }) {", `$& if (state.turned === 2) { ${code} }`);
  const { tests, status } = await grade("cipher", source);
  expect(tests.map((each) => each.status)).toEqual([
    "passed",
    "failed",
    "failed",
    "passed",
    "passed",
    "passed",
    "passed",
  ]);
  expect(tests[1].output).toContain(cause);
  expect(status).toBe(1);
});

test.each([
  ["export const = ;", "cipher.ts:1: syntax error"],
  ["", "should be"],
])("a file that is %j scores nothing", async (source, cause) => {
  const { tests, score } = await grade("cipher", source);
  expect([tests.length, score]).toEqual([7, 0]);
  expect(tests[0].output).toContain(cause);
});

test("Gradescope gets results even if nothing was handed in", async () => {
  const cwd = folder();
  expect((await xinuwin(["lab", "check", "pipe", "--json", "r.json"], { cwd })).status).toBe(1);
  const { tests, score } = JSON.parse(readFileSync(join(cwd, "r.json"), "utf8"));
  expect([tests.length, score]).toEqual([11, 0]);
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
  expect(JSON.parse(readFileSync(join(root, "results/results.json"), "utf8")).tests).toHaveLength(11);
});

test("the results are whole while a check is still running", async () => {
  const slow = solutionOf("cipher").replace("*getc({ state }) {", "$& for (;;);");
  const cwd = folder({ "cipher.ts": slow });
  const child = spawn(process.execPath, [CLI, "lab", "check", "--json", "r.json"], { cwd });
  for await (const line of createInterface({ input: child.stdout })) if (line.includes("pass")) break;
  child.kill("SIGKILL");
  await once(child, "exit");
  const { tests, score } = JSON.parse(readFileSync(join(cwd, "r.json"), "utf8"));
  expect([score, tests.length, tests[6].status]).toEqual([1, 7, "failed"]);
  expect(tests[6].output).toContain("stopped before");
});

describe("hints", () => {
  const hint = (source) => xinuwin(["lab", "hint"], { cwd: folder({ "cipher.ts": source }) });
  const wrong = solutionOf("cipher").replace(
    "return turn(state, yield* getc(state.below));",
    "return yield* getc(state.below);",
  );

  test("are for the first check that fails", async () => {
    const { stdout, status } = await hint(wrong);
    expect(stdout).toMatch(/^cipher.ts first fails this check: getc turns.*"Uryyb!".*Hint 1 of 2: .*Hint 2 of 2: /s);
    expect(status).toBe(0);
  });

  test("are not given for a file that cannot run, or that is right", async () => {
    expect((await hint("export const = ;")).stdout).toMatch(/^No check can run.*syntax error[^\n]*\n$/s);
    expect((await hint(solutionOf("cipher"))).stdout).toContain("Every check passes");
  });

  test("come one at a time on a terminal", async () => {
    const terminal = openTerminal(["lab", "hint"], { cwd: folder({ "cipher.ts": wrong }) });
    await terminal.see("a stronger hint");
    expect(terminal.text()).not.toContain("Hint 2");
    terminal.send("\r");
    expect(await terminal.exit).toBe(0);
    expect(terminal.text()).toContain("Hint 2 of 2");
  });
});

describe("a failure leads to its cause", () => {
  const wakesOne = solutionOf("pipe").replace(/sdelete\(/g, "signal(");

  test("the table has the order that went wrong, the student's calls, and no word of interrupts", async () => {
    const { output } = verdictOf("pipe", wakesOne, /every reader/);
    expect(output).toMatch(/checks.ts:\d+: close\(15\)\n +\d+ +\d+: signal\(room\)\n/);
    expect(output).toMatch(/ pipe.ts:\d+ .*\n +checks.ts:\d+ /);
    expect(output).not.toMatch(/interrupt|chprio/);
  });

  test("the check is blamed for what it finds, and an entry that is missing is named", () => {
    const starter = readFileSync(join(ROOT, "labs/1-cipher/starter.ts"), "utf8");
    expect(verdictOf("cipher", starter, /only letters/).output).toMatch(/at checks.ts:\d+: Error: what reached/);
    expect(verdictOf("cipher", starter, /getc turns/).output).toContain("Give its driver getc or read");
  });

  test("the recording opens at the student's last line, on their device, with the whole message", async () => {
    const { cwd } = await grade("pipe", wakesOne);
    const terminal = openTerminal(["replay", "recordings/pipe-8.rec"], { cwd });
    await terminal.see(
      /pipe0, device 15.*waiting: reader2, reader3.*Your last line, pipe.ts:\d+: .*ring.length === 0/s,
    );
    expect(terminal.text().replace(/\s+/g, " ")).toContain('should be [-1,-1,-1], and is [-1,"waiting","waiting"]');
    terminal.send("m");
    await terminal.until(terminal.text).not.toContain("Your last line");
    await terminal.quit();
  });
});

test("what passes lab 5 erases at a real Backspace key", async () => {
  const starter = readFileSync(join(ROOT, "labs/5-cooked/starter.ts"), "utf8");
  const main = `import { CONSOLE, control, TCMODER } from "xinuwin"; const LF = 10; ${starter.slice(starter.indexOf("export default"))}`;
  const terminal = openTerminal(["run", "cooked.ts"], { cwd: folder({ "cooked.ts": solutionOf("cooked") + main }) });
  await terminal.see("say>");
  terminal.send("ab\tc\x7f\x7f\x7fX");
  await terminal.see(/say> aX\n/);
  await terminal.quit();
});

import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { expectRefusal, folder, program, ROOT, spawned, xinuwin } from "../helpers/command.ts";
import { heightOf, scaleOf, windowOf } from "../helpers/letters.ts";

const run = (source, ...flags) => xinuwin(["run", "p.ts", "--headless", ...flags], { cwd: folder({ "p.ts": source }) });
const utf16 = (text) => Buffer.from(`\ufeff${text}`, "utf16le");

test("without a terminal the desktop prints one plain screen and ends", async () => {
  const { status, lines, stdout } = spawned([]);
  expect([status, lines.length]).toEqual([0, 25]);
  for (const title of [
    "F1 clock",
    "F2 pH meter",
    "simulated",
    "F3 banner",
    "F4 producer",
    "F5 consumer",
    "F10 console",
  ])
    expect(stdout).toContain(title);
  expect(heightOf(windowOf(lines, "banner"), "Xinu")).toBeGreaterThan(3);
  expect(stdout).not.toContain("\x1b");
  expect((await xinuwin(["--ascii"])).stdout).toMatch(/^[ -~\n]+$/);
});

test("the guard demo shows the SYSERR and says why", async () => {
  const { stdout, lines } = await xinuwin(["guard", "--ticks", "600", "--size", "120x40"]);
  expect(stdout.replace(/[║\s▀▄█]+/g, " ")).toMatch(
    /seq is 1.*queued 64.*seq 3.*returns SYSERR: window 2 was closed during the wait/,
  );
  expect(scaleOf(lines, "SYSERR")).toBe(1);
});

test("every philosopher eats", async () => {
  expect((await xinuwin(["philosophers", "--ticks", "6000"])).stdout.match(/ate [1-9]/g)).toHaveLength(5);
});

describe("headless", () => {
  const counter = program('for (let n = 1; ; n++) { yield* x.sleep(1); yield* x.printf("%d ", n); }');

  test("runs on virtual time until all is finished", async () => {
    const result = await run(program('yield* x.sleep(86400); yield* x.printf("a day");'));
    expect([result.status, result.lines[0], result.lines.length, result.stderr]).toEqual([0, "a day", 25, ""]);
  });

  test("--ticks and --size", async () => {
    const { lines } = await run(counter, "--ticks", "300", "--size", "100x30");
    expect([lines[0], lines.length]).toEqual(["1 2 3", 30]);
  });

  test("--ticks stops a program that never waits", async () => {
    expect((await run(program("for (;;) yield* x.getpid();"), "--ticks", "5")).status).toBe(0);
  });

  test("an endless program ends when only the pipe made it headless", () => {
    const { status, stderr } = spawned(["run", "p.ts"], { cwd: folder({ "p.ts": counter }) });
    expect([status, stderr]).toEqual([0, expect.stringContaining("stopped after 1000 ticks")]);
  });

  test("--keys", async () => {
    const echo = program(
      'const w = yield* x.open(0, "0,1:30,2"); yield* x.printf("[%s] at %d", yield* x.read(w, 4), yield* x.uptime());',
    );
    expect((await run(echo, "--keys", "<F1>h<lt><Wait 7>i<enter>")).lines.slice(0, 2)).toEqual(["[h<i", "h<i"]);
    expect((await run(echo, "--keys", "<F1>1<2<Wait 7>3")).lines[1]).toBe("1<23");
    expectRefusal(await run(echo, "--keys", "<F99>"), /no key "<F99>"/);
  });

  test("console.log goes to the machine's console", async () => {
    expect(
      (await run(program('console.log("sum", 1 + 1); yield* x.getpid();', 'console.log("top");'))).lines.slice(0, 2),
    ).toEqual(["top", "sum 2"]);
  });
});

describe("source files", () => {
  const source = program(
    "yield* x.printf(word + `\n` + data.n);",
    'import { word } from "./lib/my helper.js"; import data from "./d.json";',
  );
  const helper = 'export const word: string = "né";\n';
  test.each([
    ["plain", (text) => text],
    ["with a BOM and CRLF", (text) => `\ufeff${text.replaceAll("\n", "\r\n")}`],
    ["as UTF-16", utf16],
    ["as big-endian UTF-16", (text) => utf16(text).swap16()],
    ["as Windows-1252", (text) => Buffer.from(text, "latin1")],
  ])("%s", async (_, save) => {
    const dir = folder({
      "my dir/p #1.ts": save(source),
      "my dir/lib/my helper.ts": save(helper),
      "my dir/d.json": save('{"n": 4}'),
    });
    expect((await xinuwin(["run", join(dir, "my dir/p #1.ts")])).lines.slice(0, 2)).toEqual(["né", "4"]);
  });

  test("JavaScript, as a module or as CommonJS", async () => {
    const cwd = folder({
      "a.js": program('yield* x.printf("a");'),
      "b.js": 'module.exports = function* () { yield* require("xinuwin").printf("b"); };',
    });
    const shown = async (file) => (await xinuwin(["run", file], { cwd })).lines[0];
    expect([await shown("a.js"), await shown("b.js")]).toEqual(["a", "b"]);
  });

  test.each([
    ["a syntax error", program("let = = 1;"), /p\.ts:3: syntax error/],
    ["no default export", "export const a = 1;", /p\.ts has no default export/],
    ["an empty file", "", /no default export/],
    ["a default export that is not a function", "export default 5;", /not a function/],
    ["a missing helper", program("y();", 'import { y } from "./gone";'), /imports \.\/gone/],
    ["a missing package", program("y();", 'import { y } from "left-out";'), /package left-out/],
  ])("%s is refused", async (_, text, cause) => expectRefusal(await run(text), cause));

  test.each([
    [["run", "nothing.ts"], /nothing\.ts: no such file/],
    [["run", "."], /folder/],
    [["run"], /missing required argument/],
    [["run", "p.ts", "--ticks", "-1"], /--ticks/],
    [["run", "p.ts", "--size", "big"], /80x25/],
    [["--wat"], /unknown option/],
    [["rnu"], /no command or demo rnu/],
  ])("%j is refused", async (args, cause) =>
    expectRefusal(await xinuwin(args, { cwd: folder({ "p.ts": program("") }) }), cause),
  );
});

describe("mistakes are named, and exit with 1", () => {
  test.each([
    [
      "no yield*",
      program("yield* x.getpid();\nx.sleep(1);"),
      /main \(pid 4\) at p\.ts:4: sleep\(\) does nothing without yield\*/,
    ],
    [
      "no yield* in an endless loop",
      program("for (;;) { x.printf('a');\n yield* x.sleep(1); }"),
      /p\.ts:3: printf\(\) does nothing/,
    ],
    ["yield", program("yield x.sleep(1);"), /main .* at p\.ts:3: yield needs a star/],
    ["await", program("await x.sleep(1);"), /p\.ts:3: await .* write yield\*/],
    [
      "async",
      program("await x.sleep(1);").replace("function*", "async function"),
      /main .* at p\.ts:3: .*async, not a generator/,
    ],
    [
      "an async generator",
      program("await x.sleep(1);").replace("function*", "async function*"),
      /main .* at p\.ts:2: .*async/,
    ],
    [
      "a plain main",
      program("").replace("function*", "function"),
      /main .* at p\.ts:2: the body of main is not a generator/,
    ],
    [
      "yield* in a plain function",
      program("yield* x.sleep(1);").replace("function*", "function"),
      /p\.ts:3: .*not a generator/,
    ],
    [
      "a plain child",
      program("yield* x.resume(yield* x.create(() => {}, 20, 'kid'));"),
      /kid .* at p\.ts:3: .*not a generator/,
    ],
    ["an exception", program("yield* x.sleep(1);\nnull.foo;"), /main .* at p\.ts:4: TypeError/],
    ["an exception outside main", `\nthrow new Error("early");\n${program("")}`, /p\.ts:2: Error: early/],
    [
      "a loop",
      program("yield* x.getpid();\nfor (;;) {}"),
      /main .* at p\.ts:3: ran for too long without a kernel call/,
    ],
    ["a loop outside main", `for (;;) {}\n${program("")}`, /p\.ts: a loop outside any process/],
    [
      "a loop in a driver",
      program("yield* x.getc(yield* x.install({ name: 'd', *getc() { for (;;) {} } }));"),
      /main .*ran for too long/,
    ],
    [
      "a deadlock",
      program(
        "const s = yield* x.screate(0, 'fork');\nyield* x.resume(yield* x.create(function* kid() { yield* x.receive(); }));\nyield* x.wait(s);",
      ),
      /deadlock.*\n {2}main \(pid 4\) at p\.ts:5 waits for semaphore fork\n {2}kid \(pid 5\) at p\.ts:4 waits for a message/,
    ],
  ])("%s", async (_, source, message) => {
    const { status, stderr } = await run(source);
    expect(stderr).toMatch(message);
    expect(stderr).not.toMatch(/\n\s+at /);
    expect(status).toBe(1);
  });

  test("the others run on after a loop has been stopped", async () => {
    const source = program("yield* x.resume(yield* x.create(function* () { for (;;) {} })); yield* x.printf('alive');");
    expect((await run(source)).stdout).toContain("alive");
  });

  test("waiting for a key, or for a process that waits for one, is not a deadlock", async () => {
    const source = program("yield* x.resume(yield* x.create(() => x.getc(0))); yield* x.receive();");
    expect(await run(source)).toMatchObject({ status: 0, stderr: "" });
  });
});

describe("xinuwin new", () => {
  test("writes a program that runs and type-checks, far from any node_modules", async () => {
    const cwd = folder();
    expect(spawned(["new", "my driver"], { cwd }).stdout).toContain("xinuwin run 'my driver/main.ts'");
    const { status, stdout, lines } = await xinuwin(
      ["run", "my driver/main.ts", "--headless", "--keys", "quiet<Enter>"],
      {
        cwd,
      },
    );
    expect([status, stdout, scaleOf(lines, "Go!")]).toEqual([0, expect.stringContaining("QUIET"), 1]);

    const check = () => String(spawnSync(join(ROOT, "node_modules/.bin/tsc"), ["-p", "my driver"], { cwd }).stdout);
    expect(check()).toBe("");
    writeFileSync(join(cwd, "my driver/wrong.ts"), program('yield* x.sleep("1");'));
    expect(check()).toMatch(/wrong\.ts.*not assignable/);
  });

  test("never writes over a file", async () => {
    const cwd = folder({ "shout.ts": "mine" });
    expectRefusal(await xinuwin(["new", "."], { cwd }), /shout\.ts is there already/);
    expect([readdirSync(cwd), readFileSync(join(cwd, "shout.ts"), "utf8")]).toEqual([["shout.ts"], "mine"]);
  });
});

test.each([
  ["null", 'read returned ""'],
  ["pipe", "came through: longer than the pipe is"],
])("examples/%s.ts runs", async (name, shown) => {
  expect(await xinuwin(["run", join(ROOT, `examples/${name}.ts`)])).toMatchObject({
    status: 0,
    stdout: expect.stringContaining(shown),
  });
});

test.each(["clock", "meter", "prodcons", "philosophers", "guard", "serial", "elevator"])(
  "typing at the demo %s does not disturb it",
  async (demo) => {
    const after = async (text) =>
      (await xinuwin([demo, "--ticks", "600", "--keys", `<Wait 50><F1>${text}<F2>${text}<F10>`])).stdout;
    expect(await after("zz<Enter>")).toBe(await after(""));
  },
);

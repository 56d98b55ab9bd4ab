// A recording is one file that can be sent to someone else, on another computer, with another release.

import { cpSync, existsSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { EXPLORE, expectRefusal, folder, program, ROOT, xinuwin } from "../helpers/command.ts";
import { grade, solutionOf } from "../helpers/labs.ts";
import { openTerminal } from "../helpers/terminal.ts";

const FILES = {
  "alice/work/p.ts": program(
    'yield* x.printf("%s %s %d", word, require("./late").late, data.n);',
    'import { word } from "./lib/word.js"; import data from "../d.json";',
  ),
  "alice/work/lib/word.ts": 'export const word = "né";',
  "alice/work/late.ts": 'export const late = "late";',
  "alice/d.json": '{ "n": 4 }',
  "out/.keep": "",
};

async function record(files = FILES, args = ["run", "alice/work/p.ts", "--headless"]) {
  const cwd = folder(files);
  const first = await xinuwin([...args, "--record", "out/r.rec"], { cwd });
  return { cwd, first, text: readFileSync(join(cwd, "out/r.rec"), "utf8") };
}

const replayAlone = (text, ...flags) => xinuwin(["replay", "r.rec", ...flags], { cwd: folder({ "r.rec": text }) });

describe("alone in a folder", () => {
  test("it names its code, and runs all of it with --trust, a file that was loaded late included", async () => {
    const { first, text } = await record();
    expect(first.lines[0]).toBe("né late 4");
    expectRefusal(await replayAlone(text), "(p.ts, lib/word.ts, ../d.json, late.ts); --trust");
    expect(await replayAlone(text, "--trust")).toEqual(first);
  });

  test("with backslashes in its names it replays the same", async () => {
    const { first, text } = await record();
    const windows = text.replace(/^(source|file) .*|(?<=^import .*,)"[^"]*"$/gm, (line) =>
      line.replaceAll("/", "\\\\"),
    );
    expect(windows).toContain('"lib\\\\word.ts"');
    expect(await replayAlone(windows, "--trust")).toEqual(first);
  });

  test("the shell's programs are in it too, and what is wrong with one is told in the same words", async () => {
    const keys = "run alice/work/p.ts<Enter><Wait 5><F10>run alice/work/late.ts<Enter>";
    const { first, text } = await record(FILES, ["banner", "--keys", keys, "--ticks", "20"]);
    expect(first.stdout).toMatch(/né late 4.*late\.ts has no default export/s);
    expectRefusal(await replayAlone(text), "--trust");
    expect(await replayAlone(text, "--trust")).toEqual(first);
  });

  test.each([
    ["y\r", 0],
    ["\r", 2],
    ["\x03", 2],
  ])("on a terminal nothing runs before the answer %j", async (answer, status) => {
    const mark = join(folder(), "ran");
    const top = `require("node:fs").appendFileSync(${JSON.stringify(mark)}, "");`;
    const { text } = await record({ ...FILES, "alice/work/p.ts": program("", top) });
    renameSync(mark, `${mark} before`);
    const terminal = openTerminal(["replay", "r.rec", "--headless"], { cwd: folder({ "r.rec": text }) });
    await terminal.see(/p\.ts.*Run it\? \[y\/N\]/s);
    expect(existsSync(mark)).toBe(false);
    terminal.send(answer);
    expect([await terminal.exit, existsSync(mark)]).toEqual([status, status === 0]);
  });
});

test("after a yes, the replay is shown and takes keys", async () => {
  const { text } = await record();
  const terminal = openTerminal(["replay", "r.rec"], { cwd: folder({ "r.rec": text }) });
  await terminal.see(/Run it\?/);
  terminal.send("y\r");
  await terminal.see(/né late 4/);
  expect(await terminal.quit()).toBe(0);
});

test("one that is cut among its imports is called broken", async () => {
  const { text } = await record();
  expectRefusal(
    await replayAlone(text.slice(0, text.search(/^import 0,"p.ts",".\/late/m)).replace(/^import.*\n/gm, ""), "--trust"),
    "broken",
  );
});

test("a file that createRequire loads is in it", async () => {
  const top = 'import { createRequire } from "node:module"; const load = createRequire(import.meta.url);';
  const { first, text } = await record({
    ...FILES,
    "alice/work/p.ts": program('yield* x.printf("%d", load("../d.json").n);', top),
  });
  expect(first.lines[0]).toBe("4");
  expect(await replayAlone(text, "--trust")).toEqual(first);
});

test("packages are found in the current folder too", async () => {
  const installed = { "node_modules/seven/index.js": "module.exports = 7;" };
  const source = program('yield* x.printf("%d", seven);', 'import seven from "seven";');
  const { first, text } = await record({ ...FILES, ...installed, "alice/work/p.ts": source });
  const path = join(folder({ "r.rec": text }), "r.rec");
  expect(await xinuwin(["replay", path, "--trust"], { cwd: folder(installed) })).toEqual(first);
});

test("a fault on another line is another run", async () => {
  const source = program('if (process.env.EARLY) throw new Error("a");\nthrow new Error("a");');
  const { cwd } = await record({ ...FILES, "alice/work/p.ts": source });
  expectRefusal(await xinuwin(["replay", "out/r.rec"], { cwd, env: { EARLY: "1" } }), "ends differently");
});

test("it finds its program from any folder, and yet has no folder's name in it", async () => {
  const { cwd, first, text } = await record();
  expect(text).not.toMatch(/alice|work|xinuwin test/);
  expect(await xinuwin(["replay", join(cwd, "out/r.rec")], { cwd: folder() })).toEqual(first);
});

test("a failed check can be seen again after the student has edited the file, and by the teacher", async () => {
  const { cwd } = await grade("cipher", solutionOf("cipher").replace("+ 13", "+ 12"));
  const replay = (...flags) => xinuwin(["replay", "recordings/cipher-2.rec", ...flags], { cwd });
  const failed = await replay();
  expect(failed).toMatchObject({ status: 1, stderr: expect.stringContaining('is "Gdkkn!"') });
  writeFileSync(join(cwd, "cipher.ts"), solutionOf("cipher"));
  expectRefusal(await replay(), "(cipher.ts); --trust");
  expect(await replay("--trust")).toEqual(failed);

  const text = readFileSync(join(cwd, "recordings/cipher-2.rec"), "utf8");
  expect(text).toMatch(/^file 1,"checks\.ts".*^file 1,"\.\.\/expect\.ts"/ms);
  expect(text).not.toContain(ROOT);
  const withOtherChecks = text.replace('text "// What the checks', 'text "// What other checks');
  expectRefusal(await replayAlone(withOtherChecks), "(cipher.ts, ../expect.ts); --trust");
  expect(await replayAlone(withOtherChecks, "--trust")).toEqual(failed);
});

test("the engine's wording of a failure is no part of it", async () => {
  const source = program('throw new Error(process.env.WORDING ?? "one way");');
  const { cwd } = await record({ ...FILES, "alice/work/p.ts": source });
  const { status, stderr } = await xinuwin(["replay", "out/r.rec"], {
    cwd,
    env: { WORDING: "an\nother" },
  });
  expect([status, stderr]).toEqual([1, "xinuwin: main (pid 4) at p.ts:3: Error: an\nother\n"]);
});

describe("one that goes another way", () => {
  const changed = (text) => text.replace(/^(\d+ key) "h"/m, '$1 "H"');
  const desktop = async () => (await record(FILES, ["banner", "--keys", "echo hi<Enter>", "--ticks", "9"])).text;

  test.each([
    [/^release "[^"]*"/m, 'release "9.0.0"', 'made with another release, "9.0.0", and may differ'],
    [/"node \d+"/, '"node 99"', 'made on "node 99", and may differ'],
  ])("plays to its end, with one line, if it has another %s", async (from, to, line) => {
    const text = (await desktop()).replace(from, to);
    expect((await replayAlone(text)).stderr).toBe("");
    const { status, stdout, stderr } = await replayAlone(changed(changed(text)));
    expect([status, stdout, stderr]).toEqual([
      0,
      expect.stringContaining("Hi"),
      `xinuwin: the recording was ${line}\n`,
    ]);
  });

  test("is not said to be unable to finish, if the explorer made it and it has not failed here", async () => {
    const { text } = await record({ ...FILES, "p.ts": program("yield* x.sleept(2); throw 1;") }, EXPLORE);
    const other = text.replace(/^release "[^"]*"/m, 'release "9.0.0"').replace("throw 1;", "");
    const { stderr } = await replayAlone(other, "--trust");
    expect(stderr).toBe('xinuwin: the recording was made with another release, "9.0.0", and may differ\n');
  });

  test("is refused if this very release made it", async () =>
    expectRefusal(await replayAlone(changed(await desktop())), "was edited"));
});

describe("format 1", () => {
  function copy() {
    const cwd = folder();
    cpSync(join(ROOT, "test/fixtures/recordings/1/drivers"), join(cwd, "sub"), { recursive: true });
    return { cwd, text: readFileSync(join(cwd, "sub/asserts.rec"), "utf8") };
  }

  test("is not accused when its fingerprint differs, and is read with either separator", async () => {
    const { cwd, text } = copy();
    writeFileSync(join(cwd, "r.rec"), text.replace('"asserts', '"sub\\\\asserts').replace(/"\w{8}"/, '"00000000"'));
    const { status, stderr } = await xinuwin(["replay", "r.rec"], { cwd });
    expect(stderr).toMatch(/^xinuwin: the recording was made with another release and may differ\n.*asserts\.ts:5/);
    expect(status).toBe(1);
  });

  test("is refused once its program has changed, for it has no copy", async () => {
    const { cwd } = copy();
    writeFileSync(join(cwd, "sub/asserts.ts"), program(""));
    expectRefusal(
      await xinuwin(["replay", "sub/asserts.rec"], { cwd }),
      /asserts\.ts, or a file that it imports, has changed/,
    );
  });
});

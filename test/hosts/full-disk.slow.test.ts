// A write that fails leaves the disk as it was, names the cause, and works when it is tried again.
// A limit on the size of a file stands in for a full disk, because any user may set one.

import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync, readlinkSync, statSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { CLI, folder, program, ROOT, xinuwin } from "../helpers/command.ts";
import { solutionOf } from "../helpers/labs.ts";

const PADDING = `// ${"long enough to meet the limit ".repeat(100)}\n`;
const FILES = {
  "p.ts": PADDING + program("for (let n = 0; n < 99; n++) yield* x.getpid();"),
  "race.ts": PADDING + readFileSync(join(ROOT, "test/fixtures/races/lost-update.ts"), "utf8"),
  "work/cipher.ts": readFileSync(join(ROOT, "labs/1-cipher/starter.ts"), "utf8"),
  "class/a/cipher.ts": solutionOf("cipher"),
};

/** `blocks` is the most that a file may hold, in the shell's blocks of 512 or 1,024 bytes. */
function limited(blocks, args, cwd) {
  const words = ["-c", `ulimit -f ${blocks}; exec "$@"`, "sh", process.execPath, CLI, ...args];
  return spawnSync("sh", words, { cwd, encoding: "utf8" });
}

function contentsOf(dir) {
  const read = (path) => (statSync(path).isFile() ? readFileSync(path, "utf8") : "a folder");
  return Object.fromEntries(readdirSync(dir, { recursive: true }).map((name) => [name, read(join(dir, name))]));
}

function expectNoChange(blocks, args, cwd) {
  const before = contentsOf(cwd);
  const { status, stderr } = limited(blocks, args, cwd);
  expect([status, stderr]).toEqual([2, expect.stringMatching(/^xinuwin: cannot write .*: file too large.*\n$/)]);
  expect(contentsOf(cwd)).toEqual(before);
}

// With 3 blocks, the files of `new` fit, and one of the type declarations does not.
describe.each([0, 1, 3])("with room for %i blocks", (blocks) => {
  test.each(["lab start pipe", "lab start adc --dir new/deep", "lab copy pipe", "new mine"])("%s", async (line) => {
    const cwd = folder();
    expectNoChange(blocks, line.split(" "), cwd);
    expect(await xinuwin(line.split(" "), { cwd })).toMatchObject({ status: 0, stderr: "" });
  });

  test("a second lab leaves the first, and the types that came with it", async () => {
    const cwd = folder();
    await xinuwin(["lab", "start", "cipher"], { cwd });
    expectNoChange(blocks, ["lab", "start", "pipe"], cwd);
  });
});

test.each([
  [0, "run p.ts --record out", 0],
  [1, "run p.ts --record out", 0],
  [1, "run p.ts --trace out", 0],
  [1, "run p.ts --trace out --record other", 0],
  [1, "explore race.ts --schedules 100 --record out", 1],
  [1, "web --out out", 0],
  [0, "lab check cipher --dir work --json out", 1],
  [0, "lab check cipher --class class --csv out", 0],
])("with room for %i blocks, %s leaves no file, an empty one, or the earlier one", async (blocks, line, status) => {
  const [cwd, args] = [folder(FILES), line.split(" ")];
  expectNoChange(blocks, args, cwd);
  writeFileSync(join(cwd, "out"), "");
  expectNoChange(blocks, args, cwd);
  expect((await xinuwin(args, { cwd })).status).toBe(status);
  expect(statSync(join(cwd, "out")).size).toBeGreaterThan(0);
  expectNoChange(blocks, args, cwd);
});

test("a symbolic link to a file that is still to come stays as it is", () => {
  const cwd = folder({ "p.ts": FILES["p.ts"] });
  symlinkSync("real.rec", join(cwd, "link.rec"));
  expect(limited(1, ["run", "p.ts", "--record", "link.rec"], cwd).status).toBe(2);
  expect([readdirSync(cwd), readlinkSync(join(cwd, "link.rec"))]).toEqual([["link.rec", "p.ts"], "real.rec"]);
});

test("a failed check is still graded when its recording cannot be saved", () => {
  const cwd = folder(FILES);
  const before = contentsOf(cwd);
  const { status, stdout } = limited(1, ["lab", "check", "cipher", "--dir", "work"], cwd);
  expect([status, stdout]).toEqual([1, expect.stringMatching(/No recording could be saved: .*file too large.*Score/s)]);
  expect(contentsOf(cwd)).toEqual(before);
});

test("a trace is not left behind when the recording is refused", async () => {
  const cwd = folder({ "p.ts": FILES["p.ts"] });
  expect((await xinuwin(["run", "p.ts", "--trace", "t.json", "--record", "p.ts"], { cwd })).status).toBe(2);
  expect(readdirSync(cwd)).toEqual(["p.ts"]);
});

// What teachers do: grade a class, and add checks to a copy of a lab.

import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { expectRefusal, folder, xinuwin } from "../helpers/command.ts";
import { solutionOf } from "../helpers/labs.ts";

const right = solutionOf("cipher");

test("each student has a row, whatever was handed in, and the class's failures are counted", async () => {
  const cwd = folder({
    "class/=cmd/cipher.ts": right,
    'class/Åsa "A", B/1/2/3/Cipher.ts': right.replace("return yield* putc", "yield* putc"),
    "class/broken/cipher.ts": "export const = ;",
    "class/deep/1/2/3/4/cipher.ts": right,
    "class/flat.ts": right,
    "class/twice/a/cipher.ts": right,
    "class/twice/b/cipher.ts": right,
    "class/late.zip": "",
    "class/__MACOSX/cipher.ts": "",
  });
  const { status, stdout, stderr } = await xinuwin(["lab", "check", "cipher", "--class", "class"], { cwd });
  const [header, ...rows] = readFileSync(join(cwd, "grades.csv"), "utf8").trimEnd().split("\n");
  expect(header).toMatch(/^\ufeffstudent,score,out of,problem,"cipher: putc turns letters, and only letters",/);
  expect(rows).toEqual([
    "'=cmd,7,7,,1,1,1,1,1,1,1",
    '"Åsa ""A"", B",5,7,,1,1,1,0,1,0,1',
    expect.stringMatching(/^broken,0,7,.*syntax error.*,0,0,0,0,0,0,0$/),
    "deep,0,7,there is no cipher.ts,0,0,0,0,0,0,0",
    "flat,7,7,,1,1,1,1,1,1,1",
    expect.stringMatching(/^twice,0,7,"not graded, because there are several/),
  ]);
  expect(stdout).toContain("1 of 3  cipher: failures come back as SYSERR");
  expect([status, stderr]).toEqual([1, expect.stringContaining("late.zip was not graded")]);
  expect(existsSync(join(cwd, "class/broken/recordings"))).toBe(false);
});

test("grades replace earlier grades, and nothing else", async () => {
  const cwd = folder({ "class/a/cipher.ts": right, "roll.csv": "name,id\n" });
  for (let time = 0; time < 2; time++)
    expect((await xinuwin(["lab", "check", "--class", "class"], { cwd })).status).toBe(0);
  expectRefusal(await xinuwin(["lab", "check", "--class", "class", "--csv", "roll.csv"], { cwd }), "left as it is");
  expect(readFileSync(join(cwd, "roll.csv"), "utf8")).toBe("name,id\n");
});

test.each(["cipher", "adc"])("a copy of %s stands alone, and takes a hidden check", async (name) => {
  const cwd = folder({ [`${name}.ts`]: solutionOf(name) });
  expect((await xinuwin(["lab", "copy", name], { cwd })).stdout).toContain(`xinuwin lab check ./${name}`);
  const path = join(cwd, name, "checks.ts");
  writeFileSync(
    path,
    readFileSync(path, "utf8").replace("checks: {", '$& hidden: { *run() { throw new Error("found"); } },'),
  );
  const { stdout } = await xinuwin(["lab", "check", `./${name}`], { cwd });
  expect(stdout.match(/FAIL .*/g)).toEqual(["FAIL  hidden"]);
  expectRefusal(await xinuwin(["lab", "copy", name], { cwd }), "is there already");
});

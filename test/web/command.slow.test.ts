// `xinuwin web`.

import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { CLI, expectRefusal, folder, ROOT, xinuwin } from "../helpers/command.ts";

test("--out writes one file of at most 6 MB, over an earlier page but over nothing else", async () => {
  const cwd = folder({ "index.html": "<p>my course</p>" });
  for (const _ of ["new", "again"])
    expect(await xinuwin(["web", "--out", "a.html"], { cwd })).toMatchObject({ status: 0, stderr: "" });
  const page = readFileSync(join(cwd, "a.html"), "utf8");
  expect(Buffer.byteLength(page)).toBeLessThan(6e6);
  expect(page.includes(ROOT)).toBe(false);
  for (const name of ["@codemirror/view", "typescript", "@fontsource/jetbrains-mono"])
    expect(page.includes(`==== ${name} (`), name).toBe(true);

  expectRefusal(await xinuwin(["web", "--out", "index.html"], { cwd }), /index.html is there already/);
  expect(readFileSync(join(cwd, "index.html"), "utf8")).toBe("<p>my course</p>");
  expectRefusal(await xinuwin(["web", "--out", "no/a.html"], { cwd }), /cannot write no.a.html/);
});

test("it serves the page and nothing else on the loopback address, until it is interrupted", async () => {
  const child = spawn(process.execPath, [CLI, "web", "--port", "0"], { cwd: ROOT });
  onTestFinished(() => void child.kill("SIGKILL"));
  const [line] = await once(child.stdout, "data");
  const [address, port] = /http:\/\/127\.0\.0\.1:(\d+)\//.exec(line);
  expect((await (await fetch(address)).text()) === readFileSync(join(ROOT, "dist/page.html"), "utf8")).toBe(true);
  expect((await fetch(`${address}package.json`)).status).toBe(404);
  expectRefusal(await xinuwin(["web", "--port", port]), /cannot serve on port \d+: address already in use/);
  child.kill("SIGINT");
  expect(await once(child, "exit")).toEqual([130, null]);
});

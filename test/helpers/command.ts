import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { expect, inject, onTestFinished } from "vitest";
import { lendProcess, pipeOf, sink } from "./process.ts";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));

/** The slow tests run the built command, and the fast ones its source. */
export const CLI = join(ROOT, inject("isBuilt") ? "dist/cli.js" : "test/helpers/from-source.js");
const COMMAND = join(ROOT, inject("isBuilt") ? "dist/command.js" : "hosts/node/command.ts");

/** A search of p.ts that is limited by schedules and not by seconds, so that it says the same on any computer. */
export const EXPLORE = ["explore", "p.ts", "--schedules", "2000"];

/** A folder with these files, far from any package.json, that lasts as long as the test. */
export function folder(files = {}) {
  const dir = realpathSync(mkdtempSync(join(tmpdir(), "xinuwin test ")));
  onTestFinished(() => rmSync(dir, { recursive: true, force: true }));
  for (const [name, contents] of Object.entries(files)) {
    mkdirSync(dirname(join(dir, name)), { recursive: true });
    writeFileSync(join(dir, name), contents);
  }
  return dir;
}

/** What a command says once it has run for some seconds, as any may on a busy computer. */
const PROGRESS = /^(xinuwin: (the program is still running|still replaying)|[\d,]+ schedules? tried);.*\n/gm;

export const withoutProgress = (stderr) => String(stderr).replace(PROGRESS, "");

function resultOf(status, stdout, stderr) {
  return { status, stdout, stderr: withoutProgress(stderr), lines: stdout.split("\n").slice(0, -1) };
}

/** Runs the command in a process of its own. That is slow, so it is for what `xinuwin` cannot show. */
export function spawned(args, options = {}) {
  const { status, stdout, stderr } = spawnSync(process.execPath, [CLI, ...args], {
    timeout: 280_000,
    maxBuffer: 2 ** 26,
    ...options,
  });
  return resultOf(status, String(stdout), String(stderr));
}

/** Runs the command in this process, with pipes for its streams. `env` is added to the environment. */
export async function xinuwin(args, { cwd = ".", env = {}, input = "" } = {}) {
  const { runCommand } = await import(COMMAND);
  const [stdout, stderr] = [sink(), sink()];
  const argv = [process.execPath, CLI, ...args];
  const parts = { argv, env: { ...process.env, ...env }, stdin: pipeOf(input), stdout, stderr };
  const status = await lendProcess(cwd, parts, runCommand);
  return resultOf(status, stdout.text(), stderr.text());
}

export const explore = (source, ...flags) => xinuwin([...EXPLORE, ...flags], { cwd: folder({ "p.ts": source }) });

/** A program whose `main` has this body. Its first line is the file's third. */
export function program(body, before = "") {
  return `import * as x from "xinuwin"; ${before}\nexport default function* main() {\n${body}\n}\n`;
}

export function expectRefusal({ status, stdout, stderr }, cause) {
  expect(stderr).toMatch(cause);
  expect(stderr).toMatch(/^xinuwin: [^\n]+\n$/);
  expect({ status, stdout }).toEqual({ status: 2, stdout: "" });
}

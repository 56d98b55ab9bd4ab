// The limits of docs/limits.md that no other test reaches: up to each all is well, and past it comes a refusal.

import { spawnSync } from "node:child_process";
import { randomBytes } from "node:crypto";
import { join } from "node:path";
import { expect, test } from "vitest";
import * as x from "xinuwin";
import { host } from "../hosts/node/host.ts";
import { fromFragment, toFragment } from "../hosts/web/page/work/links.ts";
import { DesktopSubject } from "../tools/run/desktop.ts";
import { expectRefusal, folder, program, ROOT, xinuwin } from "./helpers/command.ts";
import { complete, picture, refusal, start } from "./helpers/machine.ts";

test.each([
  ["processes", 100_000, x.proctab, () => x.create(x.getpid)],
  ["semaphores", 100_000, x.semtab, () => x.screate(0)],
  ["devices", 1000, x.devtab, () => x.install({ name: "null" })],
])("%s stop at %i, and so does whatever needs one", (kind, limit, table, make) => {
  const seen = [];
  start(function* () {
    const vt = yield* x.open(x.VT100, yield* x.open(x.SERIAL));
    while ((yield* make()) !== x.SYSERR);
    seen.push(yield* x.reason(), (yield* table()).filter(({ pid }) => pid !== 0).length);
    const tables = function* () {
      return [(yield* x.proctab()).length, (yield* x.semtab()).length, (yield* x.devtab()).length];
    };
    const before = yield* tables();
    const needs = {
      processes: [
        [x.CONSOLE, "0,0:9,9"],
        [x.BBL, 0],
        [x.LINKS, 0, vt],
      ],
      semaphores: [[x.CONSOLE, "0,0:9,9"], [x.SERIAL]],
      devices: [[x.BBL, 0], [x.SERIAL], [x.CPM, 0]],
    };
    for (const args of needs[kind]) expect(yield* refusal(x.open(...args))).toMatch(/ already$| left for /);
    seen.push((yield* tables()).map((count, index) => count - before[index]));
  });
  expect(seen).toEqual([`there are ${limit} ${kind} already`, limit, [0, 0, 0]]);
});

test.each([
  ["device", () => x.install({ name: "null" }), x.uninstall],
  ["semaphore", () => x.screate(0), x.sdelete],
])("an open that runs out of room half way leaks no %s", (_, make, free) => {
  complete(function* () {
    const line = yield* x.open(x.SERIAL);
    const made = [];
    for (let id = yield* make(); id !== x.SYSERR; id = yield* make()) made.push(id);
    const counts = function* () {
      return [(yield* x.semtab()).length, (yield* x.devtab()).length];
    };
    for (let room = 1; room <= 3; room++) {
      yield* free(made.pop());
      for (const args of [[x.SERIAL], [x.VT100, line], [x.CONSOLE, "0,0:9,9"]]) {
        const before = yield* counts();
        const dev = yield* x.open(...args);
        if (dev === x.SYSERR) expect(yield* x.reason()).toMatch(/ already$| left for /);
        if (dev !== x.SYSERR && args[0] === x.SERIAL) yield* x.close(yield* x.control(dev, x.SERPEER));
        yield* x.close(dev);
        expect(yield* counts()).toEqual(before);
      }
    }
  });
});

test("devices stack 100 deep", () => {
  complete(function* () {
    let dev = yield* x.install({ name: "bottom", putc() {} });
    const stack = (below) => x.install({ name: "layer", putc: (_, ch) => x.putc(below, ch) });
    for (let depth = 1; depth < 100; depth++) dev = yield* stack(dev);
    expect(yield* x.putc(dev, "a")).toBe(x.OK);
    expect(yield* refusal(x.putc(yield* stack(dev), "a"))).toContain("more than 100 devices deep");
  });
});

test("the screen may be 1000x500", async () => {
  const cwd = folder({ "p.ts": program('yield* x.write(yield* x.open(0, "#990,497:999,499"), "corner");') });
  expect((await xinuwin(["run", "p.ts", "--size", "1000x500"], { cwd })).lines[498]).toMatch(/^ {990}║corner {2}║$/);
  expectRefusal(await xinuwin(["run", "p.ts", "--size", "1001x500"], { cwd }), "up to 1000x500");
  expect(() => x.boot(x.getpid, { rows: 501 })).toThrow("from 1 to 500");
});

test("a source file may be 16 MB", async () => {
  const cwd = folder({ "p.ts": program('yield* x.printf("ran");').padEnd(2 ** 24), "q.ts": "".padEnd(2 ** 24 + 1) });
  expect((await xinuwin(["run", "p.ts"], { cwd })).lines[0]).toBe("ran");
  expectRefusal(await xinuwin(["run", "q.ts"], { cwd }), "limit of 16 MB");
});

test.each([
  [1000, /^x+$/m],
  [1001, /so that one was not run\nxinu>$/],
  [3000, /so that one was not run\nxinu>$/],
])("a shell line of %i characters is run whole, or not at all", (length, answer) => {
  const machine = new DesktopSubject(host, []).start({ cols: 1000, rows: 40 });
  machine.paste(`${"echo ".padEnd(length, "x")}\r`);
  machine.tick(100);
  expect(
    picture(machine)
      .replace(/ *[║╚═╝]+ *\n?/g, "\n")
      .replace(/\n+/g, "\n")
      .trim(),
  ).toMatch(answer);
});

test("a link holds 100 files and 4 MB, in a million characters", async () => {
  const holding = (count, text) => {
    const files = Array.from({ length: count }, (_, nth) => [`${nth}.ts`, text]);
    return toFragment({ document: { title: "t", entry: "0.ts", files } }, false);
  };
  expect((await fromFragment(await holding(100, "a".repeat(41_000)))).document.files).toHaveLength(100);
  await expect(fromFragment(await holding(101, ""))).rejects.toThrow("limit of 100 files");
  await expect(holding(100, "a".repeat(42_000))).rejects.toThrow("too large for a link");
  await expect(holding(1, randomBytes(800_000).toString("base64"))).rejects.toThrow("too large for a link");
});

test("a large table compiles in a small heap, and code that would fill the heap is refused", () => {
  const table = `const table = [${"255, 7,\n".repeat(250_000)}];`;
  const cwd = folder({
    "table.ts": program('yield* x.printf("%d", table.length);', table),
    "code.ts": program("n++;".repeat(250_000), "let n = 0;"),
  });
  const run = (file) =>
    spawnSync(process.execPath, ["--max-old-space-size=200", join(ROOT, "dist/cli.js"), "run", file, "--preempt"], {
      cwd,
      encoding: "utf8",
    });
  expect(run("table.ts")).toMatchObject({ status: 0, stdout: expect.stringMatching(/^500000/) });
  expectRefusal(run("code.ts"), /code.ts has more code than can be compiled in \d+ MB of memory/);
});

test("a function with more marks than the engine can compile is refused", async () => {
  const cwd = folder({ "p.ts": program("n++;".repeat(34_000), "let n = 0;") });
  expectRefusal(await xinuwin(["run", "p.ts", "--preempt"], { cwd }), /p.ts is too large.*too many marks/);
});

test("a long chain of operators compiles, and one that overflows the compiler's stack is refused", async () => {
  const sum = (terms) => folder({ "p.ts": program(`let a = 1; yield* x.printf("%d", a${" + a".repeat(terms - 1)});`) });
  expect((await xinuwin(["run", "p.ts"], { cwd: sum(1800) })).stdout).toMatch(/^1800/);
  expectRefusal(await xinuwin(["run", "p.ts", "--preempt"], { cwd: sum(200_000) }), /too deeply nested|stack/);
});

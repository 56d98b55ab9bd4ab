import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { host, openProgram } from "../../hosts/node/host.ts";
import { LIT } from "../../tools/inspector/canvas.ts";
import { devicePage } from "../../tools/inspector/device.ts";
import { follow, picksOf } from "../../tools/inspector/follow.ts";
import { processPage, semaphorePage, switchPage } from "../../tools/inspector/tables.ts";
import { timelinePage, turnsOf } from "../../tools/inspector/timeline.ts";
import { DesktopSubject } from "../../tools/run/desktop.ts";
import { Run } from "../../tools/run/run.ts";
import { ProgramSubject } from "../../tools/run/subject.ts";
import { folder, program, ROOT } from "../helpers/command.ts";
import { KEY, openTerminal, pause } from "../helpers/terminal.ts";

const rowsOf = ({ top = [], list, bottom = [] }) => [...top, ...list, ...bottom];
const textOf = (page) =>
  rowsOf(page)
    .map((row) =>
      row
        .map((piece) => [piece].flat()[0])
        .join("")
        .trimEnd(),
    )
    .join("\n");
const litIn = (page) =>
  page.list
    .flat()
    .filter((piece) => piece[1] === LIT)
    .map(([text]) => text);
const pageOf = (run, name) =>
  devicePage(
    run,
    [...run.machine.kernel.devtab.values()].find((device) => device.name === name),
    80,
  );

function runOf(body, keys = "") {
  const run = new Run(new ProgramSubject(host, openProgram(join(folder({ "p.ts": program(body) }), "p.ts"))), {});
  run.seek(1000);
  run.machine.type(keys);
  run.seek(run.machine.cycle + 100_000);
  return run;
}

test("the tables show states, lines, queues, waiters and the entry in use", () => {
  const run = runOf(`const s = yield* x.screate(0, "gate");
    yield* x.resume(yield* x.create(function* napper() { yield* x.sleept(900); }));
    yield* x.resume(yield* x.create(function* reader() { yield* x.getc(0); }));
    yield* x.wait(s);`);
  expect(textOf(processPage(run, 0))).toMatch(
    /main +waiting +20 +gate +p\.ts:6\n.*napper +sleeping.*p\.ts:4.*lwoproc\.ts:\d+\nline +yield\* x\.wait\(s\);\nready empty\nsleep tick 900: napper/s,
  );
  expect(textOf(semaphorePage(run, 0))).toMatch(/gate +-1 +main\n.*tty0\.isem +-1 +reader/);
  expect([litIn(switchPage(run)), textOf(switchPage(run))]).toEqual([
    ["getc"],
    expect.stringContaining("reader entered getc of tty0"),
  ]);
  expect(textOf(timelinePage(turnsOf(run, 80), undefined))).toMatch(/napper +g██/);
});

test("a window's rings are drawn with head and tail", () => {
  const run = runOf("yield* x.read(0, 2); yield* x.receive();", "ab\rcd");
  expect(textOf(pageOf(run, "tty0"))).toContain(
    [
      "state allocated   seq 1   mode cooked   held false   odsend 0",
      'input ring 3 of 128   tail 2   head 5   next out "¶"',
      `   0 ··¶cd${"·".repeat(59)}`,
      "       T  H",
    ].join("\n"),
  );
});

test("BBL, the serial line, the VT100, CP/M and a user's driver show their state", () => {
  const run = runOf(
    `yield* x.write(yield* x.open(x.BBL, 0), "\\v");
    const line = yield* x.open(x.SERIAL);
    yield* x.write(line, "hi");
    yield* x.open(x.VT100, line);
    yield* x.write(yield* x.control(line, x.SERPEER), "\\x1b[12;3");
    yield* x.install({ name: "mine", inspect: () => [{ kind: "values", values: { answer: 42 } }] });
    yield* x.install({ name: "bad", inspect() { throw new Error("no"); } });
    const cpm = yield* x.open(x.CPM, 0);
    yield* x.sleept(5);
    yield* x.putc(cpm, ".");`,
    "k",
  );
  expect(litIn(pageOf(run, "bbl1"))).toEqual(["Noop 1"]);
  expect(textOf(pageOf(run, "serial2"))).toMatch(/receive ring 2 of 256.*\n {3}0 hi·/);
  expect([litIn(pageOf(run, "vt100.1")), textOf(pageOf(run, "vt100.1"))]).toEqual([
    ["digit"],
    expect.stringMatching(/state csi .*parameters 12/),
  ]);
  expect(textOf(pageOf(run, "cpm1"))).toContain('lookahead "k"');
  expect([textOf(pageOf(run, "mine0")), textOf(pageOf(run, "bad0"))]).toEqual([
    expect.stringContaining("answer 42"),
    expect.stringContaining("failed: Error: no"),
  ]);
});

test("looking at every step changes nothing", () => {
  const fingerprints = [false, true].map((looks) => {
    const run = new Run(new DesktopSubject(host, ["prodcons", "guard"]), {});
    for (let cycle = 1; cycle < 600; cycle++) {
      run.seek(cycle);
      if (looks)
        for (const page of [processPage(run, 0), switchPage(run), pageOf(run, "tty1")])
          expect(page.list.length).toBeGreaterThan(0);
    }
    run.seek(3_000_000);
    return run.fingerprint;
  });
  expect(fingerprints[1]).toBe(fingerprints[0]);
});

test.each([
  ["an erased key", "yield* x.getc(0);", "a\b", (pick) => pick.text === "a", 0, /erased from the ring/],
  ["Ctrl-S", "yield* x.getc(0);", "\x13", (pick) => pick.text === "\x13", 0, /tty0 is now held/],
  [
    "a putc",
    'yield* x.putc(0, "z");',
    "",
    (pick) => pick.text === "z",
    0,
    /^main calls putc.*switch.*slot 0.*sendn.*lwoproc0.*column 0, row 0/s,
  ],
  [
    "a writer whose window closes",
    'const w = yield* x.open(0, "0,0:9,9"); yield* x.control(w, x.TCHOLD); yield* x.resume(yield* x.create(function* kid() { yield* x.write(w, "x".repeat(70)); }, 30)); yield* x.close(w);',
    "",
    (pick) => pick.text.length === 70,
    64,
    /kid blocks.*main wakes it, by deleting the semaphore.*SYSERR: window 1 was closed during the wait/s,
  ],
])("following %s tells what really happened", (_, body, keys, isIt, offset, wanted) => {
  const run = runOf(body, keys);
  expect(
    follow(run, picksOf(run).find(isIt), offset)
      .sentences.map(({ text }) => text)
      .join("\n"),
  ).toMatch(wanted);
});

test("the guided tour goes as the manual says", async () => {
  const manual = readFileSync(join(ROOT, "docs/inspector.md"), "utf8");
  const [keyStory, writerStory] = Array.from(manual.matchAll(/```text\n(.*?)\n```/gs), ([, block]) =>
    block.replaceAll("\n", " "),
  );
  const terminal = openTerminal(["run", join(ROOT, "examples/tour.ts")]);
  const story = () =>
    terminal
      .lines()
      .slice(2)
      .map((line) => line.replace(/^ *(\d+\. )?/, ""))
      .join(" ");
  const step = async (keys, shown) => {
    terminal.send(keys);
    await terminal.see(shown);
  };
  await terminal.see("[F1]");
  await step("a\r", "║a");
  await step(KEY.F12, /main +waiting +20 +tty1\.osem +tour\.ts:14/);
  await step("4", /held true.*output ring 64 of 64/s);
  await step("6", "Enter follows it");
  await step("\x1b[B\r", "getc returns");
  expect(story()).toContain(keyStory);
  await step(`${"\x1b[B".repeat(3)}\r4`, /in the past.*input ring 1 of.*echo ring 1 of/s);
  await step("cccc", "echo ring 0 of");
  await step("CCCC", "echo ring 1 of");
  await step("\x1b[F", "output ring 64 of 64");
  await step("i\x11\x1b", "pause");
  await step(" ", "output ring 0 of 64");
  await step("6\x1b[D", "main to tty1");
  await step(`${"\x1b[B".repeat(3)}${"\x1b[C".repeat(64)}\r`, "reaches the screen");
  expect(story()).toContain(writerStory);
  await step("5", /lwoproc1 .*██/);
  await step(KEY.F12, "> line 1");
  expect(await terminal.quit()).toBe(0);
});

test("--inspect starts paused beside the screen; it runs slowly, runs until, and says why there is no past", async () => {
  const cwd = folder({
    "p.ts": program(
      'for (let n = 0; ; n++) { yield* x.kprintf("%d ", n); if (n == 1500) { yield* x.wait(yield* x.screate(1)); Math.random(); yield* x.getc(0); } }',
    ),
  });
  const terminal = openTerminal(["run", "p.ts", "--inspect"], { cwd, cols: 160, rows: 30 });
  await terminal.see(/paused.*main +current/s);
  terminal.send("ccc");
  await terminal.until(() => terminal.lines()[0]).toMatch(/^0 1 2 +1 procs/);
  terminal.send("C");
  await terminal.until(() => terminal.lines()[0]).toMatch(/^0 1 +1 procs/);
  terminal.send("--");
  await terminal.see(/0 1 2 3 4 .*20 calls\/s/s);
  terminal.send("3u");
  await terminal.see("tty0 was touched");
  terminal.send("C");
  await terminal.see("No past: it uses Math.random at p.ts:3");
  terminal.resize(5, 1);
  terminal.send("1234567?0");
  await pause(200);
  expect(await terminal.quit()).toBe(0);
});

// Work in the page is kept, shared, and carried to and from the command.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";
import { PAGE, soon, withBrowser } from "../helpers/browser.ts";
import { folder, program, ROOT, xinuwin } from "../helpers/command.ts";

const test = withBrowser();
const saying = (text) => program(`yield* x.printf("${text}");`);
const ECHO = program('const line = yield* x.read(0, 3);\nyield* x.printf("got %s, %d", line, yield* x.random(1000));');

test("work is there after a reload, and after other work", async (open) => {
  const tab = await open();
  await tab.choose("A window");
  await tab.write(saying("mine"));
  await tab.page.reload();
  await soon(tab.source).toContain('"mine"');
  await tab.choose("Big letters");
  await tab.choose("A window");
  await tab.shows("mine");
  await tab.press("Files");
  await tab.press("My changes");
  await soon(tab.source).toContain("Hello, window");
});

test("a second tab follows the first; and if it has missed a change, it asks", async (open) => {
  const first = await open();
  const second = await first.another();
  await soon(second.source).toContain("Change this program");
  await first.write(saying("first"));
  await soon(second.source).toContain('"first"');

  // A tab is not told of its own writes, just as a frozen one is not told of another's.
  await second.page.evaluate(() => {
    const key = Object.keys(localStorage).find((each) => each.includes("start/driver"));
    const { revision, ...rest } = JSON.parse(localStorage[key].replace("first", "unseen"));
    localStorage[key] = JSON.stringify({ ...rest, revision: revision + 1 });
  });
  await second.write(saying("second"));
  await second.says(".alerts", "another tab");
  await soon(first.source).toContain('"unseen"');
  await second.press("Keep both");
  await second.page.reload();
  await soon(second.source).toContain('"second"');
  await second.choose("A driver of your own");
  await second.shows("unseen");
});

test("of two tabs that write at one moment, the one whose text is lost asks", async (open) => {
  const first = await open();
  const second = await first.another();
  await first.write(saying("first"));
  await soon(second.source).toContain('"first"');
  // It is what the second writes if the first's change has not yet reached it.
  await second.page.evaluate(() => {
    const key = Object.keys(localStorage).find((each) => each.includes("start/driver"));
    localStorage[key] = localStorage[key].replace("first", "crossed");
  });
  await first.says(".alerts", "another tab");
  expect(await first.source()).toContain('"first"');
});

test("storage that is full or refused is told of, and the text stays", async (open) => {
  const full = await open();
  await full.page.evaluate(() => {
    for (let size = 2 ** 22; size >= 1; size >>= 1) {
      try {
        localStorage[`filler${size}`] = "x".repeat(size);
      } catch {}
    }
  });
  await full.write(saying("kept"));
  await full.says(".alerts", "storage is full");
  await full.choose("A window");
  await full.says(".alerts", /A driver of your own. are still not saved/);
  await full.press("Go back to it");
  await soon(full.source).toContain('"kept"');
  await full.choose("A window");
  await full.write(saying("other"));
  await full.page.evaluate(() => localStorage.clear());
  await full.press("Try again");
  await full.says("#saving", "Saved");
  await full.says(".alerts", /^$/);
  await full.page.reload();
  await full.choose("A driver of your own");
  await full.shows("kept");

  const refused = await open(PAGE, {
    prepare: () =>
      Object.defineProperty(window, "localStorage", {
        get() {
          throw new DOMException("denied", "SecurityError");
        },
      }),
  });
  await refused.says(".alerts", "does not let this page store");
  await refused.run(saying("still runs"));
  await refused.shows("still runs");
  expect(await refused.download("main.ts")).toBe(saying("still runs"));
});

test("a link holds the program, waits for Run, and replaces no saved work", async (open) => {
  const author = await open();
  await author.write(saying("from é link"));
  await author.tick("Options", "Preempt");
  const link = await author.share();

  const reader = await open();
  await reader.write(saying("my own"));
  await reader.page.goto(link);
  await soon(reader.source).toContain("from é link");
  await reader.says(".cover", "has not been run");
  expect((await reader.screen()).trim()).toBe("");
  await reader.press("Run");
  await reader.shows("from é link");
  expect(await reader.download("main.rec")).toMatch(/^preempt$/m);
  await reader.write(saying("changed"));
  await reader.page.waitForURL(PAGE);
  await reader.page.reload();
  await soon(reader.source).toContain('"changed"');
  await reader.press("Run");
  await reader.shows("changed");
  expect(await reader.download("main.rec")).toMatch(/^preempt$/m);
  await reader.choose("A driver of your own");
  await reader.shows("my own");
});

test("a link can hold the run and the moment, also for a slide", async (open) => {
  const author = await open();
  await author.run(ECHO);
  await author.says("#last-call", "main: claim");
  const timeline = author.page.getByLabel("Timeline");
  const waiting = await timeline.inputValue();
  await author.type("abc\n");
  await author.shows("got abc");
  await author.says("#state", "finished");
  const ending = await author.screen();
  await timeline.fill(waiting);
  await author.says("#state", "in the past");
  await author.says("#view", "main.ts:3");
  const link = await author.share("With the run", "For a slide");
  const moment = [await author.text("#position"), await author.screen()];
  expect(moment[1]).not.toContain("got");

  const reader = await open(link);
  await reader.press("Run this recording");
  await soon(async () => [await reader.text("#position"), await reader.screen()]).toEqual(moment);
  await reader.says(".present", /main.*main.ts:3.*x.read\(0, 3\)/);
  expect(await reader.page.locator(".cm-editor").count()).toBe(0);
  expect((await reader.page.locator("canvas").boundingBox()).width).toBeGreaterThan(1000);
  await reader.press("Go on");
  await soon(reader.screen).toBe(ending);
});

test("a recording goes from the page to the command", async (open) => {
  const tab = await open();
  await tab.shows("This is the shell");
  await tab.type("run main.ts\n");
  await tab.shows("HELLO FROM");
  const cwd = folder({ "desktop.rec": await tab.download("desktop.rec") });
  const desktop = await xinuwin(["replay", "desktop.rec", "--headless", "--trust"], { cwd });
  expect([desktop.status, desktop.stderr, desktop.stdout]).toEqual([0, "", expect.stringContaining("HELLO FROM")]);

  await tab.tick("Options", "Preempt");
  await tab.run(ECHO);
  await tab.says("#last-call", "main: claim");
  await tab.type("abc\n");
  await tab.says("#state", "finished");
  await tab.shows("got abc");
  const screen = await tab.screen();
  await tab.press("Go to the start");
  const other = folder({ "main.rec": await tab.download("main.rec"), "main.ts": ECHO });
  expect(await xinuwin(["replay", "main.rec", "--headless"], { cwd: other })).toMatchObject({
    status: 0,
    stderr: "",
    stdout: `${screen}\n`,
  });
});

test("and from the command to the page", async (open) => {
  const cwd = folder({ "race.ts": readFileSync(join(ROOT, "test/fixtures/classics/stack.ts")), "echo.ts": ECHO });
  const typed = await xinuwin(["run", "echo.ts", "--keys", "xyz<Enter>", "--record", "echo.rec"], { cwd });
  await xinuwin(["explore", "race.ts", "--schedules", "2000", "--preempt", "--record", "race.rec"], { cwd });
  const tab = await open();

  await tab.open({ "echo.rec": readFileSync(join(cwd, "echo.rec"), "utf8").replaceAll("\n", "\r\n") });
  await soon(tab.source).toContain("x.read(0, 3)");
  await tab.press("Run");
  await soon(async () => `${await tab.screen()}\n`).toBe(typed.stdout);
  expect(await tab.text("#messages")).toBe("");

  await tab.open({ "race.rec": readFileSync(join(cwd, "race.rec")) });
  await tab.press("Run this recording");
  await tab.says("#messages", /race.ts:\d+: AssertionError/);
  expect(await tab.text("#messages")).not.toContain("may differ");

  await tab.open({ "old.rec": readFileSync(join(ROOT, "test/fixtures/recordings/1/demos/clock.rec")) });
  await tab.press("Run this recording");
  await tab.shows("F1 clock");
});

test("files open as people save them", async (open) => {
  const tab = await open();
  const main = program("yield* x.printf(word);", 'import { word } from "./word.ts";').replaceAll("\n", "\r\n");
  await tab.open({
    "word (1).ts": Buffer.from('export const word = "café";', "latin1"),
    "a b.ts": Buffer.from(`\ufeff${main}`, "utf16le"),
  });
  await tab.press("Run this program");
  await tab.shows("café");
});

test("opened files are kept, once; and a lab is known by its file, among others", async (open) => {
  const tab = await open();
  const files = {
    "main.ts": program("yield* x.printf(a + b);", 'import { a } from "./util (2).ts"; import { b } from "./pipe.ts";'),
    "util (2).ts": 'export const a = "my ";',
    "pipe.ts": 'export const b = "pipe";',
  };
  for (const _ of ["once", "again"]) {
    await tab.open(files);
    await tab.press("Run this program");
    await tab.shows("my pipe");
    await tab.page.reload();
    await soon(tab.source).toContain("util (2)");
  }
  await tab.page.click("#programs");
  await tab.says(".menu section:has-text('Yours') button", /^main.tsSince (?!.*main.ts)/);
  await tab.page.keyboard.press("Escape");

  await tab.open({ "Pipe (1).ts": "// mine", "pipe.md": "# Lab 2", "notes.pdf": Buffer.from([0, 1]) });
  await tab.says(".alerts", "Left out, because they are not source files: pipe.md, notes.pdf.");
  await soon(tab.source).toBe("// mine");
  await tab.press("Check");
  await tab.says(".results h2", "Score: 0 of");
});

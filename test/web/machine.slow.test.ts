// The page in a real browser: the desktop, the editor, the inspector and the search.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";
import { PAGE, soon, withBrowser } from "../helpers/browser.ts";
import { explore, program, ROOT } from "../helpers/command.ts";

const test = withBrowser();

/** The colours of a row of the canvas's pixels, across so many cells from a point that is given in cells. */
const coloursAt = (tab, col, row, cols) =>
  tab.page.$eval(
    "canvas",
    (canvas, [col, row, cols]) => {
      const [width, height] = [canvas.width / 80, canvas.height / 25];
      const { data } = canvas.getContext("2d").getImageData(col * width, Math.floor(row * height), cols * width, 1);
      return [
        ...new Set(Array.from({ length: data.length / 4 }, (_, nth) => String(data.slice(4 * nth, 4 * nth + 3)))),
      ];
    },
    [col, row, cols],
  );

test("it opens on the desktop, offline, and takes keys, buttons, the mouse and a paste", async (open) => {
  const tab = await open(PAGE, { offline: true });
  const { page } = tab;
  await tab.shows("This is the shell");
  await tab.type("big Hx");
  await page.keyboard.press("Backspace");
  await tab.type("i\n");
  await tab.says(".unseen p", /window F6 says: Hi/);

  await tab.press("F3");
  await page.keyboard.type("Yo");
  await tab.says(".unseen p", /window F3 says: .*Yo/);
  await page.keyboard.press("F2");
  await tab.shows("[F2 pH meter]");
  await page.keyboard.press("Alt+1");
  await tab.shows("[F1 clock]");

  const { x, y, width, height } = await page.locator("canvas").boundingBox();
  await page.mouse.click(x + width / 2, y + 0.92 * height);
  await tab.shows("[F10 console]");
  await page.$eval("#keyboard", (field) => {
    const clipboardData = new DataTransfer();
    clipboardData.setData("text/plain", "run main.ts\r\n");
    field.dispatchEvent(new ClipboardEvent("paste", { clipboardData }));
  });
  await tab.shows("HELLO FROM YOUR OWN DRIVER");
});

test("a window's border can be dragged", async (open) => {
  const tab = await open();
  await tab.run(program('yield* x.open(x.CONSOLE, "#0,0:19,4"); yield* x.getc(0);'));
  await tab.shows("╔═ F1");
  const { x, y, width, height } = await tab.page.locator("canvas").boundingBox();
  const at = (col, row) => [x + ((col + 0.5) * width) / 80, y + ((row + 0.5) * height) / 25];
  await tab.page.mouse.move(...at(10, 0));
  await tab.page.mouse.down();
  await tab.page.mouse.move(...at(15, 3), { steps: 4 });
  await tab.page.mouse.up();
  await soon(async () => (await tab.screen()).split("\n")[3]).toMatch(/^ {5}╔═\[F1\]/);
});

test("cells are whole pixels in the PC's colours, and blocks join, at any size", async (open) => {
  const tab = await open(PAGE, { deviceScaleFactor: 1.25, viewport: { width: 1237, height: 701 } });
  await tab.run(program('yield* x.write(yield* x.open(x.CONSOLE, "0,0:39,4", "+yel/blu"), "\\n" + "▀".repeat(30));'));
  await tab.shows("▀▀▀");
  for (const _ of ["as it is", "enlarged"]) {
    await soon(() => coloursAt(tab, 0, 1.2, 30)).toEqual(["255,255,85"]);
    await soon(() => coloursAt(tab, 0, 1.8, 30)).toEqual(["0,0,170"]);
    const sizes = await tab.page.$eval("canvas", (each) => [
      each.width,
      each.getBoundingClientRect().width * devicePixelRatio,
    ]);
    expect([sizes[0] % 80, sizes[1]]).toEqual([0, expect.closeTo(sizes[0], 1)]);
    await tab.page.locator(".monitor .head > button").click();
  }
});

test("every program in the menu runs, and has no type error", async (open) => {
  const tab = await open();
  await tab.page.click("#programs");
  const titles = await tab.page.locator(".menu strong").allTextContents();
  await tab.page.keyboard.press("Escape");
  expect(titles).toEqual(expect.arrayContaining(["A window", "Its interrupt", "philosophers", "Lab 12: adc"]));
  for (const title of titles) {
    await tab.choose(title);
    await tab.says("#errors", "No type errors");
    if (title.startsWith("Lab")) continue;
    await tab.says("#state", title === "When it goes wrong" ? "failed" : /running|finished/);
    if (title !== "A race in count++") await soon(tab.screen).toMatch(/\S/);
  }
});

test("the editor knows our types, and what is typed runs", async (open) => {
  const tab = await open();
  const { keyboard } = tab.page;
  await tab.run(program('yield* x.sleep("long");\nconst a = ;'));
  await tab.says(".cover", "main.ts:4: syntax error");
  await tab.says("#errors", "2 errors");
  await tab.page.click("#errors");
  await tab.says(".cm-diagnostic", "not assignable to parameter of type 'number'");

  await tab.write('import { sleep } from "xinuwin";\nexport default function* main() {\n  yield* sleep(0);\n');
  await keyboard.type("yield* kprin");
  await tab.says(".cm-completionInfo", /function kprintf\(.*\w+ \w+ \w+/s);
  await keyboard.press("Enter");
  await soon(tab.source).toMatch(/import \{ (kprintf, sleep|sleep, kprintf) \}/);
  await keyboard.insertText('("Hello, %d", 6 * 7);\n}');
  await keyboard.press("ControlOrMeta+Enter");
  await tab.shows("Hello, 42");
  await tab.says("#errors", "No type errors");
  await tab.page.locator(".cm-line", { hasText: "sleep(0)" }).getByText("sleep").hover();
  await tab.says(".cm-tooltip .info p", /seconds/);
});

test("a mistake is told with its line, and a call that is not imported is no global of the browser's", async (open) => {
  const tab = await open();
  await tab.run(program("setTimeout(() => {}, 1);\nyield* close(1);"));
  await tab.says("#messages", /main.ts:4: ReferenceError: close is not defined.*main.ts:3: setTimeout knows nothing/);
  await soon(tab.lights).toEqual([["yield* close(1);", "failed here"]]);
});

test("a race is found, its rows lead to their steps, and the machine steps back", async (open) => {
  const tab = await open();
  await tab.choose("A race in count++");
  await tab.allowLongSearches();
  await tab.tick("Options", "Preempt");
  await tab.press("Find the race");
  await tab.says(".results", /Found a failure.*AssertionError: 1 == 2.*the fatal switch/);

  await tab.press("first, 7: writes count, 1");
  await tab.says("#last-call", "first: writes count, 1");
  await tab.press("second, 7: reads count, 0");
  await tab.says("#last-call", "second: reads count, 0");
  await soon(tab.lights).toEqual([
    ["count++;", "first ready · second runs"],
    ["yield* wait(done);", "main waiting"],
  ]);
  await tab.press("Step back");
  await tab.says(".race [aria-current]", "7: reads count, 0");
  await tab.says("#last-call", "first: reads count, 0");

  await tab.page.getByLabel("Timeline").fill("0");
  await tab.says("#position", /cycle 0$/);
  await tab.page.getByLabel("Timeline").press("End");
  await tab.shows("AssertionError");
  // The lines of a file that has been changed are no longer those of the run.
  await tab.page.locator(".cm-content").press("Enter");
  await soon(tab.lights).toEqual([]);
});

test("the search says what the command says, shows its progress, and can be stopped", async (open) => {
  const tab = await open();
  const source = readFileSync(join(ROOT, "test/fixtures/classics/account.ts"), "utf8").replace(
    "FIXED = false",
    "FIXED = true",
  );
  const { stdout } = await explore(source, "--preempt");
  expect(stdout).toContain("That is every schedule:");
  await tab.write(source);
  await tab.allowLongSearches();
  await tab.tick("Options", "Preempt");
  await tab.press("Find the race");
  await tab.says(".finding", stdout.trim());

  await tab.write(readFileSync(join(ROOT, "examples/starter/main.ts"), "utf8").replace("n = 3", "n = 1e9"));
  await tab.press("Find the race");
  await tab.says("#progress", /schedules? tried/);
  await tab.press("Stop");
  await tab.says(".results", /did not finish.*before it had finished/);
});

test("the inspector draws rings and registers, and follows a character", async (open) => {
  const tab = await open();
  await tab.run(readFileSync(join(ROOT, "examples/tour.ts"), "utf8"));
  await tab.shows("[F1]");
  await tab.type("hi\n");
  await tab.view("Device");
  await tab.says(".ring", /output ring 64 of 64/);
  expect(await tab.page.locator(".slots .full", { hasText: "=" }).count()).toBe(64);
  await tab.view("Semaphores");
  await tab.says("#view tr", /tty1.osem-1○main/);
  await tab.view("Switch");
  await tab.says("#view tr", /tty1[●·★]*[◉★]/);
  await tab.press("Pause");
  await tab.view("Follow");
  await tab.press("h");
  await tab.says(".follow li", /"h"/);
  await tab.view("Turns");
  await tab.page.locator(".turns button").first().click();
  await tab.says("#state", "in the past");

  await tab.choose("Its interrupt");
  await tab.shows("hello");
  await tab.view("Chips");
  await tab.says(".chips tr", /MCR0x0800001000OUT2/);
  await tab.says(".chips", "An interrupt can get through.");
});

test("a deadlock is not called running", async (open) => {
  const tab = await open();
  await tab.run(program("yield* x.wait(yield* x.screate(0));"));
  await tab.says("#state", "deadlocked");
});

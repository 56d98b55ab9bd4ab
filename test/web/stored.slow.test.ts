// Links, saved work and recordings that a released page wrote, opened by today's page.

import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";
import { PAGE, soon, withBrowser } from "../helpers/browser.ts";
import { ROOT } from "../helpers/command.ts";
import { GREETER, PROGRAM_LINK, RUN_LINK, STORAGE } from "../helpers/stored.ts";

const test = withBrowser();

async function expectGreeter(tab) {
  await soon(tab.source).toContain("new Greeter");
  for (const [name, text] of GREETER.files) expect(await tab.download(name)).toBe(text);
  await tab.press("Options");
  expect(await tab.page.getByLabel("Preempt").isChecked()).toBe(true);
  expect(await tab.page.getByLabel("Keys that may arrive").inputValue()).toBe("k<Enter>");
}

test("a link to a program opens with its files and settings", async (open) => {
  await expectGreeter(await open(PAGE + PROGRAM_LINK));
});

test("a link to a run opens at its moment", async (open) => {
  const tab = await open(PAGE + RUN_LINK);
  await tab.press("Run this recording");
  await tab.shows("Grüße 107, number 1");
  await tab.says("#position", "cycle 84,335");
  expect(await tab.text("body")).not.toContain("may differ");
});

test("saved work opens where it was left, with the other programs in the menu", async (open) => {
  const prepare = `if (location.protocol === "file:")
    for (const [name, items] of Object.entries(${JSON.stringify(STORAGE)})) Object.assign(window[name], items);`;
  const tab = await open(PAGE, { prepare });
  await soon(tab.source).toContain("My own first line");
  expect(await tab.download("pipe.ts")).toBe(JSON.parse(STORAGE.localStorage["xinuwin:1:work:lab/pipe"]).files[0][1]);
  expect(await tab.page.getByRole("button", { name: "Check", exact: true }).count()).toBe(1);
  await tab.choose("main.ts");
  await expectGreeter(tab);
});

test("the page's own recordings replay call for call", async (open) => {
  const dir = join(ROOT, "test/fixtures/recordings/2/page");
  const endOf = (text) => /^\d+ end .*/m.exec(text)[0].replace(/^\d+/, "");
  const tab = await open();
  for (const name of readdirSync(dir)) {
    const text = readFileSync(join(dir, name), "utf8");
    await tab.open({ [name]: text });
    await tab.press("Run this recording");
    await tab.says("#state", /paused|finished|past/);
    // The page records the run that it has just replayed, with a fingerprint of its own making.
    const again = await tab.download(/^source 0,"(\w+)/m.exec(text)[1].concat(".rec"));
    expect(endOf(again), name).toBe(endOf(text));
  }
});

test("a recording that is cut short plays what it holds, and says that its end is missing", async (open) => {
  const whole = readFileSync(join(ROOT, "test/fixtures/recordings/2/page/greeter.rec"), "utf8");
  const tab = await open();
  await tab.open({ "cut.rec": whole.slice(0, -8) });
  await tab.press("Run this recording");
  await tab.shows("Grüße 107, number 1");
  await tab.says("#messages", "the recording's end is missing");
  await tab.open({ "cut.rec": whole.slice(0, 300) });
  await tab.says(".alerts", "cut.rec: the recording's end is missing");
});

// The page is for everyone: by keyboard, by screen reader, in light and dark, and on a phone.

import axe from "axe-core";
import { expect } from "vitest";
import { PAGE, soon, withBrowser } from "../helpers/browser.ts";

const test = withBrowser();

async function expectNothingSerious({ page }, where) {
  await page.evaluate(axe.source);
  const { violations } = await page.evaluate(() => globalThis.axe.run({ iframes: false, resultTypes: ["violations"] }));
  const serious = violations.filter(({ impact }) => impact === "serious" || impact === "critical");
  expect(
    serious.flatMap(({ id, nodes }) => nodes.map(({ target }) => `${id}: ${target}`)),
    where,
  ).toEqual([]);
}

for (const colorScheme of ["light", "dark"]) {
  test(`axe finds nothing serious in ${colorScheme}`, async (open) => {
    const tab = await open(PAGE, { colorScheme });
    const paper = await tab.page.$eval(".card", (card) => getComputedStyle(card).backgroundColor);
    expect(Number(/\d+/.exec(paper)) > 128).toBe(colorScheme === "light");
    await tab.choose("Its interrupt");
    await tab.shows("hello");
    await tab.press("Step back");
    const views = {
      Processes: "thead",
      Semaphores: ".count",
      Switch: ".switch",
      Device: ".ring",
      Turns: ".turns",
      Follow: ".pick",
      Chips: ".path",
    };
    for (const [view, sign] of Object.entries(views)) {
      await tab.view(view);
      await tab.page.waitForSelector(sign);
      await expectNothingSerious(tab, view);
    }
    for (const dialog of ["Programs: Its interrupt", "Options", "Files", "Share"]) {
      await tab.press(dialog);
      await tab.page.waitForSelector("dialog[open]");
      await expectNothingSerious(tab, dialog);
      await tab.page.keyboard.press("Escape");
    }
    await tab.choose("A race in count++");
    await tab.allowLongSearches();
    await tab.press("Find the race");
    await tab.page.waitForSelector(".lit");
    await expectNothingSerious(tab, "a race");
    await tab.choose("Lab 9: polled");
    await tab.press("Check");
    await tab.says(".results h2", "Score");
    await expectNothingSerious(tab, "a lab");
    await tab.page.goto(await tab.share("For a slide"));
    await tab.page.waitForSelector(".cover");
    await expectNothingSerious(tab, "a slide");
  });
}

test("the keyboard alone chooses a program, finds its race and steps through it, and is never trapped", async (open) => {
  const tab = await open();
  const { keyboard } = tab.page;
  await soon(tab.source).toContain("Change this program");
  await tab.allowLongSearches();
  const focused = () =>
    tab.page.evaluate(
      () => document.activeElement.ariaLabel ?? document.activeElement.closest("button")?.textContent ?? "",
    );
  async function reach(name) {
    for (let presses = 0; !name.test(await focused()); presses++) {
      expect(presses, `Tab does not lead to ${name}`).toBeLessThan(150);
      if (/Esc and then Tab/.test(await focused())) await keyboard.press("Escape");
      await keyboard.press("Tab");
    }
  }
  await reach(/^The machine's keyboard/);
  await keyboard.type("ps\n");
  await tab.shows("shell");
  for (const name of [/^Programs: /, /^A race in count/, /^\s*Find the race$/]) {
    await reach(name);
    await keyboard.press("Enter");
  }
  await tab.page.waitForSelector(".race");
  await reach(/^second, 7: writes/);
  await keyboard.press("Enter");
  await tab.says("#last-call", "second: writes count, 1");
  await reach(/^Step back$/);
  await keyboard.press("Space");
  await tab.says("#last-call", "second: reads count, 0");
});

test("on a phone, nothing is wider than the screen, and what is wanted is in view", async (open) => {
  const tab = await open(PAGE, {
    viewport: { width: 375, height: 667 },
    deviceScaleFactor: 2,
    isMobile: true,
    hasTouch: true,
  });
  const widths = () => tab.page.evaluate(() => [document.documentElement.scrollWidth, innerWidth]);
  await tab.shows("This is the shell");
  await tab.says("#errors", "No type errors");
  expect(await tab.page.evaluate(() => scrollY)).toBe(0);
  expect(await widths()).toEqual([375, 375]);
  expect((await tab.page.locator("canvas").boundingBox()).width).toBeGreaterThanOrEqual(360);
  await tab.choose("Lab 9: polled");
  await tab.press("Check");
  await tab.says(".results h2", "Score");
  await soon(() => tab.page.$eval(".results h2", (each) => Math.floor(each.getBoundingClientRect().y / 667))).toBe(0);
  expect(await widths()).toEqual([375, 375]);
});

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { afterAll, expect, onTestFinished, test } from "vitest";
import { CHROMIUM, launchChromium } from "./chromium.ts";
import { ROOT } from "./command.ts";

export const PAGE = pathToFileURL(join(ROOT, "dist", "page.html")).href;
const PATIENCE_MS = 60_000;

/** Waits until what `look` gives passes the matcher that follows. */
export const soon = (look) => expect.poll(look, { timeout: PATIENCE_MS });

/** Gives `test`, for tests that get a tab of a new browser profile to open; and skips them where there is no browser. */
export function withBrowser() {
  let launched;
  afterAll(async () => (await launched)?.close());

  async function openTab(address = PAGE, { prepare, ...options } = {}) {
    launched ??= launchChromium();
    const context = await (await launched).newContext({ viewport: { width: 1366, height: 768 }, ...options });
    const errors = [];
    context.setDefaultTimeout(PATIENCE_MS);
    context.on("weberror", (error) => errors.push(error.error().stack));
    onTestFinished(async () => {
      await context.close();
      expect(errors).toEqual([]);
    });
    if (prepare) await context.addInitScript(prepare);
    return Tab.open(context, address);
  }

  return (name, body) =>
    test(name, ({ skip }) => {
      if (!CHROMIUM && process.env.REQUIRE_BROWSER) throw new Error("there is no Chromium, and REQUIRE_BROWSER is set");
      skip(!CHROMIUM, "there is no Chromium");
      return body(openTab);
    });
}

/** The page, as a user works it. */
class Tab {
  constructor(public page) {}

  static async open(context, address) {
    const page = await context.newPage();
    page.on("dialog", (dialog) => dialog.accept());
    await page.goto(address);
    return new Tab(page);
  }

  another = (address = PAGE) => Tab.open(this.page.context(), address);
  text = (selector) => this.page.locator(selector).first().textContent();
  screen = () => this.text("#screen-text");
  shows = (text) => soon(this.screen).toContain(text);
  says = (selector, text) => soon(() => this.page.locator(selector).allTextContents().then(String)).toMatch(text);
  press = (name) => this.page.getByRole("button", { name, exact: true }).first().click();
  view = (name) => this.page.getByRole("tab", { name, exact: true }).click();
  /** The lit lines, each with its label. */
  lights = () =>
    this.page.$$eval(".lit", (lines) => lines.map((line) => [line.textContent.trim(), line.dataset.label]));
  /** As much of it as is in view. */
  source = async () => (await this.page.locator(".cm-line").allTextContents()).join("\n");

  async choose(title) {
    await this.page.click("#programs");
    await this.page.locator(".menu").getByText(title, { exact: true }).first().click();
  }

  async write(source) {
    await this.page.locator(".cm-content").focus();
    await this.page.keyboard.press("ControlOrMeta+a");
    await this.page.keyboard.insertText(source);
  }

  async run(source) {
    await this.write(source);
    await this.press("Run");
  }

  async type(text) {
    await this.page.locator("#keyboard").focus();
    await this.page.keyboard.type(text);
  }

  async tick(dialog, label) {
    await this.press(dialog);
    await this.page.getByLabel(label).check();
    await this.page.keyboard.press("Escape");
  }

  /** So that a search comes to the same end on any computer. */
  async allowLongSearches() {
    await this.press("Options");
    await this.page.getByLabel("How long").selectOption("600");
    await this.page.keyboard.press("Escape");
  }

  async open(files) {
    await this.press("Files");
    const given = Object.entries(files).map(([name, data]) => ({
      name,
      mimeType: "text/plain",
      buffer: Buffer.from(data),
    }));
    await this.page.setInputFiles("input[type=file]", given);
  }

  async download(name) {
    await this.press("Files");
    const [download] = await Promise.all([
      this.page.waitForEvent("download"),
      this.page.getByRole("dialog").getByRole("button", { name, exact: true }).click(),
    ]);
    await this.page.keyboard.press("Escape");
    return readFileSync(await download.path(), "utf8");
  }

  async share(...labels) {
    await this.press("Share");
    for (const label of labels) {
      const before = await this.link();
      await this.page.getByLabel(label).check();
      await soon(this.link).not.toBe(before);
    }
    const link = await this.link();
    await this.page.keyboard.press("Escape");
    return link;
  }

  link = async () => {
    await soon(() => this.page.inputValue("#link")).toContain("link=");
    return this.page.inputValue("#link");
  };
}

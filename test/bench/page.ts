// The built page, opened from the disk in Chromium. Times are taken inside the page.

import assert from "node:assert";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as pause } from "node:timers/promises";
import { pathToFileURL } from "node:url";
import { CHROMIUM, launchChromium } from "../helpers/chromium.ts";
import { CLASSICS, mended, timeTo } from "./explorer.ts";
import { atMost, compare, inTurns, percentile } from "./measure.ts";
import { floodOf } from "./terminal.ts";

const PAGE = pathToFileURL("dist/page.html").href;

/** Notes when each letter is first painted, and when it was typed. */
function spy() {
  const [painted, typed] = [new Map(), new Map()];
  const { fillText } = CanvasRenderingContext2D.prototype;
  CanvasRenderingContext2D.prototype.fillText = function (char, ...rest) {
    // The rest of the frame is painted before this is looked at.
    if (!painted.has(char)) queueMicrotask(() => painted.has(char) || painted.set(char, performance.now()));
    fillText.call(this, char, ...rest);
  };
  addEventListener("beforeinput", ({ data, timeStamp }) => typed.set(data, timeStamp));
  Object.assign(globalThis, { painted, typed });
}

async function inNewTab(browser, measure) {
  const page = await browser.newPage({ viewport: { width: 1366, height: 768 } });
  page.setDefaultTimeout(120_000);
  await page.addInitScript(spy);
  await pause(1000);
  await page.goto(PAGE);
  const result = await measure(page);
  await page.close();
  return result;
}

async function write(page, source) {
  await page.locator(".cm-content").focus();
  await page.keyboard.press("ControlOrMeta+a");
  await page.keyboard.insertText(source);
  await page.waitForFunction(() => !document.getElementById("errors").textContent.includes("Checking"));
  // As long as a hand takes to reach the button.
  await pause(2000);
}

/** The shell's prompt has the desktop's only `>`. */
async function openingTime(page) {
  await pause(2000);
  return (await page.waitForFunction(() => painted.get(">"))).jsonValue();
}

async function searchTime(page, file, verdict) {
  await write(page, readFileSync(file, "utf8"));
  const { seconds, text } = await page.evaluate(async () => {
    const began = performance.now();
    [...document.querySelectorAll("button")].find(({ textContent }) => textContent.includes("Find the race")).click();
    do await new Promise((resolve) => setTimeout(resolve, 10));
    while (!document.querySelector(".finding"));
    return { seconds: (performance.now() - began) / 1000, text: document.querySelector(".finding").textContent };
  });
  assert.match(text, verdict);
  return seconds;
}

async function searches(page) {
  await page.getByRole("button", { name: "Options" }).click();
  await page.getByLabel("Preempt").check();
  await page.getByLabel("How long").selectOption("60");
  await page.keyboard.press("Escape");
  async function both(file, verdict) {
    return inTurns([() => searchTime(page, file, verdict), () => timeTo(verdict, file)], 3);
  }
  let [ours, theirs] = [0, 0];
  const names = readdirSync(CLASSICS);
  for (const name of names) {
    const times = await both(join(CLASSICS, name), /^Found after/);
    [ours, theirs] = [ours + times[0], theirs + times[1]];
  }
  compare(`The page finds all ${names.length} classic races`, "s", ours, "the command", theirs, atMost(2));
  [ours, theirs] = await both(mended("stack.ts"), /That is every schedule:/);
  compare("The page sees every schedule of the corrected `stack.ts`", "s", ours, "the command", theirs, atMost(2));
}

async function echoTime(page) {
  await write(page, floodOf(26, 8));
  await page.keyboard.press("ControlOrMeta+Enter");
  await pause(2000);
  await page.locator("#keyboard").focus();
  const keys = Array.from({ length: 100 }, (_, n) => String.fromCodePoint(0x100 + n));
  for (const [n, key] of keys.entries()) {
    await page.keyboard.insertText(key);
    await pause(100 + ((n * 7) % 25));
    if (n % 20 === 19) await page.keyboard.press("Enter");
  }
  const delays = await page.evaluate((all) => all.map((key) => painted.get(key) - typed.get(key)), keys);
  assert(delays.every((ms) => ms > 0));
  return percentile(delays, 0.95);
}

export async function page() {
  if (!CHROMIUM) return console.error("The page is left out: there is no Chromium.");
  const browser = await launchChromium();
  const [opening] = await inTurns([() => inNewTab(browser, openingTime)]);
  compare("The page to its running desktop", "ms", opening, "the aim", 1000, atMost(1));
  const [echo] = await inTurns([() => inNewTab(browser, echoTime)], 3);
  compare("Key to echo in the page beside eight floods, 95th percentile", "ms", echo, "a frame", 1000 / 60, atMost(2));
  await inNewTab(browser, searches);
  await browser.close();
}

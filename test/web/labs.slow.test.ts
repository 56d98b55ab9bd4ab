// The labs in the page.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";
import { ourLabs } from "../../hosts/node/labs/catalog.ts";
import { soon, withBrowser } from "../helpers/browser.ts";
import { folder, ROOT, xinuwin } from "../helpers/command.ts";
import { grade, solutionOf } from "../helpers/labs.ts";

const test = withBrowser();

async function check(tab) {
  await tab.press("Check");
  await tab.says(".results h2", "Score");
  const marks = await tab.page.locator(".mark").allTextContents();
  return { score: (await tab.text(".results h2")).trim(), marks: marks.map((mark) => mark.trim()) };
}

async function byCommand(name, source) {
  const { lines, tests } = await grade(name, source);
  return { score: lines.at(-1), marks: tests.map(({ status }) => status.replace("ed", "")) };
}

test("a lab is failed, hinted at, opened at its cause, and solved", async (open) => {
  const tab = await open();
  await tab.choose("Lab 2: pipe");
  await tab.says(".handout h2", "Lab 2: a blocking pipe");
  expect(await check(tab)).toEqual(await byCommand("pipe", readFileSync(join(ROOT, "labs/2-pipe/starter.ts"), "utf8")));
  await tab.press("Give me a hint");
  await tab.says(".failed .hint", /^Hint 1 of 2: A reader of an empty pipe[^,]*,[^,]*$/);
  await tab.press("Open at the cause");
  await tab.says("#messages", /Your last line was pipe.ts:16.*take from an empty ring/);
  await soon(tab.lights).toEqual([["getc({ state }) {", undefined]]);
  await tab.says(".device", /pipe0.*ring 0 of 4/);

  // The command finds the lab's checks by itself, so it has nothing to ask.
  const cwd = folder({ "a.rec": await tab.download("pipe.rec"), "pipe.ts": await tab.download("pipe.ts") });
  const { status, stderr } = await xinuwin(["replay", "a.rec", "--headless"], { cwd });
  expect([status, stderr]).toEqual([1, expect.stringMatching(/^[^\n]*pipe.ts:17: RangeError[^\n]*\n$/)]);

  await tab.write(solutionOf("pipe"));
  expect((await check(tab)).score).toMatch(/^Score: (\d+) of \1$/);
});

test("each lab's solution gets full marks", async (open) => {
  const tab = await open();
  for (const { name } of ourLabs()) {
    await tab.open({ [`${name}.ts`]: solutionOf(name) });
    await tab.says("#programs", `${name}.ts`);
    expect((await check(tab)).score, name).toMatch(/^Score: (\d+) of \1$/);
  }
});

test("a solution that is partly right loses the marks that it loses under the command", async (open) => {
  const tab = await open();
  const spoilt = {
    cooked: solutionOf("cooked").replace("while", "if"),
    printer: solutionOf("printer")
      .replace("x.receive()", "x.suspend(state.server)")
      .replaceAll(/x\.sendn\(state.server, \d\)/g, "x.ready(state.server)"),
  };
  for (const [name, source] of Object.entries(spoilt)) {
    await tab.open({ [`${name}.ts`]: source });
    await tab.says("#programs", `${name}.ts`);
    const [ours, theirs] = await Promise.all([check(tab), byCommand(name, source)]);
    expect(ours).toEqual(theirs);
    expect(new Set(ours.marks), name).toEqual(new Set(["pass", "fail"]));
  }
});

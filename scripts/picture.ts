// Draws the README's pictures from real runs: the desktop, a search, and the built page in Chromium.

import { writeFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { DEFAULT_DEMOS } from "../apps/demos/catalog.ts";
import { describe } from "../explorer/report.ts";
import { host } from "../hosts/node/host.ts";
import { programOf } from "../languages/choose.ts";
import { launchChromium } from "../test/helpers/chromium.ts";
import { DesktopSubject } from "../tools/run/desktop.ts";
import { runHeadless, scriptOf } from "../tools/run/headless.ts";
import { exploreProgram } from "../tools/search/verdict.ts";
import { BRIGHT, WHITE_ON_BLACK } from "../windows/attributes.ts";
import { Line } from "../windows/line.ts";
import { gatherCatalog } from "./page/catalog.ts";
import { toSvg } from "./svg.ts";

function drawDesktop(): string {
  const size = { cols: 132, rows: 35 };
  const machine = new DesktopSubject(host, DEFAULT_DEMOS).start({ ...size, timeOfDay: (10 * 3600 + 47 * 60) * 1000 });
  runHeadless(host, machine, { script: scriptOf("windows<Enter><F3>Hello"), ticks: 3550 });
  const lines = Array.from({ length: size.rows }, (_, row) => machine.screen.line(row));
  return toSvg(lines, size.cols);
}

function drawRace(): string {
  const source = gatherCatalog().find(({ id }) => id === "start/race")?.files["count.ts"] ?? "";
  const program = programOf(host, { ...host.open("count.ts"), read: () => source });
  const question = { script: [], seed: 1, bound: Infinity, schedules: Infinity, seconds: 5, preempts: true };
  const texts = [
    "",
    "$ xinuwin explore count.ts --preempt",
    ...describe(exploreProgram(host, program, question).verdict).split("\n"),
    "",
  ];
  const lines = texts.map((text) => {
    const line = new Line();
    line.fill(0, 84, " ", WHITE_ON_BLACK);
    line.print(2, text, WHITE_ON_BLACK | (/^\$|>>>/.test(text) ? BRIGHT : 0));
    return line;
  });
  return toSvg(lines, 84);
}

async function photographPage(path: string): Promise<void> {
  const browser = await launchChromium();
  const page = await browser.newPage({ viewport: { width: 1366, height: 768 } });
  await page.goto(pathToFileURL("dist/page.html").href);
  await page.getByText("No type errors").waitFor();
  await page.screenshot({ path });
  await browser.close();
}

writeFileSync("docs/desktop.svg", drawDesktop());
writeFileSync("docs/race.svg", drawRace());
await photographPage("docs/page.png");

// Draws the README's picture from a real run of the desktop, cell by cell.

import { writeFileSync } from "node:fs";
import { DEFAULT_DEMOS } from "../apps/demos/catalog.ts";
import { host } from "../hosts/node/host.ts";
import { DesktopSubject } from "../tools/run/desktop.ts";
import { runHeadless, scriptOf } from "../tools/run/headless.ts";
import { toSvg } from "./svg.ts";

const size = { cols: 132, rows: 35 };
const machine = new DesktopSubject(host, DEFAULT_DEMOS).start({ ...size, timeOfDay: (10 * 3600 + 47 * 60) * 1000 });
runHeadless(host, machine, { script: scriptOf("windows<Enter><F3>Hello"), ticks: 3550 });
const lines = Array.from({ length: size.rows }, (_, row) => machine.screen.line(row));
writeFileSync("docs/desktop.svg", toSvg(lines, size.cols));

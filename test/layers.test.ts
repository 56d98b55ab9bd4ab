// The layers of docs/architecture.md.

import { spawnSync } from "node:child_process";
import { cpSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { runInNewContext } from "node:vm";
import { buildSync } from "esbuild";
import { expect, test } from "vitest";
import { folder, ROOT } from "./helpers/command.ts";

function bundleForBrowser(contents) {
  const options = { stdin: { contents, resolveDir: ROOT }, bundle: true, write: false, logLevel: "silent" };
  return buildSync({ ...options, platform: "browser", format: "iife", globalName: "bundle" }).outputFiles[0].text;
}

test("all of tools/ bundles for a browser, and runs the desktop where there is no Node", () => {
  const files = readdirSync(join(ROOT, "tools"), { recursive: true }).filter((name) => name.endsWith(".ts"));
  const code = bundleForBrowser(`
    ${files.map((name, index) => `export * as file${index} from ${JSON.stringify(`./tools/${name}`)};`).join("\n")}
    import { DesktopSubject } from "./tools/run/desktop.ts";
    import { Run } from "./tools/run/run.ts";
    const host = { now: () => 0, endsInTime: (work) => (work(), true) };
    const run = new Run(new DesktopSubject(host, ["clock"]), {});
    run.seek(2_000_000);
    run.seek(1_000_000);
    export const screen = run.machine.screen.lines().join("");`);
  expect(runInNewContext(`${code}; bundle.screen`, { TextEncoder, TextDecoder, atob })).toContain("F1 clock");
  expect(() => bundleForBrowser('import "./hosts/node/host.ts";')).toThrow(/node:/);
});

test("the linter refuses an import that points up, and Node outside the hosts", () => {
  const wrong = {
    "tools/run/a.ts": 'import "../../hosts/node/host.ts";',
    "hosts/web/page/a.ts": 'import "../../node/files.ts";',
    "tools/run/b.ts": 'import "node:fs";',
    "tools/run/c.ts": "export const { argv } = process;",
    "tools/run/d.ts": 'import "../../windows/terminal/terminal.ts";',
    "apps/shell/a.ts": 'import "../../kernel/kernel.ts";',
    "apps/a.ts": 'import "../tools/host.ts";',
    "labs/1-a/a.ts": 'import "../../explorer/search.ts";',
    "index.ts": 'import "./apps/feed.ts";',
    "explorer/a.ts": 'import "../tools/host.ts";',
    "boot.ts": 'import "./explorer/search.ts";',
    "devices/tty/a.ts": 'import "../../machine.ts";',
    "devices/tty/b.ts": 'import "../../hardware/uart.ts";',
    "hardware/a.ts": 'import "../devices/numbers.ts";',
    "kernel/a.ts": 'import "../windows/screen.ts";',
    "windows/a.ts": 'import "../kernel/kernel.ts";',
  };
  const right = { "hosts/node/a.ts": 'import "node:fs";', "tools/a.ts": 'import "../kernel/kernel.ts";' };
  const cwd = folder({ ...wrong, ...right, ".gitignore": "dist" });
  cpSync(join(ROOT, "biome.json"), join(cwd, "biome.json"));
  const { stdout } = spawnSync(join(ROOT, "node_modules/.bin/biome"), ["lint", "--reporter=github"], { cwd });
  const refused = Array.from(String(stdout).matchAll(/noRestricted\w+,file=([^,]+)/g), ([, file]) => file);
  expect(refused.map((file) => file.replace(`${cwd}/`, "")).sort()).toEqual(Object.keys(wrong).sort());
});

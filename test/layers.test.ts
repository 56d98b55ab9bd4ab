// The layers of docs/architecture.md.

import { spawnSync } from "node:child_process";
import { cpSync, readdirSync, readFileSync } from "node:fs";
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

/** Those of the files that the linter refuses for an import or a global. */
function refusedOf(files) {
  const cwd = folder({ ...files, ".gitignore": "dist" });
  cpSync(join(ROOT, "biome.json"), join(cwd, "biome.json"));
  const args = ["lint", "--reporter=github", "--max-diagnostics=none"];
  const { stdout } = spawnSync(join(ROOT, "node_modules/.bin/biome"), args, { cwd });
  const refused = Array.from(String(stdout).matchAll(/noRestricted\w+,file=([^,]+)/g), ([, file]) => file);
  return [...new Set(refused.map((file) => file.replace(`${cwd}/`, "")))].sort();
}

const PAGE = readFileSync(join(ROOT, "docs/architecture.md"), "utf8");
/** From the top down. A layer is a folder, or one or two files. */
const LAYERS = /## Layers\s+```text\r?\n([^`]*)```/
  .exec(PAGE)[1]
  .trim()
  .split(/\r?\n/)
  .map((line) => line.split(/ {2,}/)[0].split(", "));

test("the page's layers are all the source there is", () => {
  const { include } = JSON.parse(readFileSync(join(ROOT, "tsconfig.json"), "utf8"));
  const folders = include.filter((name) => !["*.ts", "examples", "scripts"].includes(name)).map((name) => `${name}/`);
  const files = readdirSync(ROOT).filter((name) => /^\w+\.ts$/.test(name));
  expect(LAYERS.flat().sort()).toEqual([...folders, ...files].sort());
});

test.each(LAYERS.slice(1).flat())("the linter refuses an import from %s of each layer above it", (layer) => {
  const above = LAYERS.slice(
    0,
    LAYERS.findIndex((each) => each.includes(layer)),
  ).flat();
  const targets = above.map((name) => (name.endsWith("/") ? `${name}a.ts` : name));
  if (layer.endsWith("/")) {
    const files = Object.fromEntries(
      targets.map((target, nth) => [`${layer}a/${nth}.ts`, `import "../../${target}";`]),
    );
    // What is right under windows/ has rules of its own, and only terminal/ is further down.
    const placed = Object.entries(files).map(([name, text]) => [name.replace("windows/a/", "windows/terminal/"), text]);
    expect(refusedOf(Object.fromEntries(placed))).toEqual(placed.map(([name]) => name).sort());
  } else for (const target of targets) expect(refusedOf({ [layer]: `import "./${target}";` })).toEqual([layer]);
});

test("the linter refuses Node outside the hosts, and the ways round a layer's interface", () => {
  const wrong = {
    "hosts/web/page/a.ts": 'import "../../node/files.ts";',
    "tools/run/a.ts": 'import "../../languages/typescript/program.ts";',
    "tools/run/b.ts": 'import "node:fs";',
    "tools/run/c.ts": "export const { argv } = process;",
    "tools/run/d.ts": 'import "../../windows/terminal/terminal.ts";',
    "languages/typescript/a.ts": 'import "esbuild";',
    "languages/typescript/b.ts": "export const { from } = Buffer;",
    "apps/shell/a.ts": 'import "../../kernel/kernel.ts";',
    "apps/a.ts": 'import "../tools/host.ts";',
    "labs/1-a/a.ts": 'import "../../explorer/search.ts";',
    "explorer/a.ts": 'import "xinuwin";',
    "diagnosis/a.ts": "export const later = setTimeout;",
    "devices/tty/a.ts": 'import "../../hardware/uart/chip.ts";',
    "devices/tty/b.ts": 'import "../../hardware/bus.ts";',
    "kernel/a.ts": 'import "../windows/screen.ts";',
    "windows/a.ts": 'import "../kernel/kernel.ts";',
  };
  const right = {
    "hosts/node/a.ts": 'import "node:fs";',
    "tools/a.ts": 'import "../kernel/kernel.ts";',
    "tools/b.ts": 'import "../languages/language.ts";',
    "devices/tty/c.ts": 'import "../../hardware/ports.ts";',
  };
  expect(refusedOf({ ...wrong, ...right })).toEqual(Object.keys(wrong).sort());
});

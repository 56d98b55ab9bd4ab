// Makes dist/: the command and the library as plain JavaScript that shares one copy of the machine, types, and the page.

import { copyFileSync, readdirSync, rmSync } from "node:fs";
import { buildSync } from "esbuild";
import { releaseOfSource } from "../hosts/node/release.ts";
import { buildTypes } from "./build-types.ts";
import { buildPage } from "./page/build.ts";

const release = releaseOfSource();
rmSync("dist", { recursive: true, force: true });
buildSync({
  entryPoints: {
    index: "index.ts",
    cli: "hosts/node/main.ts",
    command: "hosts/node/command.ts",
    grader: "hosts/node/labs/grader.ts",
  },
  outdir: "dist",
  bundle: true,
  splitting: true,
  format: "esm",
  platform: "node",
  target: "node20",
  sourcemap: true,
  define: { BUILT_RELEASE: JSON.stringify(release) },
  // rxjs is bundled, because loading its 200 files would take longer than all the rest of start-up.
  alias: { rxjs: "./node_modules/rxjs/dist/esm/index.js" },
  external: ["blessed", "commander", "esbuild", "get-east-asian-width", "serialport", "@lydell/node-pty"],
});
// What is bundled keeps its licence.
const BUNDLED =
  "rxjs acorn eslint-scope esrecurse estraverse @jridgewell/trace-mapping fastest-levenshtein csv-stringify";
for (const name of BUNDLED.split(" ")) {
  const licence = readdirSync(`node_modules/${name}`).find((file) => file.startsWith("LICENSE")) ?? "README.md";
  copyFileSync(`node_modules/${name}/${licence}`, `dist/${name.replace(/.*\//, "")}-LICENSE.txt`);
}
buildTypes();
await buildPage(release);

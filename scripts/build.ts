// Makes dist/: the command and the library as plain JavaScript that shares one copy of the machine, types, and the page.

import { copyFileSync, rmSync } from "node:fs";
import { basename } from "node:path";
import { buildSync } from "esbuild";
import { releaseOfSource } from "../hosts/node/release.ts";
import { buildTypes } from "./build-types.ts";
import { licenceIn, packagesIn } from "./licences.ts";
import { buildPage } from "./page/build.ts";

const release = releaseOfSource();
rmSync("dist", { recursive: true, force: true });
const { metafile } = buildSync({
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
  metafile: true,
  define: { BUILT_RELEASE: JSON.stringify(release) },
  // rxjs is bundled, because loading its 200 files would take longer than all the rest of start-up.
  // It is a dependency all the same, for our types name its types. All else that is bundled is a devDependency.
  alias: { rxjs: "./node_modules/rxjs/dist/esm/index.js" },
  external: ["blessed", "commander", "esbuild", "get-east-asian-width", "serialport", "@lydell/node-pty"],
});
// What is bundled keeps its licence.
for (const folder of packagesIn(metafile)) {
  const licence = licenceIn(folder) ?? `${folder}/README.md`;
  copyFileSync(licence, `dist/${basename(folder)}-LICENSE.txt`);
}
buildTypes();
await buildPage(release);

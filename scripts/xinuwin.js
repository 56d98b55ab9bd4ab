#!/usr/bin/env node
// The installed command. npm links a command only if its file is there, and npm 12 builds nothing for
// `npm install --global .`. So this file is in the repository, and builds a clone that npm has left unbuilt.

import { existsSync } from "node:fs";
import { fileURLToPath } from "node:url";

const root = new URL("..", import.meta.url);
const has = (path) => existsSync(new URL(path, root));

if (!has("dist/cli.js") && has("scripts/build.ts")) {
  console.error("Building xinuwin, this once...");
  const { spawnSync } = await import("node:child_process");
  spawnSync("npm run --silent prepare", { cwd: root, shell: true, stdio: ["ignore", 2, 2] });
}
if (!has("dist/cli.js")) {
  const advice = has("scripts/build.ts")
    ? `run npm ci in ${fileURLToPath(root)}`
    : "pack it again with --ignore-scripts=false, and install that";
  console.error(`xinuwin: this copy has not been built: ${advice}`);
  process.exit(2);
}
await import("../dist/cli.js");

// Lets `npm start`, `npm test` and `npm install --global` work straight after `git clone`.

import { execSync } from "node:child_process";
import { existsSync } from "node:fs";

if (!existsSync("node_modules/tsx") || !existsSync("node_modules/vitest")) {
  console.error("Installing the dependencies, this once...");
  // A global install hands its settings down, and the build's tools are needed here.
  const here = "--global=false --location=project --prefix=.";
  execSync(`npm ci --include=dev --no-audit --no-fund ${here}`, { stdio: ["ignore", 2, 2] });
}

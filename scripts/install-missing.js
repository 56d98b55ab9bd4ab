// Lets `npm start` and `npm test` work straight after `git clone`.

import { execSync } from "node:child_process";
import { existsSync } from "node:fs";

if (!existsSync("node_modules/tsx") || !existsSync("node_modules/vitest")) {
  console.error("Installing the dependencies, this once...");
  execSync("npm ci --include=dev --no-audit --no-fund", { stdio: ["ignore", 2, 2] });
}

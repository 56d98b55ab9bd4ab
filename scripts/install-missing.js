// Lets `npm start`, `npm test` and `npm install --global` work straight after `git clone`.

import { execSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";

const manifestOf = (dir) => JSON.parse(readFileSync(`${dir}/package.json`, "utf8"));
const isInstalled = (name) => existsSync(`node_modules/${name}/package.json`);

/** A native program comes as one optional package for each platform. */
function binariesOf(name) {
  const all = Object.keys(manifestOf(`node_modules/${name}`).optionalDependencies ?? {});
  return all.filter((binary) => binary.endsWith(`${process.platform}-${process.arch}`));
}

function findMissing() {
  const { dependencies, devDependencies } = manifestOf(".");
  const isMissing = (name) => !isInstalled(name);
  const needed = Object.keys({ ...dependencies, ...devDependencies });
  return needed.find(isMissing) ?? ["esbuild", "typescript"].flatMap(binariesOf).find(isMissing);
}

function giveUp(why) {
  console.error(`xinuwin: ${why}`);
  process.exit(2);
}

const missing = findMissing();
if (missing) {
  // `npm ci` ends by running this script again, which must not start a third.
  if (process.env.XINUWIN_IS_INSTALLING) giveUp(`npm could not install ${missing}`);
  console.error("Installing the dependencies, this once...");
  // A global install or a dry run hands its settings down, and the build's tools are needed here all the same.
  const here = "--global=false --location=project --prefix=. --dry-run=false";
  try {
    execSync(`npm ci --include=dev --include=optional --no-audit --no-fund ${here}`, {
      stdio: ["ignore", 2, 2],
      env: { ...process.env, XINUWIN_IS_INSTALLING: "1" },
    });
  } catch {
    giveUp("the dependencies could not be installed; npm says why above");
  }
}

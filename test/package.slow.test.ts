// What an installation says when a part of it is missing. `.ci/install` makes real ones with npm, and follows the advice.

import { spawnSync } from "node:child_process";
import { copyFileSync, cpSync, mkdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { quoted } from "../hosts/node/package.ts";
import { expectRefusal, folder, program, ROOT } from "./helpers/command.ts";

const MANIFEST = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8"));
const PLATFORM = `${process.platform}-${process.arch}`;

/** Lays the package out in a folder, with no native code but for the JavaScript half of the packages named. */
function install(dir, ...halves) {
  for (const name of ["dist", "labs"]) cpSync(join(ROOT, name), join(dir, name), { recursive: true });
  for (const name of ["scripts", "node_modules"]) mkdirSync(join(dir, name));
  for (const name of ["package.json", MANIFEST.bin.xinuwin]) copyFileSync(join(ROOT, name), join(dir, name));
  for (const name of ["blessed", "commander", "get-east-asian-width"]) {
    symlinkSync(join(ROOT, "node_modules", name), join(dir, "node_modules", name), "junction");
  }
  for (const name of halves)
    cpSync(join(ROOT, "node_modules", name), join(dir, "node_modules", name), { recursive: true });
  const cwd = folder({ "p.ts": program(""), "cipher.ts": "" });
  const env = { ...process.env, NODE_PATH: "" };
  return (...args) =>
    spawnSync(process.execPath, [join(dir, MANIFEST.bin.xinuwin), ...args], { cwd, env, encoding: "utf8" });
}

const GLOBAL = process.platform === "win32" ? "node_modules/xinuwin" : "lib/node_modules/xinuwin";

test.each([
  ["a clone", ".", {}, "npm ci"],
  ["a global package", GLOBAL, {}, "npm install --global serialport@13.0.0"],
  ["a dependency", "node_modules/xinuwin", { "package.json": "{}" }, "npm install --no-save serialport@13.0.0"],
])("%s gets its own advice", (_kind, place, files, command) => {
  const dir = folder(files);
  expectRefusal(
    install(join(dir, place))("bbl", "--serial", "none"),
    `serialport, which is not installed: ${command} --include=optional --prefix ${quoted(dir)}\n`,
  );
});

test("npx's copy gets its own advice", () => {
  const dir = join(folder(), "_npx/0123");
  expectRefusal(
    install(join(dir, "node_modules/xinuwin"))("bbl", "--serial", "none"),
    `npm install --save-prod serialport@13.0.0 --include=optional --prefix ${quoted(dir)}\n`,
  );
});

test("node-pty's missing binary is named", () => {
  const xinuwin = install(join(folder(), GLOBAL), "@lydell/node-pty");
  expectRefusal(
    xinuwin("vt100", "--", "ls"),
    `whose binary is not installed: npm install --global @lydell/node-pty-${PLATFORM}@`,
  );
});

test("a package that is there but broken gives its cause", () => {
  const dir = folder();
  const xinuwin = install(dir, "serialport");
  writeFileSync(join(dir, "node_modules/serialport/dist/index.js"), 'throw new Error("no native build\\nat all");');
  expectRefusal(xinuwin("bbl", "--serial", "none"), /serialport, which does not work here: no native build\n/);
});

describe("without esbuild's binary", () => {
  test.each([["run p.ts"], ["explore p.ts"], ["lab check cipher"]])("%s says how to get it", (command) => {
    const xinuwin = install(join(folder(), GLOBAL), "esbuild");
    expectRefusal(
      xinuwin(...command.split(" ")),
      `whose binary is not installed: npm install --global @esbuild/${PLATFORM}@`,
    );
  });

  test("the desktop still runs", () => {
    expect(install(folder())("--ticks", "10").stdout).toContain("F1 clock");
  });
});

test("a package that was packed without its build says so", () => {
  const dir = folder();
  const xinuwin = install(dir);
  rmSync(join(dir, "dist"), { recursive: true });
  expectRefusal(xinuwin(), /has not been built: pack it again/);
});

test("the README installs the file that npm packs", () => {
  expect(readFileSync(join(ROOT, "README.md"), "utf8")).toContain(`./xinuwin-${MANIFEST.version}.tgz`);
});

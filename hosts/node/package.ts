// The files that are shipped beside the code, and copying them out for a user.

import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { UsageError } from "../../diagnosis/errors.ts";
import { attempt } from "./errors.ts";

export function packagePath(...parts: string[]): string {
  return join(dirname(createRequire(import.meta.url).resolve("xinuwin/package.json")), ...parts);
}

/** TypeScript 5.4 must understand all of this. It has the library of ES2023, but no such target. */
const TSCONFIG = {
  compilerOptions: {
    strict: true,
    target: "es2022",
    lib: ["es2023", "dom", "dom.iterable"],
    module: "preserve",
    types: [],
    noEmit: true,
    allowImportingTsExtensions: true,
    paths: { xinuwin: ["./.xinuwin/index.d.ts"] },
  },
};

/** Writes files into a folder, with the types that an editor needs. If one is in the way, writes nothing. */
export function writeFolder(dir: string, files: Record<string, string>): void {
  const taken = Object.keys(files).find((name) => existsSync(join(dir, name)));
  if (taken) throw new UsageError(`${join(dir, taken)} is there already, so nothing was written`);
  attempt(`write to ${dir}`, () => {
    mkdirSync(dir, { recursive: true });
    for (const [name, text] of Object.entries(files)) writeFileSync(join(dir, name), text, { flag: "wx" });
    copyTypes(join(dir, ".xinuwin"));
    const tsconfig = join(dir, "tsconfig.json");
    if (!existsSync(tsconfig)) writeFileSync(tsconfig, `${JSON.stringify(TSCONFIG, null, 2)}\n`);
  });
}

/** A copy, so that the folder still has its types on another computer or after npx has cleaned up. */
function copyTypes(to: string): void {
  copyFolder(packagePath("dist", "types"), to);
  // Our types name rxjs, which is beside the package but need not be beside the copy.
  const index = join(to, "index.d.ts");
  writeFileSync(index, `/// <reference path="./without-rxjs.d.ts" />\n${readFileSync(index, "utf8")}`);
}

/** Node's own `cpSync` can crash on Windows if a path is not ASCII, as many a home folder is not. */
export function copyFolder(from: string, to: string): void {
  mkdirSync(to, { recursive: true });
  for (const entry of readdirSync(from, { withFileTypes: true })) {
    const [source, target] = [join(from, entry.name), join(to, entry.name)];
    if (entry.isDirectory()) copyFolder(source, target);
    else writeFileSync(target, readFileSync(source));
  }
}

/** A path as it must be typed to a shell. */
export function quoted(path: string): string {
  return /^[\w./\\:-]+$/.test(path) ? path : `'${path.replaceAll("'", "'\\''")}'`;
}

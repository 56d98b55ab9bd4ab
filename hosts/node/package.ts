// The files that are shipped beside the code, and copying them out for a user.

import { lstatSync, readdirSync, readFileSync, statSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { UsageError } from "../../diagnosis/errors.ts";
import { attempt } from "./errors.ts";
import { writeTogether } from "./together.ts";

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

/** Writes files into a folder, with the types that an editor needs. If one is in the way or fails, writes nothing. */
export function writeFolder(dir: string, files: Record<string, string>): void {
  const isTaken = (name: string): boolean => lstatSync(join(dir, name), { throwIfNoEntry: false }) !== undefined;
  attempt(`write to ${dir}`, () => {
    const taken = Object.keys(files).find(isTaken);
    if (taken) throw new UsageError(`${join(dir, taken)} is there already, so nothing was written`);
    const all = { ...files, ...typeFiles() };
    if (!isTaken("tsconfig.json")) all["tsconfig.json"] ??= `${JSON.stringify(TSCONFIG, null, 2)}\n`;
    writeTogether(new Map(Object.entries(all).map(([name, text]) => [join(dir, name), text])));
  });
}

/** A copy of our types, so that the folder still has them on another computer or after npx has cleaned up. */
function typeFiles(): Record<string, string> {
  const from = packagePath("dist", "types");
  const files: Record<string, string> = {};
  for (const name of readdirSync(from, { recursive: true, encoding: "utf8" })) {
    if (!statSync(join(from, name)).isFile()) continue;
    // Our types name rxjs, which is beside the package but need not be beside the copy.
    const head = name === "index.d.ts" ? '/// <reference path="./without-rxjs.d.ts" />\n' : "";
    files[join(".xinuwin", name)] = head + readFileSync(join(from, name), "utf8");
  }
  return files;
}

/** A path as it must be typed to a shell. */
export function quoted(path: string): string {
  return /^[\w./\\:-]+$/.test(path) ? path : `'${path.replaceAll("'", "'\\''")}'`;
}

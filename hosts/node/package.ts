// The files that are shipped beside the code, and copying them out for a user.

import { cpSync, existsSync, mkdirSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { UsageError } from "../../tools/errors.ts";
import { attempt } from "./errors.ts";

export function packagePath(...parts: string[]): string {
  return join(dirname(createRequire(import.meta.url).resolve("xinuwin/package.json")), ...parts);
}

const TSCONFIG = {
  compilerOptions: {
    strict: true,
    target: "es2023",
    module: "preserve",
    types: [],
    noEmit: true,
    allowImportingTsExtensions: true,
    skipLibCheck: true,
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
    // A copy, so that the folder still has its types on another computer or after npx has cleaned up.
    cpSync(packagePath("dist", "types"), join(dir, ".xinuwin"), { recursive: true });
    const tsconfig = join(dir, "tsconfig.json");
    if (!existsSync(tsconfig)) writeFileSync(tsconfig, `${JSON.stringify(TSCONFIG, null, 2)}\n`);
  });
}

/** A path as it must be typed to a shell. */
export function quoted(path: string): string {
  return /^[\w./\\:-]+$/.test(path) ? path : `'${path.replaceAll("'", "'\\''")}'`;
}

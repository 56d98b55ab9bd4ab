// Which release this is. Two clones may have one version and different code, so a digest of the code is part of it.

import { createHash } from "node:crypto";
import { readdirSync, readFileSync } from "node:fs";
import { sep } from "node:path";
import manifest from "../../package.json" with { type: "json" };
import type { Maker } from "../../tools/recording/format.ts";
import { packagePath } from "./package.ts";

/** The build fills this in, for the package has no source to take a digest of. */
declare const BUILT_RELEASE: string | undefined;

/** All that has a say in what a run does. */
const FOLDERS = ["apps", "devices", "diagnosis", "explorer", "hardware", "kernel", "languages", "tools", "windows"];
const FILES = ["boot.ts", "machine.ts"];

export function releaseOfSource(): string {
  const inFolder = (folder: string): string[] =>
    readdirSync(packagePath(folder), { recursive: true }).map((name) => `${folder}/${name}`.replaceAll(sep, "/"));
  const hash = createHash("sha256");
  for (const name of [...FILES, ...FOLDERS.flatMap(inFolder)].sort()) {
    if (name.endsWith(".ts")) hash.update(readFileSync(packagePath(name), "utf8").replaceAll("\r", ""));
  }
  return `${manifest.version}+${hash.digest("hex").slice(0, 8)}`;
}

export function thisMaker(): Maker {
  return {
    release: typeof BUILT_RELEASE === "string" ? BUILT_RELEASE : releaseOfSource(),
    engine: `node ${process.versions.node.split(".")[0]}`,
  };
}

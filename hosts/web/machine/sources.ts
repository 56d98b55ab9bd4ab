// A program's files, in memory.

import { UsageError } from "../../../diagnosis/errors.ts";
import type { Sources } from "../../../languages/language.ts";
import type { Program } from "../messages.ts";
import { assert, util } from "./libraries.ts";

/** What the page has of Node. */
const PACKAGES = new Map<string, () => unknown>([
  ["assert", assert],
  ["assert/strict", () => assert().strict],
  ["util", util],
]);

let programs = 0;
let shellFiles: Program["files"] = new Map();

/** The name to which `specifier` leads from the file `importer`. It may start with `..`. */
function resolve(specifier: string, importer = ""): string {
  const parts = importer.split("/").slice(0, -1);
  for (const part of specifier.split("/")) {
    if (part === ".." && parts.length > 0 && parts.at(-1) !== "..") parts.pop();
    else if (part !== "." && part !== "") parts.push(part);
  }
  return parts.join("/");
}

export function sourcesOf({ entry, files, place = "." }: Program): Sources & { place: string } {
  const folder = `program${programs++}`;
  return {
    entry,
    place,
    // A stack trace cannot have a blank or a quote in a path.
    pathOf: (name) => `${folder}/${name.replace(/[^\w./-]/g, (char) => `%${char.charCodeAt(0)};`)}`,
    labelOf: (name) => name,
    find: (specifier, importer) => [resolve(specifier, importer)].find((name) => files.has(name)),
    read(name) {
      const source = files.get(name);
      if (source === undefined) throw new UsageError(`cannot read ${name}: the editor has no such file`);
      return source;
    },
    requirePackage(specifier, importer) {
      const found = PACKAGES.get(specifier.replace(/^node:/, ""));
      if (found) return found();
      throw new UsageError(
        `${importer} imports ${specifier}, and the page has only xinuwin, node:assert and node:util`,
      );
    },
  };
}

/** The desktop's shell sees the files that are in the editor. */
export function setShellFiles({ files }: Program): void {
  shellFiles = files;
}

export function listShellFiles(folder: string): string[] {
  return resolve(folder) === "" ? [...shellFiles.keys()] : [];
}

export function openShellFile(path: string): Sources {
  return sourcesOf({ entry: resolve(path), files: shellFiles });
}

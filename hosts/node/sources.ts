// A program's files, on the disk.

import { readdirSync, statSync } from "node:fs";
import { createRequire } from "node:module";
import { basename, dirname, relative, resolve, sep } from "node:path";
import type { Sources } from "../../languages/language.ts";
import { MAX_SOURCE_MB } from "../../tools/defaults.ts";
import { MB, readText, shortPath } from "./files.ts";

export const MAX_SOURCE_SIZE = MAX_SOURCE_MB * MB;

/** `willUse` is told of each path just before the file there is read or looked for. */
export function sourcesOnDisk(path: string, willUse?: (path: string) => void): Sources {
  const folder = dirname(resolve(path));
  const pathOf = (name: string): string => resolve(folder, name);
  const labelOf = (name: string): string => shortPath(pathOf(name));
  return {
    entry: basename(resolve(path)),
    pathOf,
    labelOf,
    read(name) {
      willUse?.(pathOf(name));
      // By its whole path, because the current folder may have been removed and made again.
      return readText(pathOf(name), MAX_SOURCE_SIZE, labelOf(name));
    },
    find(specifier, importer) {
      const wanted = resolve(dirname(pathOf(importer)), specifier);
      willUse?.(wanted);
      return isFile(wanted) ? relative(folder, wanted).replaceAll(sep, "/") : undefined;
    },
    requirePackage(specifier, importer) {
      try {
        return createRequire(pathOf(importer))(specifier);
      } catch (error) {
        if (Object(error).code === "MODULE_NOT_FOUND") return undefined;
        throw error;
      }
    },
  };
}

function isFile(path: string): boolean {
  try {
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

export function listFolder(folder: string): string[] {
  try {
    const entries = readdirSync(resolve(folder), { withFileTypes: true });
    return entries.map((entry) => (entry.isDirectory() ? `${entry.name}/` : entry.name));
  } catch {
    return [];
  }
}

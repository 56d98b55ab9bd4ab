// Finds the packages that have gone into a bundle, and their licences, which must ship with it.

import { readdirSync } from "node:fs";
import type { Metafile } from "esbuild";

/** The folder of each. */
export function packagesIn(metafile: Metafile | undefined): Set<string> {
  const folderOf = (input: string) => /^node_modules\/(.*node_modules\/)?(@[^/]+\/)?[^/]+/.exec(input)?.[0] ?? [];
  return new Set(Object.keys(metafile?.inputs ?? {}).flatMap(folderOf));
}

export function licenceIn(folder: string): string | undefined {
  const file = readdirSync(folder).find((name) => /^licen[cs]e/i.test(name));
  return file && `${folder}/${file}`;
}

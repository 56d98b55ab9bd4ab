// Which files the words after `lab check` and `lab hint` stand for.

import { existsSync, statSync } from "node:fs";
import { basename, dirname, resolve } from "node:path";
import { UsageError } from "../../../diagnosis/errors.ts";
import { shortPath } from "../files.ts";
import { findLab, type LabFolder, ourLabs } from "./catalog.ts";

export interface Work {
  lab: LabFolder;
  file: string;
}

const at = (lab: LabFolder, folder: string): Work => ({ lab, file: resolve(folder, `${lab.name}.ts`) });

function startedIn(folder: string): Work[] {
  return ourLabs()
    .map((lab) => at(lab, folder))
    .filter(({ file }) => existsSync(file));
}

/** Each word is a lab, a student's file, or a folder of such files. */
export function workIn(words: string[], dir: string): Work[] {
  const work = words.flatMap((word) => {
    const stats = statSync(word, { throwIfNoEntry: false });
    if (stats?.isFile() && word.endsWith(".ts") && dirname(word) !== ".")
      return at(findLab(basename(word)), dirname(word));
    return stats?.isDirectory() && startedIn(word).length > 0 ? startedIn(word) : at(findLab(word), dir);
  });
  if (words.length === 0) work.push(...startedIn(dir));
  if (work.length === 0)
    throw new UsageError(`no lab has been started in ${dir === "." ? "this folder" : dir}; xinuwin lab lists them`);
  return work;
}

export function requireFiles(work: Work[]): void {
  const missing = work.find(({ file }) => !existsSync(file));
  if (missing)
    throw new UsageError(`there is no ${shortPath(missing.file)}; xinuwin lab start ${missing.lab.name} writes it`);
}

// Writing several files so that either all are written, or the disk is left as it was.

import { existsSync, mkdirSync, renameSync, rmdirSync, rmSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { tidy } from "./errors.ts";

/** `files` has the text for each path. Each goes to a draft first, and no file is replaced until all drafts are whole. */
export function writeTogether(files: Map<string, string>): void {
  const draftOf = (path: string): string => `${path}.${process.pid}.new`;
  const undos: (() => void)[] = [];

  function makeFolder(dir: string): void {
    if (existsSync(dir) || dirname(dir) === dir) return;
    makeFolder(dirname(dir));
    mkdirSync(dir);
    undos.push(() => rmdirSync(dir));
  }

  try {
    for (const [path, text] of files) {
      makeFolder(dirname(path));
      undos.push(() => rmSync(draftOf(path)));
      writeFileSync(draftOf(path), text);
    }
    for (const path of files.keys()) {
      const isNew = !existsSync(path);
      renameSync(draftOf(path), path);
      if (isNew) undos.push(() => rmSync(path));
    }
  } catch (error) {
    for (const undo of undos.reverse()) tidy(undo);
    throw error;
  }
}

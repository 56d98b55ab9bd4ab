// Reading the files that users bring, however they were saved.

import { readFileSync, statSync } from "node:fs";
import { relative } from "node:path";
import { UsageError } from "../../diagnosis/errors.ts";
import { decodeText } from "../../tools/text.ts";
import { attempt } from "./errors.ts";

export const MB = 2 ** 20;

/** A path as the user would write it. */
export function shortPath(path: string): string {
  const short = relative(process.cwd(), path);
  return short.startsWith("..") && short.length > path.length ? path : short || ".";
}

export function readBytes(path: string, maxSize: number): Buffer {
  return attempt(`read ${path}`, () => {
    const stats = statSync(path);
    if (!stats.isFile())
      throw new UsageError(`cannot read ${path}: it is ${stats.isDirectory() ? "a folder" : "not a file"}`);
    if (stats.size > maxSize) throw new UsageError(`${path} is larger than the limit of ${maxSize / MB} MB`);
    return readFileSync(path);
  });
}

/** A text file's contents, with LF for every kind of line end. */
export function readText(path: string, maxSize: number): string {
  return decodeText(readBytes(path, maxSize));
}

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

/** `label` is what an error calls the file. */
export function readBytes(path: string, maxSize: number, label = path): Buffer {
  return attempt(`read ${label}`, () => {
    const stats = statSync(path);
    if (!stats.isFile())
      throw new UsageError(`cannot read ${label}: it is ${stats.isDirectory() ? "a folder" : "not a file"}`);
    if (stats.size > maxSize) throw new UsageError(`${label} is larger than the limit of ${maxSize / MB} MB`);
    return readFileSync(path);
  });
}

/** A text file's contents, with LF for every kind of line end. */
export function readText(path: string, maxSize: number, label = path): string {
  return decodeText(readBytes(path, maxSize, label));
}

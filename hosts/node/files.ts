// Reading the files that users bring, however they were saved.

import { readFileSync, statSync } from "node:fs";
import { relative } from "node:path";
import { UsageError } from "../../tools/errors.ts";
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

/** The kind of UTF-16 that a BOM announces. */
export function markedUtf16([first, second]: Uint8Array): "utf-16le" | "utf-16be" | undefined {
  if (first === 0xff && second === 0xfe) return "utf-16le";
  return first === 0xfe && second === 0xff ? "utf-16be" : undefined;
}

/** In a text file, UTF-16 without a BOM shows by the zero beside its first character. */
function utf16Of(bytes: Uint8Array): "utf-16le" | "utf-16be" | undefined {
  const [first, second] = bytes;
  return markedUtf16(bytes) ?? (first && second === 0 ? "utf-16le" : first === 0 && second ? "utf-16be" : undefined);
}

/** What Windows-1252 has where Latin-1 has control characters. Some versions of Node confuse the two. */
const WINDOWS_1252 = "€?‚ƒ„…†‡ˆ‰Š‹Œ?Ž??‘’“”•–—˜™š›œ?žŸ";
const UTF8 = new TextDecoder("utf-8", { fatal: true });

/** UTF-8 if the bytes are that, and otherwise Windows-1252, which includes Latin-1. Drops a BOM. */
export function decodeBytes(bytes: Buffer): string {
  try {
    return UTF8.decode(bytes);
  } catch {
    return bytes.toString("latin1").replace(/[\x80-\x9f]/g, (char) => WINDOWS_1252.charAt(char.charCodeAt(0) - 0x80));
  }
}

/** A text file's contents, with LF for every kind of line end. */
export function readText(path: string, maxSize: number): string {
  const bytes = readBytes(path, maxSize);
  const utf16 = utf16Of(bytes);
  return (utf16 ? new TextDecoder(utf16).decode(bytes) : decodeBytes(bytes)).replace(/\r+\n|\r/g, "\n");
}

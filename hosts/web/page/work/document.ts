// A program as it is stored and shared, and the check of one that has come from outside.

import { UsageError } from "../../../../diagnosis/errors.ts";

export const MAX_FILES = 100;
const MAX_NAME_LENGTH = 200;

export interface Document {
  title: string;
  entry: string;
  files: [name: string, text: string][];
  /** The name of the lab that it solves. */
  lab?: string;
}

export function isName(value: unknown): value is string {
  return typeof value === "string" && /^[^\p{Cc}\p{Cf}]+$/u.test(value) && value.length <= MAX_NAME_LENGTH;
}

/** Throws a `UsageError` that says what is wrong. */
export function toDocument(value: unknown): Document {
  const { title, entry, files, lab } = Object(value);
  const isFile = (file: unknown): boolean => Array.isArray(file) && isName(file[0]) && typeof file[1] === "string";
  if (!Array.isArray(files) || !files.every(isFile)) throw new UsageError("its list of files is damaged");
  if (files.length > MAX_FILES) throw new UsageError(`it has more than the limit of ${MAX_FILES} files`);
  if (new Set(files.map(([name]) => name)).size < files.length) throw new UsageError("it has two files of one name");
  if (!files.some(([name]) => name === entry)) throw new UsageError("it lacks the file to start from");
  return {
    title: isName(title) ? title : entry,
    entry,
    files: files.map(([name, text]) => [name, text.replace(/\r\n?/g, "\n")]),
    lab: isName(lab) ? lab : undefined,
  };
}

export function isSame(one: Document | undefined, other: Document): boolean {
  const textOf = ({ title, entry, files, lab }: Document): string => JSON.stringify([title, entry, files, lab]);
  return one !== undefined && textOf(one) === textOf(other);
}

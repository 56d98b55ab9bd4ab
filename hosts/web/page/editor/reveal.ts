// Taking the editor to a place, from anywhere in the page.

import { batch, signal } from "@preact/signals";
import type { Program } from "../../messages.ts";
import { shownFile, work } from "../work/work.ts";

export interface Place {
  name: string;
  line: number;
}

/** The place to which the editor was last sent. */
export const revealed = signal<Place | undefined>();

/**
 * Where `file:line` is in the open program. A failure's table leaves out folders. With `program`, the line is one
 * of that, and counts only if the file has not been changed since.
 */
export function findPlace(place: string | undefined, program?: Program): Place | undefined {
  const [, wanted, line] = /^(.*):(\d+)$/.exec(place ?? "") ?? [];
  const { files } = work.value;
  const file = files.find(([name]) => name === wanted) ?? files.find(([name]) => name.endsWith(`/${wanted}`));
  if (!file || (program && program.files.get(file[0]) !== file[1])) return undefined;
  return { name: file[0], line: Number(line) };
}

export function reveal(place: string | undefined, program?: Program): void {
  const found = findPlace(place, program);
  batch(() => {
    if (found) shownFile.value = found.name;
    revealed.value = found;
  });
}

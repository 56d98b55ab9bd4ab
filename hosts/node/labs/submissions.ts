// Finding each student's work in a folder, as a course site's download lays it out.

import { readdirSync, statSync } from "node:fs";
import { join, resolve } from "node:path";
import { attempt, complain } from "../errors.ts";
import { companionsOf, type LabFolder } from "./catalog.ts";

/** How far down a student's folder is searched. */
const DEPTH = 4;
const NO_WORK = /^(\.|__MACOSX$|node_modules$)/;

export interface Submission {
  student: string;
  /** The files that may be a lab's. Only one is as it should be. */
  filesOf(lab: LabFolder): string[];
}

const namesIn = (folder: string): string[] => readdirSync(folder).filter((name) => !NO_WORK.test(name));

/** What cannot be looked at is no folder. */
function isFolder(path: string): boolean {
  try {
    return statSync(path).isDirectory() && readdirSync(path) !== undefined;
  } catch {
    return false;
  }
}

/** The nearest files of that name, in any letter case. */
function search(folder: string, file: string): string[] {
  let folders = [folder];
  for (let depth = 0; depth < DEPTH; depth++) {
    const paths = folders.flatMap((each) => namesIn(each).map((name) => ({ name, path: join(each, name) })));
    const found = paths.filter(({ name }) => name.toLowerCase() === file.toLowerCase());
    if (found.length > 0) return found.map(({ path }) => path);
    folders = paths.map(({ path }) => path).filter(isFolder);
  }
  return [];
}

/** A student is a folder; or, where just `one` lab is graded, a `.ts` file. */
export function submissionsIn(folder: string, one: LabFolder | undefined): Submission[] {
  const names = attempt(`read ${folder}`, () => namesIn(folder)).sort((a, b) =>
    a.localeCompare(b, "en", { numeric: true }),
  );
  const companions = one ? companionsOf(one) : {};
  return names.flatMap((name): Submission[] => {
    const path = resolve(folder, name);
    if (path === one?.dir || name in companions || /\.(csv|json)$/i.test(name)) return [];
    if (isFolder(path)) return [{ student: name, filesOf: (lab) => search(path, `${lab.name}.ts`) }];
    if (one && /\.ts$/i.test(name)) return [{ student: name.slice(0, -3), filesOf: () => [path] }];
    complain(`${join(folder, name)} was not graded: a submission is a folder, or a .ts file if one lab is named`);
    return [];
  });
}

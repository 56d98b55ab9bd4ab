// Where a recorded program stood. A replay looks there for the same files, for then it need not ask
// before it runs them. A recording is sent to others, and must not tell them the names of the user's
// folders; so each step down is given as two digits of a digest, which is enough to find the way.

import { realpathSync } from "node:fs";
import { dirname, isAbsolute, join, relative, resolve, sep } from "node:path";
import { digest } from "../../../explorer/digest.ts";
import type { Sources } from "../../../languages/language.ts";
import { packagePath } from "../package.ts";
import { listFolder } from "../sources.ts";

/** One of our own labs, wherever the package is installed. */
const OUR_LAB = "labs:";
/** Several folders may have one digest. No more than this many ways are followed. */
const MAX_WAYS = 200;

const clueOf = (name: string): string => (digest(0, name.normalize()) & 0xff).toString(16).padStart(2, "0");

export function folderOf(path: string): string {
  return realpathSync(dirname(resolve(path)));
}

/** The way from a recording's folder to a program's. */
export function placeOf(sources: Sources, recording: string): string {
  const folder = folderOf(sources.pathOf(sources.entry));
  if (dirname(folder) === packagePath("labs")) return OUR_LAB + relative(packagePath("labs"), folder);
  const way = relative(folderOf(recording), folder);
  // On Windows there is no way from one drive to another.
  if (way === "" || isAbsolute(way)) return ".";
  const steps = way.split(sep).map((step) => (step === ".." ? step : clueOf(step)));
  return steps.join("/");
}

/** The folders to which that way may lead from here, likeliest first. */
export function foldersAt(place: string, recording: string): string[] {
  if (place.startsWith(OUR_LAB)) return [packagePath("labs", place.slice(OUR_LAB.length))];
  let folders = [folderOf(recording)];
  for (const step of place.split("/")) folders = folders.flatMap((folder) => follow(folder, step)).slice(0, MAX_WAYS);
  // The recording may have been moved, and the program not.
  return [...folders, folderOf(recording), process.cwd()];
}

function follow(folder: string, step: string): string[] {
  if (step === "." || step === "..") return [join(folder, step)];
  const names = listFolder(folder).flatMap((name) => (name.endsWith("/") ? name.slice(0, -1) : []));
  return names.filter((name) => clueOf(name) === step).map((name) => join(folder, name));
}

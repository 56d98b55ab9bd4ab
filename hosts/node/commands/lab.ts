// `xinuwin lab`, `lab start` and `lab copy`.

import { readdirSync } from "node:fs";
import { basename, isAbsolute, join, resolve } from "node:path";
import { UsageError } from "../../../diagnosis/errors.ts";
import { loadLab } from "../../../tools/grader/subject.ts";
import { readText } from "../files.ts";
import { checksOf, companionsOf, findLab, ourLabs } from "../labs/catalog.ts";
import { say } from "../labs/say.ts";
import { packagePath, quoted, writeFolder } from "../package.ts";
import { MAX_SOURCE_SIZE } from "../sources.ts";

export function listLabs(words: string[]): void {
  if (words.length > 0) throw new UsageError(`lab takes list, start or check (or hint, or copy), not ${words[0]}`);
  for (const lab of ourLabs())
    say(`${String(lab.number).padStart(2)}  ${lab.name.padEnd(12)}${loadLab(checksOf(lab)).title}`);
  say("\nxinuwin lab start NAME writes a handout and a starter file, and xinuwin lab check grades it.");
}

export function startLab(given: string, dir: string): void {
  const lab = findLab(given);
  const read = (file: string): string => readText(join(lab.dir, file), MAX_SOURCE_SIZE);
  const [handout, starter] = [`${lab.name}.md`, `${lab.name}.ts`];
  writeFolder(dir, { ...companionsOf(lab), [handout]: read("handout.md"), [starter]: read("starter.ts") });
  const check = `xinuwin lab check ${lab.number === undefined ? quoted(given) : lab.name}${dir === "." ? "" : ` --dir ${quoted(dir)}`}`;
  say(`Read ${join(dir, handout)}, and edit ${join(dir, starter)}. To see how far you have got:\n\n  ${check}`);
}

/** The folder's name is that of the student's file, so the copy keeps it. */
export function copyLab(given: string, dir: string): void {
  const lab = findLab(given);
  if (lab.number === undefined) throw new UsageError(`${given} is a lab of your own; copy its folder as any other`);
  const to = basename(resolve(dir)) === lab.name && dir !== "." ? dir : join(dir, lab.name);
  const files: Record<string, string> = {};
  // What our labs share comes along, so that the copy needs nothing outside itself.
  function add(path: string): void {
    if (basename(path) in files) return;
    const text = readText(path, MAX_SOURCE_SIZE);
    files[basename(path)] = text.replaceAll('from "../', 'from "./');
    for (const [, shared = ""] of text.matchAll(/from "\.\.?\/([\w-]+\.ts)"/g))
      if (!own.includes(shared)) add(packagePath("labs", shared));
  }
  const own = readdirSync(lab.dir);
  for (const file of own) add(join(lab.dir, file));
  writeFolder(to, files);
  const path = quoted(isAbsolute(to) || /[/\\]/.test(to) ? to : `./${to}`);
  say(
    `Add your checks to ${join(to, "checks.ts")}. To grade a ${lab.name}.ts with them:\n\n  xinuwin lab check ${path}`,
  );
}

// Finding labs. A lab is a folder with handout.md, starter.ts and checks.ts; ours are in labs/.

import { existsSync, readdirSync } from "node:fs";
import { basename, join, resolve } from "node:path";
import { UsageError } from "../../../diagnosis/errors.ts";
import { programOf } from "../../../languages/choose.ts";
import type { Program } from "../../../languages/language.ts";
import { readText } from "../files.ts";
import { host, openProgram } from "../host.ts";
import { packagePath } from "../package.ts";
import { MAX_SOURCE_SIZE } from "../sources.ts";

export interface LabFolder {
  /** The student's file is this name with `.ts`. */
  name: string;
  dir: string;
  /** Only ours have one. */
  number?: number;
}

export function ourLabs(): LabFolder[] {
  const folders = readdirSync(packagePath("labs")).flatMap((folder) => {
    const [, number, name] = /^(\d+)-(.+)$/.exec(folder) ?? [];
    return name ? [{ name, number: Number(number), dir: packagePath("labs", folder) }] : [];
  });
  return folders.sort((a, b) => a.number - b.number);
}

/** By name, by number, by the name of the student's file, or by a path from `from`. */
export function findLab(given: string, from = "."): LabFolder {
  const labs = ourLabs();
  const ours = labs.find(({ name, number }) =>
    [name, `${name}.ts`, String(number), `${number}-${name}`].includes(given.toLowerCase()),
  );
  if (ours) return ours;
  const dir = resolve(from, given);
  if (existsSync(join(dir, "checks.ts"))) return { name: basename(dir), dir };
  throw new UsageError(
    `there is no lab ${given}; the labs are ${labs.map(({ name }) => name).join(", ")}, or give a folder with a checks.ts`,
  );
}

/** The files of the lab's folder that its starter imports, by name. The student gets a copy of each. */
export function companionsOf({ dir }: LabFolder): Record<string, string> {
  const read = (file: string): string => readText(join(dir, file), MAX_SOURCE_SIZE);
  if (!existsSync(join(dir, "starter.ts"))) return {};
  const imports = read("starter.ts").matchAll(/^(?:import|}).* from ["']\.\/([\w-]+\.ts)["']/gm);
  const files = [...imports].map(([, file = ""]) => file).filter((file) => existsSync(join(dir, file)));
  return Object.fromEntries(files.map((file) => [file, read(file)]));
}

export function checksOf({ dir }: LabFolder): Program {
  return openProgram(join(dir, "checks.ts"));
}

/** A student need not hand in the files that came with the starter. */
export function solutionOf(lab: LabFolder, file: string): Program {
  const sources = host.open(file);
  const companions = companionsOf(lab);
  const lent = (name: string): string | undefined =>
    Object.hasOwn(companions, name) && !existsSync(sources.pathOf(name)) ? companions[name] : undefined;
  return programOf(host, {
    ...sources,
    read: (name) => lent(name) ?? sources.read(name),
    find: (specifier, importer) =>
      sources.find(specifier, importer) ?? [specifier.replace("./", "")].find((name) => lent(name) !== undefined),
  });
}

// Opens a recording on the disk, and finds the code that it runs.

import { createHash } from "node:crypto";
import { basename, join, posix, resolve } from "node:path";
import { createInterface } from "node:readline/promises";
import { UsageError } from "../../../diagnosis/errors.ts";
import type { Sources } from "../../../languages/language.ts";
import {
  type HeldProgram,
  MAX_RECORDING_MB,
  type NamedProgram,
  type Recording,
} from "../../../tools/recording/format.ts";
import { heldSources, onlyInRecording } from "../../../tools/recording/held.ts";
import { parseRecording } from "../../../tools/recording/parse.ts";
import { runOfRecording } from "../../../tools/recording/replay.ts";
import type { Run } from "../../../tools/run/run.ts";
import { plain } from "../../../windows/characters.ts";
import { MB, readText } from "../files.ts";
import { host, openProgram } from "../host.ts";
import { checksOf, findLab, type LabFolder } from "../labs/catalog.ts";
import { packagePath } from "../package.ts";
import { folderOf, foldersAt } from "./places.ts";

const MAX_NAMED = 8;
const MAX_NAME_LENGTH = 60;

/** `strange` names the files that are only in the recording. */
interface Found {
  sources: Sources;
  strange: string[];
}

export async function openRecording(path: string, isTrusted: boolean): Promise<{ recording: Recording; run: Run }> {
  const recording = parseRecording(readText(path, MAX_RECORDING_MB * MB), path);
  const found = recording.programs.map((program, number) =>
    "files" in program ? findHeld(program, number, path) : findNamed(program, path),
  );
  const strange = [...new Set(found.flatMap((each) => each.strange))];
  if (strange.length > 0 && !isTrusted) await askForTrust(path, strange);
  const programs = found.map(({ sources }) => sources);
  return { recording, run: runOfRecording(host, recording, programs) };
}

function findHeld(program: HeldProgram, number: number, path: string): Found {
  const homes = foldersAt(program.place, path).map((folder) => host.open(join(folder, basename(program.entry))));
  const ways = homes.map((home) => ({ home, strange: onlyInRecording(program, home) }));
  const { home, strange } = ways.reduce((best, way) => (way.strange.length < best.strange.length ? way : best));
  // Two programs that have no home here may have files of one name, which a stack trace must tell apart.
  const isAway = number > 0 && strange.length === program.files.size;
  const sources = heldSources(program, isAway ? host.open(home.pathOf(`${number}/held/_`)) : home);
  // Packages may be installed in any of those places, whichever has the files.
  sources.requirePackage = (specifier, importer) =>
    [home, ...homes].reduce<unknown>((found, each) => found ?? each.requirePackage(specifier, importer), undefined);
  return { sources, strange };
}

/** Format 1 has no source, so the files must be where they were, and as they were. */
function findNamed(program: NamedProgram, path: string): Found {
  const portable = (name: string): string => name.replaceAll("\\", "/");
  if ("lab" in program)
    return { sources: checksOfFormat1(findLab(portable(program.lab), folderOf(path))), strange: [] };
  const found = openProgram(resolve(folderOf(path), portable(program.path)));
  found.compile();
  const hash = createHash("sha256");
  for (const { source } of found.files.values()) hash.update(`${source.trimEnd()}\0`);
  if (hash.digest("hex").slice(0, 16) === program.digest) return { sources: found.sources, strange: [] };
  throw new UsageError(`${found.label}, or a file that it imports, has changed since ${path} was recorded`);
}

/** The lines of a check are in the screen's last words, and so in the fingerprint. Ours are kept as they then were. */
function checksOfFormat1(lab: LabFolder): Sources {
  const { sources } = checksOf(lab);
  if (lab.number === undefined) return sources;
  const kept: Record<string, string> = JSON.parse(readText(packagePath("labs", "format-1.json"), MB));
  return { ...sources, read: (name) => kept[posix.join(basename(lab.dir), name)] ?? sources.read(name) };
}

/** Throws unless the user says yes. */
async function askForTrust(path: string, names: string[]): Promise<void> {
  const shown = names.slice(0, MAX_NAMED).map((name) => name.slice(-MAX_NAME_LENGTH).replace(/[\p{Cc}\p{Cf}]/gu, "?"));
  if (names.length > MAX_NAMED) shown.push(`and ${names.length - MAX_NAMED} more`);
  if (!process.stdin.isTTY || !process.stderr.isTTY)
    throw new UsageError(
      `${path} holds code that is not here or has been edited (${shown.join(", ")}); --trust runs it, with your rights`,
    );

  const asker = createInterface({ input: process.stdin, output: process.stderr });
  process.stderr.write(
    plain(`${path} holds code that is not on this computer, or has been edited since:\n  ${shown.join("\n  ")}\n`),
  );
  const answer = await new Promise<string | undefined>((done) => {
    // Ctrl-C and Ctrl-D close it.
    asker.on("close", () => done(undefined));
    asker.question("Replaying runs that code, with your rights. Run it? [y/N] ").then(done, () => done(undefined));
  });
  asker.close();
  if (answer === undefined) process.stderr.write("\n");
  if (!/^\s*y(es)?\s*$/i.test(answer ?? "")) throw new UsageError("nothing was run; --trust runs it without asking");
}

// What the files that a reader opens are: a program, or a recording with one in it. Nothing is run here.

import { MAX_SOURCE_MB } from "../../../../tools/defaults.ts";
import { UsageError } from "../../../../tools/errors.ts";
import { type HeldProgram, MAX_RECORDING_MB, SIGNATURE } from "../../../../tools/recording/format.ts";
import { parseRecording } from "../../../../tools/recording/parse.ts";
import { decodeText } from "../../../../tools/text.ts";
import type { Sample } from "../../catalog.ts";
import { MB } from "../packed.ts";
import { type Document, toDocument } from "./document.ts";

export const SOURCE_NAME = /\.([cm]?[jt]s|json)$/i;

export interface Opened {
  /** A recording of the desktop may have none. */
  document?: Document;
  recording?: string;
  title: string;
}

export function readRecording(text: string, title: string, samples: Sample[]): Opened {
  const { programs, subject } = parseRecording(text, title);
  if (programs.some((program) => !("files" in program)))
    throw new UsageError(`${title} is of format 1, which holds no source; xinuwin replay opens it beside its files`);
  const [first, checks] = programs as HeldProgram[];
  if (!first) return { recording: text, title };
  const lab = subject.kind === "lab" ? samples.find(({ lab }) => lab?.place === checks?.place)?.lab?.name : undefined;
  return {
    recording: text,
    title,
    document: named(title, { title, entry: first.entry, files: [...first.files], lab }),
  };
}

function named(title: string, value: unknown): Document {
  try {
    return toDocument(value);
  } catch (error) {
    throw new UsageError(`${title} cannot be opened: ${Object(error).message}`);
  }
}

async function readFile(file: File): Promise<[name: string, text: string]> {
  const limit = SOURCE_NAME.test(file.name) ? MAX_SOURCE_MB : MAX_RECORDING_MB;
  if (file.size > limit * MB) throw new UsageError(`${file.name} is larger than the limit of ${limit} MB`);
  const bytes = await file.arrayBuffer().catch(() => {
    throw new UsageError(`${file.name} cannot be read; if it is a folder, open the files in it`);
  });
  const text = decodeText(new Uint8Array(bytes));
  if (text.includes("\0")) throw new UsageError(`${file.name} is not a text file`);
  return [file.name, text];
}

export async function readFiles(given: File[], samples: Sample[]): Promise<Opened> {
  const files = await Promise.all(given.map(readFile));
  const other = files.find(([name, text]) => !SOURCE_NAME.test(name) || text.trimStart().startsWith(SIGNATURE));
  if (other) {
    const [name, text] = other;
    if (!/\.rec$/i.test(name) && !text.trimStart().startsWith(SIGNATURE))
      throw new UsageError(`${name} is neither a program (.ts or .js) nor a recording`);
    if (files.length > 1) throw new UsageError(`${name} is a recording, and has its program in it; open it alone`);
    return readRecording(text, name, samples);
  }

  // A browser names a second download "pipe (1).ts", and its importer still says "./pipe.ts".
  const plain = files.map(([name, text]) => [name.replace(/ ?\(\d+\)(?=\.\w+$)/, ""), text] as const);
  const sources = new Map(new Map(plain).size === files.length ? plain : files);
  const lab = samples.find((sample) => sample.lab && sources.has(sample.entry));
  const mains = [...sources].filter(([, text]) => /\bexport\s+default\b/.test(text)).map(([name]) => name);
  const entry = lab?.entry ?? mains.find((name) => /^main\./.test(name)) ?? mains[0] ?? [...sources.keys()][0] ?? "";
  // As with the command, a student need not hand in the files that came with the starter.
  const all = [...new Map([...Object.entries(lab?.files ?? {}), ...sources])];
  return { title: entry, document: named(entry, { title: entry, entry, files: all, lab: lab?.lab?.name }) };
}

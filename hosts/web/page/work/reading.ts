// What the files that a reader opens are: a program, or a recording with one in it. Nothing is run here.

import { UsageError } from "../../../../diagnosis/errors.ts";
import { MAX_SOURCE_MB } from "../../../../tools/defaults.ts";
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
  /** Whether it is source files of the reader's, and which others were chosen with them. */
  isOwn?: boolean;
  leftOut?: string[];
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
  // A whole lab's folder has its handout in it too.
  const hasSource = given.some(({ name }) => SOURCE_NAME.test(name));
  const isLeftOut = ({ name }: File): boolean => hasSource && !SOURCE_NAME.test(name);
  const files = await Promise.all(given.filter((file) => !isLeftOut(file)).map(readFile));
  const other = files.find(([name, text]) => !SOURCE_NAME.test(name) || text.trimStart().startsWith(SIGNATURE));
  if (!other) return { ...readProgram(files, samples), leftOut: given.filter(isLeftOut).map(({ name }) => name) };
  const [name, text] = other;
  if (!/\.rec$/i.test(name) && !text.trimStart().startsWith(SIGNATURE))
    throw new UsageError(`${name} is neither a program (.ts or .js) nor a recording`);
  if (files.length > 1) throw new UsageError(`${name} is a recording, and has its program in it; open it alone`);
  return readRecording(text, name, samples);
}

function readProgram(files: Document["files"], samples: Sample[]): Opened {
  const labs = samples.filter((sample) => sample.lab);
  /** A browser names a second download "pipe (1).ts", and its importer still says "./pipe.ts". */
  function meant(name: string): string {
    if (files.some(([, text]) => text.includes(`./${name.replace(SOURCE_NAME, "")}`))) return name;
    const plain = name.replace(/ ?\(\d+\)(?=\.\w+$)/, "");
    return labs.find(({ entry }) => entry === plain.toLowerCase())?.entry ?? plain;
  }
  const renamed = new Map(files.map(([name, text]) => [meant(name), text]));
  const sources = renamed.size === files.length ? renamed : new Map(files);
  const mains = [...sources].filter(([, text]) => /\bexport\s+default\b/.test(text)).map(([name]) => name);
  const main = mains.find((name) => /^main\./.test(name));
  // A program of the reader's own may have a pipe.ts too.
  const lab = main ? undefined : labs.find(({ entry }) => sources.has(entry));
  const entry = lab?.entry ?? main ?? mains[0] ?? [...sources.keys()][0] ?? "";
  // As with the command, a student need not hand in the files that came with the starter.
  const all = [...new Map([...Object.entries(lab?.files ?? {}), ...sources])];
  return {
    title: entry,
    isOwn: true,
    document: named(entry, { title: entry, entry, files: all, lab: lab?.lab?.name }),
  };
}

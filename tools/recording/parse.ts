// From the text of a recording, of any version, to what it holds.

import { UsageError } from "../../diagnosis/errors.ts";
import { show } from "../../kernel/validate.ts";
import { NO_END, type Recording, SIGNATURE, VERSION } from "./format.ts";
import { type Draft, FORMATS, type LineKind } from "./lines.ts";

/** No line has nearly so many, and a function cannot be given a million. */
const MAX_VALUES = 100_000;

/** Throws a `UsageError` that names the line. */
export function parseRecording(text: string, path: string): Recording {
  const [first = "", ...lines] = text.trimStart().split("\n");
  const version = Number(new RegExp(`^${SIGNATURE} (\\d{1,9})\\s*$`).exec(first)?.[1]);
  if (!version) throw new UsageError(`${path} is not a recording: it does not start with "${SIGNATURE}" and a version`);
  if (version > VERSION)
    throw new UsageError(
      `${path} is a recording of version ${version}, and this xinuwin reads up to ${VERSION}; get a newer one`,
    );

  const draft: Draft = { version, programs: [], inputs: [], answers: [], cycle: 0 };
  for (const [index, line] of lines.entries()) {
    if (line.trim() === "" || addLine(draft, line.trim())) continue;
    // A file that is cut short may stop in the middle of a line.
    if (index === lines.length - 1 && !draft.end) break;
    throw new UsageError(`${path}:${index + 2}: the recording is broken at ${show(line)}`);
  }
  if (!draft.end) dropUnloaded(draft);
  const lack = findLack(draft);
  const problem = draft.end ? "the recording is broken" : `${NO_END}, and what is left is broken`;
  if (lack) throw new UsageError(`${path}: ${problem}: ${lack}`);
  return draft as Recording;
}

/** The source of a program comes just before the shell loads it. If the recording stops there, the rest still plays. */
function dropUnloaded(draft: Draft): void {
  const last = draft.programs.length - 1;
  if (draft.subject?.kind !== "desktop" || last < 0 || loadedIn(draft).includes(last)) return;
  draft.programs.pop();
  draft.file = undefined;
}

function loadedIn({ answers }: Draft): number[] {
  return answers.flatMap(({ answer }) => ("program" in answer ? [answer.program] : []));
}

/** Returns false if the line makes no sense, or none here. */
function addLine(draft: Draft, line: string): boolean {
  const [, stamp, word = "", rest = ""] = /^(?:(\d{1,15}) +)?([a-z]+)(?: +(.*))?$/s.exec(line) ?? [];
  const kind = FORMATS[draft.version - 1]?.get(word);
  const values = parseValues(rest);
  if (!kind || !values || draft.end || !fits(kind, values)) return false;
  const expected = !draft.options ? "head" : draft.file ? "text" : stamp ? "run" : "source";
  if (kind.part !== expected || (stamp && expected !== "run")) return false;
  draft.cycle = Number(stamp ?? 0);
  return kind.add(draft, ...(values as never[])) !== false;
}

function parseValues(text: string): unknown[] | undefined {
  try {
    return JSON.parse(`[${text}]`);
  } catch {
    return undefined;
  }
}

function fits({ takes }: LineKind, values: unknown[]): boolean {
  if (!Array.isArray(takes)) return values.length <= MAX_VALUES && values.every(takes);
  return values.length === takes.length && takes.every((check, index) => check(values[index]));
}

function findLack(draft: Draft): string | undefined {
  const { version, maker, subject, options, file, programs } = draft;
  if (!subject || !options) return "it ends before its machine line";
  if (version > 1 && !maker) return "it has no release line";
  if (file) return `it ends in the middle of ${show(file.name)}`;
  const needed = { desktop: [], program: [0], lab: [0, 1] }[subject.kind];
  if ([...needed, ...loadedIn(draft)].some((index) => !programs[index])) return "it lacks the source of a program";
  const held = programs.filter((program) => "files" in program);
  if (held.some(({ files, imports }) => files.size > imports.length + 1)) return "it ends before its import lines";
  const empty = held.find(({ files, entry }) => !files.has(entry));
  return empty && `it lacks the text of ${show(empty.entry)}`;
}

// The text of a recording. docs/inspector.md describes it.

import { findKey } from "../../devices/tty/keys.ts";
import { UsageError } from "../../hosts/node/errors.ts";
import { MB } from "../../hosts/node/files.ts";
import { MS_PER_DAY } from "../../kernel/clock.ts";
import { isWhole, show } from "../../kernel/validate.ts";
import type { Input, StampedInput } from "../../machine.ts";
import { MAX_SIZE } from "../../windows/screen.ts";

export const SIGNATURE = "xinuwin recording";
export const VERSION = 1;
export const MAX_RECORDING_SIZE = 64 * MB;
const MAX_TICKS = 1e9;

export interface Recording {
  /** The word that names the kind of subject, and its values. */
  subject: { kind: "program" | "desktop" | "lab"; values: string[] };
  options: { cols: number; rows: number; seed: number; timeOfDay: number; cyclesPerTick: number };
  inputs: StampedInput[];
  /** What the shell found on the disk. */
  answers: { cycle: number; kind: "listed" | "loaded" | "refused"; values: string[] }[];
  /** Missing if the run was killed. */
  end?: { cycle: number; status: number; fingerprint: string };
}

/** A line is a word or two, and then values as in a JSON array. All of it is ASCII, so that mail cannot harm it. */
export function formatLine(head: string, values: unknown[]): string {
  const toEscape = (char: string): string => `\\u${char.charCodeAt(0).toString(16).padStart(4, "0")}`;
  return `${`${head} ${JSON.stringify(values)
    .slice(1, -1)
    .replace(/[^ -~]/g, toEscape)}`.trimEnd()}\n`;
}

export function formatHeader({ subject, options }: Pick<Recording, "subject" | "options">): string {
  const { cols, rows, seed, timeOfDay, cyclesPerTick } = options;
  const machine = formatLine("machine", [cols, rows, seed, timeOfDay, cyclesPerTick === Infinity ? 0 : cyclesPerTick]);
  return `${SIGNATURE} ${VERSION}\n${formatLine(subject.kind, subject.values)}${machine}`;
}

type Check = (value: unknown) => boolean;
const isText: Check = (value) => typeof value === "string";
const upTo =
  (max: number, min = 0): Check =>
  (value) =>
    isWhole(value, min, max);

/** For each kind of input, its fields in order, and what each may be. */
const INPUTS = new Map<string, Record<string, Check>>([
  ["key", { key: (key) => typeof key === "string" && findKey(key) === key }],
  ["paste", { text: isText }],
  [
    "mouse",
    { action: (action) => ["press", "drag", "release"].includes(action as string), col: upTo(1e6), row: upTo(1e6) },
  ],
  ["size", { cols: upTo(MAX_SIZE.cols, 1), rows: upTo(MAX_SIZE.rows, 1) }],
  ["tick", { count: upTo(MAX_TICKS, 1) }],
  ["time", { ms: upTo(MS_PER_DAY - 1) }],
]);

const MACHINE = [upTo(MAX_SIZE.cols, 1), upTo(MAX_SIZE.rows, 1), upTo(2 ** 32 - 1), upTo(MS_PER_DAY - 1), upTo(1e9)];
/** How many texts each of these lines has, if that is fixed. */
const TEXT_LINES = new Map(
  Object.entries({ program: 2, desktop: undefined, lab: 4, listed: undefined, loaded: 2, refused: 1 }),
);

export function formatInput({ cycle, input }: StampedInput): string {
  return formatLine(
    `${cycle} ${input.kind}`,
    Object.keys(INPUTS.get(input.kind) ?? {}).map((field) => Object(input)[field]),
  );
}

/** Throws a `UsageError` that names the line. */
export function parseRecording(text: string, path: string): Recording {
  const [first = "", ...lines] = text.trimStart().split("\n");
  const [, version] = new RegExp(`^${SIGNATURE} (\\d{1,9})\\s*$`).exec(first) ?? [];
  if (!version || Number(version) < 1)
    throw new UsageError(`${path} is not a recording: it does not start with "${SIGNATURE} ${VERSION}"`);
  if (Number(version) > VERSION)
    throw new UsageError(
      `${path} is a recording of version ${version}, and this xinuwin reads up to ${VERSION}; get a newer one`,
    );

  const recording: Partial<Recording> & Pick<Recording, "inputs" | "answers"> = { inputs: [], answers: [] };
  for (const [index, line] of lines.entries()) {
    if (line.trim() === "" || addLine(recording, line.trim())) continue;
    // A run that was killed, or a disk that filled, may leave half a last line.
    if (index === lines.length - 1 && recording.options && !recording.end && /^\d/.test(line)) break;
    throw new UsageError(`${path}:${index + 2}: the recording is broken at ${show(line)}`);
  }
  const { subject, options } = recording;
  if (!subject || !options) throw new UsageError(`${path}: the recording is broken: it ends before its machine line`);
  return { ...recording, subject, options };
}

/** Returns false if the line makes no sense, or none here. */
function addLine(recording: Partial<Recording> & Pick<Recording, "inputs" | "answers">, line: string): boolean {
  const [, stamp, kind = "", rest = ""] = /^(?:(\d{1,15}) +)?([a-z]+)(?: +(.*))?$/s.exec(line) ?? [];
  let values: unknown[];
  try {
    values = JSON.parse(`[${rest}]`);
  } catch {
    return false;
  }
  const fits = (checks: Check[]): boolean =>
    values.length === checks.length && checks.every((check, index) => check(values[index]));
  const isTexts = TEXT_LINES.has(kind) && fits(Array(TEXT_LINES.get(kind) ?? values.length).fill(isText));
  const isSubject = kind === "program" || kind === "desktop" || kind === "lab";

  if (!recording.subject) {
    if (isSubject && isTexts && !stamp) recording.subject = { kind, values: values as string[] };
    return recording.subject !== undefined;
  }
  if (!recording.options) {
    const [cols, rows, seed, timeOfDay, cyclesPerTick] = values as [number, number, number, number, number];
    if (kind === "machine" && fits(MACHINE))
      recording.options = { cols, rows, seed, timeOfDay, cyclesPerTick: cyclesPerTick || Infinity };
    return recording.options !== undefined;
  }
  const cycle = Number(stamp);
  if (!stamp || recording.end) return false;
  if (isTexts && !isSubject)
    return recording.answers.push({ cycle, kind: kind as "listed", values: values as string[] }) > 0;
  if (cycle < (recording.inputs.at(-1)?.cycle ?? 0)) return false;
  if (kind === "end" && fits([upTo(255), isText]))
    recording.end = { cycle, status: values[0] as number, fingerprint: values[1] as string };
  const fields = INPUTS.get(kind);
  if (!fields || !fits(Object.values(fields))) return recording.end !== undefined;
  const input = { kind, ...Object.fromEntries(Object.keys(fields).map((field, index) => [field, values[index]])) };
  return recording.inputs.push({ cycle, input: input as Input }) > 0;
}

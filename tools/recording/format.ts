// What a recording holds, and the lines in which it is written. docs/recordings.md describes them.

import { findKey } from "../../devices/tty/keys.ts";
import { MS_PER_DAY } from "../../kernel/clock.ts";
import { isWhole } from "../../kernel/validate.ts";
import type { Import } from "../../languages/language.ts";
import type { StampedInput } from "../../machine.ts";
import { MAX_SIZE } from "../../windows/screen.ts";
import type { StampedAnswer } from "../run/desktop.ts";

export const SIGNATURE = "xinuwin recording";
export const VERSION = 3;
/** Up to this version, `--preempt` put fewer marks in a program. */
export const LAST_WITH_OLD_MARKS = 2;
export const MAX_RECORDING_MB = 64;
export const NO_END = "the recording's end is missing";
const MAX_TICKS = 1e9;

/** What made a run: a release of ours, on a JavaScript engine. */
export interface Maker {
  release: string;
  engine: string;
}

/** A program with the text of all its files. */
export interface HeldProgram {
  entry: string;
  /** The host's hint for finding the same files where the recording is opened. */
  place: string;
  files: Map<string, string>;
  imports: Import[];
}

/** Format 1 only names a program: a file of the user's, with a digest of its text, or a lab's checks. */
export type NamedProgram = { path: string; digest: string } | { lab: string };

export interface Recording {
  version: number;
  maker?: Maker;
  /** A program, and a student's file, is the first of `programs`. A lab's checks are the second. */
  subject: { kind: "desktop"; demos: string[] } | { kind: "program" } | { kind: "lab"; check: string };
  /** Whether the run was made with `--preempt`. */
  preempts?: boolean;
  /** Whether a search has found the run. Before version 3, such a run is known by having no clock of its own. */
  isExplored?: boolean;
  programs: (HeldProgram | NamedProgram)[];
  options: { cols: number; rows: number; seed: number; timeOfDay: number; cyclesPerTick: number };
  inputs: StampedInput[];
  /** What the shell found on the disk. A program is given by its place in `programs`. */
  answers: StampedAnswer<number>[];
  /** Missing if the run was killed, or the file has been cut short. */
  end?: { cycle: number; status: number; fingerprint: string };
}

export type Check = (value: unknown) => boolean;
export const isText: Check = (value) => typeof value === "string";
export function upTo(max: number, min = 0): Check {
  return (value) => isWhole(value, min, max);
}

/** For each kind of input, its fields in order, and what each may be. */
export const INPUTS: Record<string, Record<string, Check>> = {
  key: { key: (key) => typeof key === "string" && findKey(key) === key },
  paste: { text: isText },
  mouse: {
    action: (action) => ["press", "drag", "release"].includes(action as string),
    col: upTo(1e6),
    row: upTo(1e6),
  },
  size: { cols: upTo(MAX_SIZE.cols, 1), rows: upTo(MAX_SIZE.rows, 1) },
  tick: { count: upTo(MAX_TICKS, 1) },
  delay: { cycles: upTo(1e15, 1) },
  early: { nth: upTo(1e6) },
  time: { ms: upTo(MS_PER_DAY - 1) },
};

/** A line is a word or two, and then values as in a JSON array. All of it is ASCII, so that mail cannot harm it. */
export function formatLine(head: string, values: unknown[]): string {
  const toEscape = (char: string): string => `\\u${char.charCodeAt(0).toString(16).padStart(4, "0")}`;
  const text = JSON.stringify(values).slice(1, -1);
  return `${`${head} ${text.replace(/[^ -~]/g, toEscape)}`.trimEnd()}\n`;
}

export function formatHeader(
  maker: Maker,
  { version, subject, options, preempts, isExplored }: Omit<Recording, "programs" | "inputs" | "answers">,
): string {
  const { cols, rows, seed, timeOfDay, cyclesPerTick } = options;
  return [
    `${SIGNATURE} ${version}\n`,
    formatLine("release", [maker.release, maker.engine]),
    formatLine(subject.kind, "demos" in subject ? subject.demos : "check" in subject ? [subject.check] : []),
    preempts ? formatLine("preempt", []) : "",
    isExplored && cyclesPerTick < Infinity ? formatLine("explored", []) : "",
    formatLine("machine", [cols, rows, seed, timeOfDay, cyclesPerTick === Infinity ? 0 : cyclesPerTick]),
  ].join("");
}

/** Line by line, so that the code can be read before it is trusted. */
export function formatFile(program: number, name: string, source: string): string {
  const lines = source.split("\n").map((line) => formatLine("text", [line]));
  return formatLine("file", [program, name, lines.length]) + lines.join("");
}

export function formatInput({ cycle, input }: StampedInput): string {
  const values = Object.keys(INPUTS[input.kind] ?? {}).map((field) => Object(input)[field]);
  return formatLine(`${cycle} ${input.kind}`, values);
}

export function formatAnswer({ cycle, answer }: StampedAnswer<number>): string {
  if ("names" in answer) return formatLine(`${cycle} listed`, answer.names);
  if ("error" in answer) return formatLine(`${cycle} refused`, [answer.error]);
  return formatLine(`${cycle} loaded`, [answer.program]);
}

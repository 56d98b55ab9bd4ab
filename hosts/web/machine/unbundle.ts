// From a place in this worker's bundle to the line of our own driver or demo, for the inspector.

import { parseStack, type StackFrame } from "../../../diagnosis/stacks.ts";

/** Each stretch of the bundle by its start, with its file and line; or with none, if it is of no interest. */
export type Stretch = [line: number, column: number, file?: number, sourceLine?: number];

/** The build puts this after the bundle, as JSON. */
declare const OUR_LINES: string;

const BUNDLE = parseStack(new Error().stack ?? "")[0]?.file;
const known = new Map<string, StackFrame>();
let table: { files: string[]; stretches: Stretch[] } | undefined;

export function unbundle(frame: StackFrame): StackFrame {
  if (frame.file !== BUNDLE) return frame;
  const key = `${frame.line}:${frame.column}`;
  if (!known.has(key)) known.set(key, lookUp(frame));
  return known.get(key) as StackFrame;
}

function lookUp(frame: StackFrame): StackFrame {
  table ??= JSON.parse(OUR_LINES);
  const isBefore = (stretch: Stretch): boolean => (stretch[0] - frame.line || stretch[1] - frame.column) < 0;
  const [, , file = -1, line = 0] = table?.stretches.findLast(isBefore) ?? [];
  return { file: table?.files[file] ?? "", line, column: 1 };
}

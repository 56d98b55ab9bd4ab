// Source positions. A position travels as a stack trace, and is turned into `file:line` only when it is shown.

import { WHERE } from "../kernel/call.ts";
import type { Process } from "../kernel/process.ts";

export interface StackFrame {
  file: string;
  line: number;
  column: number;
}

/** Returns `file:line` for the innermost frame that is the program's, or failing that for `body`. */
export type Locate = (stack: string, body?: unknown) => string | undefined;

/** `    at name (file:1:2)`, or in Firefox and Safari `name@file:1:2`. */
const FRAME = /^(?:\s+at (?:[^(\n]* \()?|[^\s@]*@)(.+):(\d+):(\d+)\)?$/gm;

export function parseStack(stack: string): StackFrame[] {
  const frames: StackFrame[] = [];
  for (const [, file = "", line, column] of stack.matchAll(FRAME)) {
    frames.push({ file, line: Number(line), column: Number(column) });
  }
  return frames;
}

/** The folder of this file, and the one above it if that is not a bundle's. */
const HERE = (parseStack(new Error().stack ?? "")[0]?.file ?? "").replace(/[^/\\]*$/, "");
const ROOT = HERE.replace(/diagnosis[/\\]$/, "");

/** Whether a frame is in the machine itself or in the JavaScript engine. */
function isSystemFrame({ file }: StackFrame): boolean {
  if (file.startsWith("node:") || /[/\\]node_modules[/\\]/.test(file)) return true;
  return (
    file.startsWith(HERE) ||
    (file.startsWith(ROOT) &&
      /^(kernel|devices|hardware|explorer|languages.typescript.runtime|windows|boot|machine)\b/.test(
        file.slice(ROOT.length),
      ))
  );
}

export function locateInStack(stack: string): string | undefined {
  const frame = parseStack(stack).find((candidate) => !isSystemFrame(candidate));
  if (!frame) return undefined;
  const { file, line } = frame;
  return `${file.startsWith("file://") ? decodeURIComponent(file.slice("file://".length)) : file}:${line}`;
}

/** Stands between two stacks. The second counts only if the first has no line of the user's. */
export const FAILING_THAT = "\n(or else)\n";

/**
 * Asks a process's top frames where they stand, and changes nothing. The process's own code must not be running.
 * The engine is slow to make the text of a stack trace, so that waits until the result is called.
 */
export function captureStack(process: Process, depth = Infinity): () => string {
  const frames = process.frames.slice(-depth).reverse();
  const errors = frames.map(({ call, resume, iterator }) =>
    call && resume === "next" ? (iterator?.next(WHERE).value as Error) : undefined,
  );
  return () => errors.map((error) => error?.stack ?? "").join("\n");
}

export function stackOf(process: Process, depth = Infinity): string {
  return captureStack(process, depth)();
}

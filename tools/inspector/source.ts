// The line of source that a process is at: in the user's program if it is in there at all, or else in ours.

import { readFileSync } from "node:fs";
import { SourceMap } from "node:module";
import { stackOf } from "../../kernel/faults.ts";
import type { Process } from "../../kernel/process.ts";
import { parseStack, type StackFrame } from "../../kernel/stacks.ts";
import type { Simulator } from "../../machine.ts";
import type { Subject } from "../run/subject.ts";

/** Our code that runs in processes. The rest of a stack is the host that asked for it. */
const PROGRAMS = /(?:apps\/(?:demos|shell)|examples)\/(?:.*\/)?([\w-]+\.ts)$/;
const DRIVERS = /devices\/((?:\w+\/)?[\w-]+\.ts)$/;

const maps = new Map<string, SourceMap | undefined>();

/** The installed command is a bundle, with a source map beside it. */
function unbundled(frame: StackFrame): StackFrame {
  const { file, line, column } = frame;
  if (!file.startsWith("file:") || !file.endsWith(".js")) return frame;
  if (!maps.has(file)) {
    try {
      maps.set(file, new SourceMap(JSON.parse(readFileSync(new URL(`${file}.map`), "utf8"))));
    } catch {
      maps.set(file, undefined);
    }
  }
  const entry = maps.get(file)?.findEntry(line - 1, column - 1);
  return entry && "originalLine" in entry
    ? { file: entry.originalSource, line: entry.originalLine + 1, column }
    : frame;
}

/** `file:line` in the program, and in the driver of ours that the process is inside. */
export function placesOf(machine: Simulator, process: Process): { program?: string; driver?: string } {
  const stack = stackOf(process);
  const frames = parseStack(stack).map(unbundled);
  function find(pattern: RegExp): string | undefined {
    const frame = frames.find(({ file }) => pattern.test(file.replaceAll("\\", "/")));
    return frame && `${pattern.exec(frame.file.replaceAll("\\", "/"))?.[1]}:${frame.line}`;
  }
  return { program: machine.locate(stack, stack ? undefined : process.body) ?? find(PROGRAMS), driver: find(DRIVERS) };
}

/** The text at a place in the user's program. */
export function textAt({ loaders }: Subject, place = ""): string | undefined {
  const [, name = "", line] = /^(.*):(\d+)$/.exec(place) ?? [];
  const source = loaders.map((loader) => loader.sourceOf(name)).find(Boolean);
  return source?.split("\n")[Number(line) - 1]?.trim();
}

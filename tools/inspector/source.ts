// The line of source that a process is at: in the user's program if it is in there at all, or else in ours.

import { parseStack, stackOf } from "../../diagnosis/stacks.ts";
import type { Process } from "../../kernel/process.ts";
import type { Run } from "../run/run.ts";

/** Our code that runs in processes. The rest of a stack is the host that asked for it. */
const PROGRAMS = /(?:apps\/(?:demos|shell)|examples)\/(?:.*\/)?([\w-]+\.ts)$/;
const DRIVERS = /devices\/((?:\w+\/)?[\w-]+\.ts)$/;

/** `file:line` in the program, and in the driver of ours that the process is inside. */
export function placesOf({ host, machine }: Run, process: Process): { program?: string; driver?: string } {
  const stack = stackOf(process);
  const frames = parseStack(stack).map((frame) => host.unbundle(frame));
  function find(pattern: RegExp): string | undefined {
    const frame = frames.find(({ file }) => pattern.test(file.replaceAll("\\", "/")));
    return frame && `${pattern.exec(frame.file.replaceAll("\\", "/"))?.[1]}:${frame.line}`;
  }
  return { program: machine.locate(stack, stack ? undefined : process.body) ?? find(PROGRAMS), driver: find(DRIVERS) };
}

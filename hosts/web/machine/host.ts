// What the tools need from outside, as a worker gives it.

import { originalPositionFor, TraceMap } from "@jridgewell/trace-mapping";
import { Observable, timer } from "rxjs";
import { parseStack, type StackFrame } from "../../../kernel/stacks.ts";
import type { Host } from "../../../tools/host.ts";
import { timeOfDay } from "../../../tools/live/pacer.ts";
import { makeConsole } from "./console.ts";
import { display } from "./display.ts";
import { checkTime, endsInTime, now } from "./guard.ts";
import { listShellFiles, openShellFile } from "./sources.ts";
import { define, translate } from "./translate/translate.ts";

const BUNDLE = parseStack(new Error().stack ?? "")[0]?.file;
let sourceMap: string | TraceMap = "";

export function setSourceMap(text: string): void {
  sourceMap = text;
}

function unbundle(frame: StackFrame): StackFrame {
  if (frame.file !== BUNDLE) return frame;
  if (typeof sourceMap === "string") sourceMap = new TraceMap(sourceMap);
  const { source, line } = originalPositionFor(sourceMap, { line: frame.line, column: frame.column - 1 });
  return source === null ? frame : { file: source, line, column: 1 };
}

/** A timer of no length is held back for milliseconds, and a message is not. */
const channel = new MessageChannel();
const waiting: (() => void)[] = [];
channel.port1.onmessage = () => waiting.shift()?.();
const immediately = new Observable<void>((subscriber) => {
  waiting.push(() => subscriber.next());
  channel.port2.postMessage(null);
});

export const host: Host = {
  open: openShellFile,
  list: listShellFiles,
  translate,
  define,
  makeConsole,
  unbundle,
  endsInTime,
  checkTime,
  now,
  timeOfDay,
  after: (ms) => (ms > 0 ? timer(ms) : immediately),
  size: () => display.size(),
  openDisplay: () => display,
};

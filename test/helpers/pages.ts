import { join } from "node:path";
import { host, openProgram } from "../../hosts/node/host.ts";
import { toLine } from "../../tools/inspector/canvas.ts";
import { Run } from "../../tools/run/run.ts";
import { ProgramSubject } from "../../tools/run/subject.ts";
import { folder } from "./command.ts";

/** A run of this source, as far as a cycle. */
export function runOfSource(source, cycle = 50_000) {
  const run = new Run(new ProgramSubject(host, openProgram(join(folder({ "p.ts": source }), "p.ts"))), {});
  run.seek(cycle);
  return run;
}

/** A page of the inspector as a terminal of this width shows it, without its margin. */
export function pictureOf({ top = [], list, bottom = [] }, cols = 80) {
  const lines = [...top, ...list, ...bottom].map((row) => toLine(row, cols).toString().slice(1).trimEnd());
  return `\n${lines.join("\n")}\n`;
}

// From a recording on the disk back to a run.

import { resolve } from "node:path";
import { DEMOS } from "../../apps/demos/catalog.ts";
import { CYCLES_PER_TICK } from "../../boot.ts";
import { shortPath } from "../../hosts/node/compile.ts";
import { UsageError } from "../../hosts/node/errors.ts";
import { readText } from "../../hosts/node/files.ts";
import { findLab } from "../../hosts/node/labs/catalog.ts";
import { show } from "../../kernel/validate.ts";
import { LabSubject } from "../grader/subject.ts";
import { Loader } from "../loader/loader.ts";
import { runTo } from "../run/guard.ts";
import { warnIfSlow } from "../run/headless.ts";
import { NotRepeatable, Run } from "../run/run.ts";
import { DesktopSubject, impurityOf, ProgramSubject, type Subject } from "../run/subject.ts";
import { MAX_RECORDING_SIZE, parseRecording, type Recording } from "./format.ts";
import { homeOf } from "./recorder.ts";

export function openRecording(path: string): { recording: Recording; run: Run } {
  const recording = parseRecording(readText(path, MAX_RECORDING_SIZE), path);
  return { recording, run: new Run(subjectOf(recording, path), recording.options, recording.inputs) };
}

function subjectOf({ subject: { kind, values }, answers }: Recording, path: string): Subject {
  const find = (file = ""): string => resolve(homeOf(path), file);
  function unchanged(loader: Loader, digest: string | undefined): Loader {
    if (loader.compile() === digest) return loader;
    throw new UsageError(
      `${shortPath(loader.path)}, or a file that it imports, has changed since ${path} was recorded`,
    );
  }

  if (kind !== "desktop") {
    const [file, , lab = "", check = ""] = values;
    const subject =
      kind === "lab" ? new LabSubject(find(file), findLab(lab, homeOf(path)), check) : new ProgramSubject(find(file));
    unchanged(subject.loaders[0], values[1]);
    return subject;
  }
  const unknown = values.find((name) => !DEMOS.has(name));
  if (unknown !== undefined) throw new UsageError(`${path} names a demo that there is not: ${show(unknown)}`);
  const desktop = new DesktopSubject(values);
  for (const answer of answers) {
    const [first = "", digest] = answer.values;
    if (answer.kind === "loaded")
      desktop.answers.set(answer.cycle, { loader: unchanged(new Loader(find(first)), digest) });
    else desktop.answers.set(answer.cycle, answer.kind === "listed" ? { names: answer.values } : { error: first });
  }
  return desktop;
}

/** Runs to the recording's end, and throws if it was not the run that was recorded. */
export function playThrough(run: Run, { end, inputs, options }: Recording): void {
  const { machine } = run;
  if (end)
    runTo(
      machine,
      end.cycle,
      undefined,
      warnIfSlow(`still replaying; the run had ${end.cycle.toLocaleString("en-US")} cycles`),
    );
  else {
    // The run was killed. Its last input gets the time that a key gets.
    run.seek(inputs.at(-1)?.cycle ?? 0);
    runTo(machine, machine.cycle + Math.min(options.cyclesPerTick, CYCLES_PER_TICK), () => false);
  }
  const impurity = impurityOf(run.subject);
  if (end ? end.fingerprint === run.fingerprint : !impurity) return;
  throw new NotRepeatable(
    impurity ?? "it ends differently; it reads something from outside the machine, or the recording was edited",
  );
}

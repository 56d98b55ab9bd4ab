// From a run to the text of its recording, and back.

import { UsageError } from "../../../diagnosis/errors.ts";
import type { Output } from "../../../tools/output.ts";
import type { HeldProgram, Maker } from "../../../tools/recording/format.ts";
import { heldSources } from "../../../tools/recording/held.ts";
import { parseRecording } from "../../../tools/recording/parse.ts";
import { Recorder } from "../../../tools/recording/recorder.ts";
import { playThrough, runOfRecording } from "../../../tools/recording/replay.ts";
import { Run } from "../../../tools/run/run.ts";
import { firstPageHost, host } from "./host.ts";
import { sourcesOf } from "./sources.ts";

/** The build fills this in. */
declare const BUILT_RELEASE: string;

const FIRST_RELEASE = "0.2.0+8a619627";

const isFirstPage = (maker?: Maker): boolean => maker?.release === FIRST_RELEASE && !maker.engine.startsWith("node");

function thisMaker(): Maker {
  const [, name = "browser", version = ""] = /(Chrome|Firefox|Version)\/(\d+)/.exec(navigator.userAgent) ?? [];
  return { release: BUILT_RELEASE, engine: `${name.replace("Version", "Safari").toLowerCase()} ${version}`.trim() };
}

class TextOutput implements Output {
  readonly path = "the recording";
  readonly failure = undefined;
  text = "";

  get size(): number {
    return this.text.length;
  }

  write(text: string): void {
    this.text += text;
  }

  restart(): void {
    this.text = "";
  }

  close(): void {}
}

/** All of the run, wherever it stands now. `statusOf` gives what the command would have exited with at its end. */
export function record(run: Run, statusOf: (atEnd: Run) => number): string {
  const { subject, options, inputs, end } = run;
  const atEnd = run.machine.cycle < end ? new Run(subject, options, [...inputs], end) : run;
  atEnd.isExplored = run.isExplored;
  atEnd.seek(end);
  const output = new TextOutput();
  // A run that goes on from a recording of the first page has that page's marks, and its recording must say so.
  const maker = subject.host === firstPageHost ? { ...thisMaker(), release: FIRST_RELEASE } : thisMaker();
  const recorder = new Recorder(output, atEnd, maker, (sources) => Object(sources).place);
  recorder.close(statusOf(atEnd));
  if (recorder.failure) throw new UsageError(recorder.failure);
  return output.text;
}

export interface Opened {
  /** It stands at its end. */
  run: Run;
  status?: number;
  doubt?: string;
}

/** Plays it through unseen, so that a run that goes another way is never shown as the recorded one. */
export function openRecording(text: string): Opened {
  const recording = parseRecording(text, "the recording");
  // The page has refused one that only names its programs.
  const programs = (recording.programs as HeldProgram[]).map((program) => heldSources(program, sourcesOf(program)));
  const run = runOfRecording(isFirstPage(recording.maker) ? firstPageHost : host, recording, programs);
  return { run, doubt: playThrough(run, recording, thisMaker()), status: recording.end?.status };
}

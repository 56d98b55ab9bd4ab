// Recordings on their way to the disk.

import { UsageError } from "../../../diagnosis/errors.ts";
import { SIGNATURE } from "../../../tools/recording/format.ts";
import { Recorder } from "../../../tools/recording/recorder.ts";
import type { Run } from "../../../tools/run/run.ts";
import { OutputFile } from "../output.ts";
import { thisMaker } from "../release.ts";
import { placeOf } from "./places.ts";

export function startRecording(run: Run, path: string): Recorder {
  const file = new OutputFile(path, "recording", SIGNATURE);
  try {
    return new Recorder(file, run, thisMaker(), (sources) => placeOf(sources, path));
  } catch (error) {
    file.abandon();
    throw error;
  }
}

/** Saves a run that stands at its failure. */
export function saveFailure(run: Run, path: string): void {
  const recorder = startRecording(run, path);
  recorder.close(1);
  if (recorder.failure) throw new UsageError(recorder.failure);
}

// The files that a run writes as it goes: its recording and its trace.

import { resolve } from "node:path";
import { UsageError } from "../../diagnosis/errors.ts";
import type { Recorder } from "../../tools/recording/recorder.ts";
import { runTo } from "../../tools/run/guard.ts";
import type { Run } from "../../tools/run/run.ts";
import { impurityOf } from "../../tools/run/subject.ts";
import { TraceWriter } from "../../tools/trace/perfetto.ts";
import { complain } from "./errors.ts";
import { OutputFile } from "./output.ts";
import { startRecording } from "./recordings/save.ts";

export class Outputs {
  private readonly recorder: Recorder | undefined;
  private readonly traceFile: OutputFile | undefined;
  private readonly trace: TraceWriter | undefined;

  constructor(
    private readonly run: Run,
    { record, trace }: { record?: string; trace?: string },
  ) {
    if (record && trace && resolve(record) === resolve(trace))
      throw new UsageError("--record and --trace need a file each");
    this.traceFile = trace === undefined ? undefined : new OutputFile(trace, "trace", '"traceEvents"');
    this.trace = this.traceFile && new TraceWriter(this.traceFile);
    try {
      this.trace?.follow(run.machine);
      this.recorder = record === undefined ? undefined : startRecording(run, record);
    } catch (error) {
      this.abandon();
      throw error;
    }
  }

  get failure(): string | undefined {
    return this.recorder?.failure ?? this.trace?.failure;
  }

  abandon(): void {
    this.traceFile?.abandon();
  }

  /** Both files tell of the whole run, even if the user has left it in its past. Returns the exit status. */
  close(statusOf: () => number): number {
    const { run, recorder, trace } = this;
    if (recorder || trace) run.seek(run.end);
    if (trace && run.wasRewound) {
      const machine = run.fresh();
      trace.follow(machine);
      runTo(run.host, machine, run.end);
    }
    const status = statusOf();
    trace?.close();
    recorder?.close(status);
    const impurity = recorder && impurityOf(run.subject);
    if (impurity) complain(`the recording may not replay, because the program does not repeat itself: ${impurity}`);
    if (this.failure) complain(this.failure);
    return this.failure ? 2 : status;
  }
}

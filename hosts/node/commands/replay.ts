// `xinuwin replay`.

import { Inspector } from "../../../tools/inspector/inspector.ts";
import { Live } from "../../../tools/live/live.ts";
import { openRecording, playThrough } from "../../../tools/recording/open.ts";
import { printable } from "../../../tools/run/headless.ts";
import { Run } from "../../../tools/run/run.ts";
import { Outputs } from "../outputs.ts";
import { isHeadless, type RunFlags, reportFaults } from "./run.ts";

export async function replayFile(path: string, flags: RunFlags): Promise<void> {
  const isLive = !isHeadless(flags);
  const { recording, run: checked } = openRecording(path);
  const outputs = new Outputs(checked, flags);
  // First all the way through, unseen, so that a run that goes another way is never shown.
  try {
    playThrough(checked, recording);
  } catch (error) {
    outputs.abandon();
    throw error;
  }
  const { machine, subject, options, inputs, end } = checked;
  let signalled = 0;
  if (isLive) {
    // A run without a clock of its own is the explorer's, and what matters is how it ends.
    const isFailure = options.cyclesPerTick === Infinity;
    const run = new Run(subject, options, [...inputs], end);
    const live = new Live({ start: () => run.machine, ascii: Boolean(flags.ascii), atEnd: "wait for a key", end });
    const inspector = new Inspector(live, () => run);
    if (isFailure) inspector.openAtFailure();
    else if (flags.inspect) inspector.openAtStart();
    signalled = await live.ended;
  } else process.stdout.write(printable(machine.screen.lines(), flags.ascii));
  const status = outputs.close(() => {
    const failed = reportFaults(machine);
    return recording.end?.status ?? failed;
  });
  process.exitCode = signalled || status;
}

// `xinuwin replay`.

import { endsInFailure } from "../../../tools/inspector/failure.ts";
import { Inspector } from "../../../tools/inspector/inspector.ts";
import { Live } from "../../../tools/live/live.ts";
import { playThrough } from "../../../tools/recording/replay.ts";
import { printable } from "../../../tools/run/headless.ts";
import { Run } from "../../../tools/run/run.ts";
import { locateCrashesIn } from "../crashes.ts";
import { complain, warnIfSlow } from "../errors.ts";
import { host } from "../host.ts";
import { Outputs } from "../outputs.ts";
import { openRecording } from "../recordings/open.ts";
import { thisMaker } from "../release.ts";
import { isHeadless, type RunFlags, reportFaults } from "./run.ts";

export async function replayFile(path: string, flags: RunFlags & { trust?: boolean }): Promise<void> {
  const isLive = !isHeadless(flags);
  const { recording, run: checked } = await openRecording(path, Boolean(flags.trust));
  const outputs = new Outputs(checked, flags);
  const cycles = (recording.end?.cycle ?? recording.inputs.at(-1)?.cycle ?? 0).toLocaleString("en-US");
  let doubt: string | undefined;
  // First all the way through, unseen, so that a run that goes another way is never shown as the recorded one.
  try {
    doubt = playThrough(checked, recording, thisMaker(), warnIfSlow(`still replaying; the run had ${cycles} cycles`));
  } catch (error) {
    outputs.abandon();
    throw error;
  }
  const { machine, subject, options, inputs, end } = checked;
  const isFailure = endsInFailure(checked, doubt);
  let signalled = 0;
  if (isLive) {
    const run = new Run(locateCrashesIn(subject), options, [...inputs], end);
    const live = new Live(host, {
      start: () => run.machine,
      ascii: Boolean(flags.ascii),
      atEnd: "wait for a key",
      end,
    });
    const inspector = new Inspector(live, () => run);
    if (isFailure) inspector.openAtFailure();
    else if (flags.inspect) inspector.openAtStart();
    if (doubt) live.tell({ text: doubt, isBad: true });
    signalled = await live.ended;
  } else process.stdout.write(printable(machine.screen.lines(), flags.ascii));
  if (doubt) complain(doubt);
  const status = outputs.close(() => {
    const failed = reportFaults(machine);
    if (!recording.end) return failed;
    const isAsRecorded = !doubt || recording.subject.kind === "desktop";
    // A lab's check also fails by not ending, which is no fault.
    const isUnfinishedCheck = !machine.finished && recording.subject.kind === "lab";
    if (isFailure && !machine.finished && machine.faults.length === 0)
      complain("the run stops here, because the program could not finish");
    return isAsRecorded || isUnfinishedCheck ? recording.end.status : failed;
  });
  process.exitCode = signalled || status;
}

// A few digits that tell whether a replay was the run that was recorded.

import { digest } from "../../explorer/digest.ts";
import type { Run } from "../run/run.ts";
import { VERSION } from "./format.ts";

/**
 * Of all the calls, and of the last screen. A fault is told on the screen in the engine's words, which
 * each version of it may change; so where there are faults, what and where they were stands in for the
 * screen. Format 1 took the screen whatever was on it.
 */
export function fingerprintOf({ log, machine }: Run, version = VERSION): string {
  const faults = machine.faults.map(({ kind, pid, where, message }) => [
    kind,
    pid,
    where,
    kind === "exception" ? message.split(":")[0] : "",
  ]);
  const ending = faults.length > 0 && version > 1 ? faults : machine.screen.lines();
  return (digest(log.hash, ending) >>> 0).toString(16).padStart(8, "0");
}

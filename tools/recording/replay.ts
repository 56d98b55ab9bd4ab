// From a recording back to a run.

import { DEMOS } from "../../apps/demos/catalog.ts";
import { CYCLES_PER_TICK } from "../../boot.ts";
import { UsageError } from "../../diagnosis/errors.ts";
import { NotRepeatable } from "../../explorer/repeatable.ts";
import { show } from "../../kernel/validate.ts";
import { programOf } from "../../languages/choose.ts";
import type { Program, Sources } from "../../languages/language.ts";
import { LabSubject } from "../grader/subject.ts";
import type { Host } from "../host.ts";
import { DesktopSubject, forTheShell } from "../run/desktop.ts";
import { runTo } from "../run/guard.ts";
import { Run } from "../run/run.ts";
import { impurityOf, ProgramSubject, type Subject } from "../run/subject.ts";
import { fingerprintOf } from "./fingerprint.ts";
import { LAST_WITH_OLD_MARKS, type Maker, NO_END, type Recording } from "./format.ts";

/** How far we look for a fault after the last input of a recording with no end: a minute, or a million steps if that comes first. */
const CYCLES_PAST_END = 60_000_000;
const STEPS_PAST_END = 1_000_000;

/** The run, at cycle 0. `programs` has the files of each of the recording's programs. */
export function runOfRecording(host: Host, recording: Recording, programs: Sources[]): Run {
  const subject = subjectOf(host, recording, programs);
  try {
    const run = new Run(subject, recording.options, recording.inputs);
    run.isExplored = recording.isExplored ?? recording.options.cyclesPerTick === Infinity;
    return run;
  } catch (error) {
    // The lines that were cut off may have held a file that the program imports.
    throw error instanceof UsageError && !recording.end ? new UsageError(`${error.message}; ${NO_END}`) : error;
  }
}

function subjectOf(host: Host, { subject, answers, preempts, version }: Recording, programs: Sources[]): Subject {
  const sourcesOf = (number: number): Sources => programs[number] as Sources;
  const programAt = (number: number): Program => programOf(host, sourcesOf(number), version <= LAST_WITH_OLD_MARKS);
  if (subject.kind === "program") return new ProgramSubject(host, programAt(0), preempts);
  if (subject.kind === "lab") {
    const lab = new LabSubject(host, programAt(0), programAt(1), subject.check, preempts);
    lab.isFormat1 = version === 1;
    return lab;
  }

  const unknown = subject.demos.find((name) => !DEMOS.has(name));
  if (unknown !== undefined) throw new UsageError(`the recording names a demo that there is not: ${show(unknown)}`);
  const known = answers.map(({ cycle, answer }) => {
    if (!("program" in answer)) return { cycle, answer };
    const program = programOf(host, forTheShell(sourcesOf(answer.program)));
    program.compile();
    return { cycle, answer: { program } };
  });
  return new DesktopSubject(host, subject.demos, known, false);
}

/**
 * Runs to the recording's end. If that was not the run that was recorded, and `us` is not what made it,
 * returns a line that says so. If nothing but the program or the recording can be the cause, throws.
 * A recording that has no end is played as far as it goes, and the line says that.
 */
export function playThrough(run: Run, recording: Recording, us: Maker, onSlice?: () => void): string | undefined {
  const { end, inputs, options, version, maker } = recording;
  const { host, machine } = run;
  runTo(host, machine, end?.cycle ?? inputs.at(-1)?.cycle ?? 0, undefined, onSlice);
  const impurity = impurityOf(run.subject);
  if (end?.fingerprint === fingerprintOf(run, version)) return undefined;
  if (impurity) throw new NotRepeatable(impurity);
  const doubt = doubtOf(maker, us);
  if (end && !doubt) {
    throw new NotRepeatable(
      "it ends differently; it reads something from outside the machine, or the recording was edited",
    );
  }
  // The end is missing, or the run has gone another way. Its last input gets the time that a key gets.
  runTo(host, machine, machine.cycle + Math.min(options.cyclesPerTick, CYCLES_PER_TICK), () => false);
  const fails = !end && recording.subject.kind === "program" && runOnToFault(run);
  const later = impurityOf(run.subject);
  if (later) throw new NotRepeatable(later);
  if (end) return doubt;
  const outcome = fails ? "with no more input, the program fails" : "how the run ended is not known";
  return `${NO_END} (its run was killed, or the file was cut short); ${outcome}${doubt ? `; also, ${doubt}` : ""}`;
}

/** If the program would go on to fail with no more input, takes the run to that fault. Says whether it has one now. */
function runOnToFault(run: Run): boolean {
  if (run.machine.faultCount > 0) return true;
  const scout = run.fresh();
  runTo(run.host, scout, run.machine.cycle);
  scout.haltsAtFault = true;
  const { clock } = scout.kernel;
  const [lastCycle, lastStep] = [clock.cycle + CYCLES_PAST_END, clock.steps + STEPS_PAST_END];
  scout.diagnosis.observers.add({
    stepped() {
      scout.isHalted ||= clock.steps >= lastStep;
    },
  });
  runTo(run.host, scout, lastCycle, () => !scout.finished && scout.nextDue < Infinity);
  if (scout.faultCount > 0) runTo(run.host, run.machine, scout.cycle);
  return run.machine.faultCount > 0;
}

function doubtOf(maker: Maker | undefined, us: Maker): string | undefined {
  if (maker?.release !== us.release) {
    return `the recording was made with another release${maker ? `, ${show(maker.release)},` : ""} and may differ`;
  }
  // A program can print the message of an error, and so make the engine's words its own.
  return maker.engine === us.engine ? undefined : `the recording was made on ${show(maker.engine)}, and may differ`;
}

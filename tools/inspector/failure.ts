// Where an inspector opens a run that has failed.

import { findCause } from "../grader/cause.ts";
import type { Run } from "../run/run.ts";

export interface Failure {
  text: string;
  /** The student's last line before it. */
  place?: string;
  /** The moment, the process and the device to look at first. */
  cycle: number;
  pid: number;
  dev?: number;
}

/** If the replay of the explorer's run is in doubt and has no fault, nothing is known of why it ends. */
export function endsInFailure({ isExplored, machine }: Run, doubt: string | undefined): boolean {
  return isExplored && (!doubt || machine.faultCount > 0);
}

/** A lab's check opens where the student's code was last at work, and any other run at its end, where it must stand. */
export function failureOf(run: Run): Failure {
  const [fault] = run.machine.faults;
  const text = fault?.text ?? "The run stops here, for it could not finish.";
  const cause = run.subject.isStudents && findCause(run, run.subject.isStudents);
  return { text, cycle: run.end, pid: fault?.pid ?? 0, ...cause };
}

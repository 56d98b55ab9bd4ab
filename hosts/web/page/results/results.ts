// The search for a race and a lab's checks. Each has a sandbox of its own, so the machine on the screen runs on.

import { effect, signal } from "@preact/signals";
import type { LabFacts } from "../../catalog.ts";
import type { Finding, Program, Report } from "../../messages.ts";
import { stage } from "../actions.ts";
import { move, onScreen, phase, start } from "../machine/machine.ts";
import { Sandbox } from "../machine/sandbox.ts";
import { settings } from "../settings.ts";
import { programOf, work, workId } from "../work/work.ts";

interface Job {
  program: Program;
  isRunning: boolean;
  /** Why it has ended before its time. */
  trouble?: string;
}

export interface SearchResult extends Job {
  kind: "search";
  progress: string;
  searched?: Extract<Report, { kind: "searched" }>;
}

export type Graded = Omit<Extract<Report, { kind: "graded" }>, "kind">;

export interface GradeResult extends Job {
  kind: "grade";
  lab: LabFacts;
  /** Of the checks that have been run so far. */
  verdicts: Graded[];
}

export const result = signal<SearchResult | GradeResult | undefined>();

let sandbox: Sandbox | undefined;

function update(changes: Partial<SearchResult> | Partial<GradeResult>): void {
  if (changes.isRunning === false) sandbox?.end();
  const now = result.peek();
  if (now) result.value = Object.assign({ ...now }, changes);
}

export function stopJob(): void {
  if (result.peek()?.isRunning) update({ isRunning: false, trouble: "You stopped it before it had finished." });
}

export function closeResult(): void {
  sandbox?.end();
  result.value = undefined;
}

export function findRace(): void {
  closeResult();
  const program = programOf(work.value);
  const { preempts, keys, seconds } = settings;
  result.value = { kind: "search", program, isRunning: true, progress: "Starting" };
  const fail = (trouble: string): void => update({ isRunning: false, trouble });
  function onReport(report: Report): void {
    if (report.kind === "progress") update({ progress: report.text });
    if (report.kind === "refused") fail(report.text);
    if (report.kind !== "searched") return;
    update({ isRunning: false, searched: report });
    openFinding(report.finding);
  }
  const task = { program, preempts: preempts.value, keys: keys.value, seconds: seconds.value };
  sandbox = new Sandbox({ kind: "search", ...task }, onReport, fail);
}

export function checkLab(lab: LabFacts): void {
  closeResult();
  const program = programOf(work.value);
  const checks = { entry: "checks.ts", files: new Map(Object.entries(lab.files)), place: lab.place };
  const verdicts: Graded[] = [];
  result.value = { kind: "grade", program, lab, isRunning: true, verdicts: [] };
  function add(verdict: Graded): void {
    update({ isRunning: verdicts.push(verdict) < lab.checks.length, verdicts: [...verdicts] });
  }
  // As under the command, a submission that brings the grader down fails that check, and the next gets a new one.
  function failAndGoOn(why: string): void {
    sandbox?.end();
    add({ isPassed: false, isUnread: true, finding: { before: why, after: "" } });
    if (verdicts.length < lab.checks.length) goOn();
  }
  function onReport(report: Report): void {
    if (report.kind === "graded") add(report);
    if (report.kind === "refused") failAndGoOn(report.text);
  }
  function goOn(): void {
    sandbox = new Sandbox({ kind: "grade", program, checks, first: verdicts.length }, onReport, failAndGoOn);
  }
  goOn();
}

/** Takes the machine to a step of a failing run, or with none to its cause. */
export function openFinding({ recording }: Finding, step?: { cycle: number; place: string }): void {
  const now = result.peek();
  if (recording === undefined || !now) return;
  const cycle = step && step.cycle + 1;
  const place = step?.place || undefined;
  const isShown = Object(onScreen.peek()?.task).recording === recording && phase.peek().is === "live";
  const title = now.kind === "search" ? "The failing run" : "The failed check";
  stage.value = "machine";
  if (isShown && cycle !== undefined) move({ to: "cycle", cycle }, place);
  else start({ title, program: now.program, place, task: { kind: "replay", recording, cycle } });
}

// A verdict belongs to the program that it was about.
effect(() => {
  if (workId.value) closeResult();
});

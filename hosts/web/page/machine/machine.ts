// The machine that is on the screen, as far as the page knows it.

import { batch, effect, signal } from "@preact/signals";
import type { Failure } from "../../../../tools/inspector/failure.ts";
import type { Hint, Notice } from "../../../../tools/live/chrome.ts";
import type { ChosenView, InspectorState, Move, Picture, Program, Report, Request, Task } from "../../messages.ts";
import { reveal } from "../editor/reveal.ts";
import { programOf, work } from "../work/work.ts";
import { Sandbox } from "./sandbox.ts";

/** Something to put on the screen. */
export interface OnScreen {
  task: Task;
  title: string;
  /** Its lines are lit only in files that are still as they are here. */
  program?: Program;
  /** The place to show in the editor, instead of that of the last call. */
  place?: string;
}

export type Phase =
  | { is: "starting" | "live" }
  /** It has come from a link or a file, and waits for the reader to press Run. */
  | { is: "held" }
  | { is: "stopped"; why: string; isBad: boolean };

export const onScreen = signal<OnScreen | undefined>();
export const phase = signal<Phase>({ is: "starting" });
export const picture = signal<Picture | undefined>();
export const inspectorState = signal<InspectorState | undefined>();
export const failure = signal<Failure | undefined>();
export const doubt = signal<string | undefined>();
export const notice = signal<Notice | undefined>();
export const hints = signal<Hint[]>([]);
export const bells = signal(0);
export const chosenView = signal<ChosenView>({ view: "processes" });

/** The first machine has been painted, or there is none to wait for. */
export const firstFrame = new Promise((resolve) => {
  const PATIENCE_MS = 2000;
  setTimeout(resolve, PATIENCE_MS);
  effect(() => {
    if (inspectorState.value || /held|stopped/.test(phase.value.is)) requestAnimationFrame(() => setTimeout(resolve));
  });
});

let sandbox: Sandbox | undefined;
/** Dragging makes moves faster than the machine can follow, so only the newest waits for its turn. */
const moves = { sent: 0, done: 0, next: undefined as Move | undefined, place: undefined as string | undefined };
let wantsLine = false;
let recorded: ((report: Report) => void)[] = [];

function reset(next: OnScreen, nextPhase: Phase): void {
  stop();
  Object.assign(moves, { sent: 0, done: 0, next: undefined, place: next.place });
  batch(() => {
    [onScreen.value, phase.value, hints.value, bells.value] = [next, nextPhase, [], 0];
    picture.value = inspectorState.value = failure.value = doubt.value = notice.value = undefined;
    chosenView.value = { view: chosenView.value.view };
  });
}

export function start(next: OnScreen): void {
  reset(next, { is: "starting" });
  sandbox = new Sandbox(next.task, onReport, (why) => stop({ is: "stopped", why, isBad: true }));
  send({ kind: "view", chosenView: chosenView.peek() });
}

export function hold(next: OnScreen): void {
  reset(next, { is: "held" });
}

export function startDesktop(): void {
  start({ title: "The desktop", task: { kind: "desktop", program: programOf(work.peek()) } });
}

function stop(next?: Phase): void {
  sandbox?.end();
  sandbox = undefined;
  answerRecorders({ kind: "not recorded", text: "the machine has stopped" });
  if (next) phase.value = next;
}

export function send(request: Request): void {
  sandbox?.send(request);
}

/** The editor follows: to `place`, or else to the line of the last call. */
export function move(next: Move, place?: string): void {
  moves.place = place;
  moves.next = moves.done < moves.sent ? next : undefined;
  if (!moves.next) send({ kind: "move", move: next, id: ++moves.sent });
}

/** The run so far, and the cycle at which it stands. */
export function record(): Promise<{ recording: string; cycle: number }> {
  return new Promise((resolve, reject) => {
    recorded.push((report) => (report.kind === "recorded" ? resolve(report) : reject(new Error(Object(report).text))));
    if (sandbox) send({ kind: "record" });
    else stop();
  });
}

function answerRecorders(report: Report): void {
  for (const answer of recorded) answer(report);
  recorded = [];
}

function onReport(report: Report): void {
  if (report.kind === "picture") {
    batch(() => {
      [picture.value, bells.value] = [report.picture, report.bells];
      if (report.notice?.text !== notice.peek()?.text) notice.value = report.notice;
      if (report.hints.length !== hints.peek().length) hints.value = report.hints;
    });
  } else if (report.kind === "inspector state") onInspectorState(report.inspectorState);
  else if (report.kind === "started") {
    [phase.value, failure.value, doubt.value] = [{ is: "live" }, report.failure, report.doubt];
    if (report.failure?.dev !== undefined) chosenView.value = { view: "device", dev: report.failure.dev };
    wantsLine = true;
  } else if (report.kind === "refused") {
    stop({ is: "stopped", why: String(report.text), isBad: true });
    reveal(/\S+:\d+/.exec(report.text)?.[0]);
  } else if (report.kind === "quit") stop({ is: "stopped", why: "The machine has been switched off.", isBad: false });
  else if (report.kind === "inspect") document.getElementById("play")?.focus();
  else if (report.kind === "recorded" || report.kind === "not recorded") answerRecorders(report);
}

function onInspectorState(next: InspectorState): void {
  inspectorState.value = next;
  const hasMoved = next.moved > moves.done;
  moves.done = next.moved;
  if ((hasMoved || wantsLine) && next.isPaused) {
    const cause = failure.peek();
    const last = next.processes.find(({ pid }) => pid === next.lastPid);
    const atCause = next.cycle === cause?.cycle ? (cause.place ?? next.faults[0]?.where) : undefined;
    reveal(moves.place ?? atCause ?? last?.program, onScreen.peek()?.program);
  }
  wantsLine = false;
  if (hasMoved && moves.next) move(moves.next, moves.place);
}

effect(() => {
  const request: Request = { kind: "view", chosenView: chosenView.value };
  send(request);
});

effect(() => {
  const program = programOf(work.value);
  if (onScreen.peek()?.task.kind === "desktop") send({ kind: "files", program });
});

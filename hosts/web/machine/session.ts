// A machine that is on the page's screen: it runs live, and moves as the inspector asks.

import { throttleTime } from "rxjs";
import { DEFAULT_DEMOS } from "../../../apps/demos/catalog.ts";
import { programOf } from "../../../languages/choose.ts";
import { Controls } from "../../../tools/inspector/controls.ts";
import { endsInFailure, failureOf } from "../../../tools/inspector/failure.ts";
import { goToMain, touches } from "../../../tools/inspector/stepping.ts";
import { Live } from "../../../tools/live/live.ts";
import { DesktopSubject } from "../../../tools/run/desktop.ts";
import { Run } from "../../../tools/run/run.ts";
import { ProgramSubject, type Subject } from "../../../tools/run/subject.ts";
import type { Move, Request, Task } from "../messages.ts";
import { display } from "./display.ts";
import { host } from "./host.ts";
import { StateGatherer } from "./inspector-state.ts";
import { tell } from "./port.ts";
import { type Opened, record } from "./recordings.ts";
import { sourcesOf } from "./sources.ts";

/** Nobody reads a table more often, and it costs more than a frame. */
const STATE_MS = 200;

export class Session {
  readonly controls: Controls;
  private readonly live: Live;
  private readonly gatherer: StateGatherer;
  private moved = 0;

  /** `replayed` is given for a recorded run, which stops at its end. */
  constructor(
    private readonly run: Run,
    private readonly replayed?: { end: number; status?: number },
  ) {
    display.size = () => run.machine.screen;
    this.live = new Live(host, {
      start: () => run.machine,
      ascii: false,
      atEnd: "stay",
      end: replayed?.end,
      report(notice, hints) {
        display.news = { notice, hints };
      },
      inspect: () => tell({ kind: "inspect" }),
    });
    this.controls = new Controls(this.live, () => run);
    this.gatherer = new StateGatherer(run, this.controls);
    display.drawn
      .pipe(throttleTime(STATE_MS, undefined, { trailing: true }))
      .subscribe(() => this.tellInspectorState());
  }

  handle(request: Request): void {
    if (request.kind === "event") display.events.next(request.event);
    else if (request.kind === "record") this.record();
    else if (request.kind === "view") this.gatherer.chosenView = request.chosenView;
    else if (request.kind === "follow") this.gatherer.follow(request.pick, request.offset);
    else if (request.kind === "move") {
      this.move(request.move);
      this.moved = request.id;
    }
    // What a key does is seen when it has been drawn.
    if (request.kind !== "event") this.tellInspectorState();
  }

  private move(move: Move): void {
    const { controls } = this;
    if (move.to === "pause") controls.pause();
    else if (move.to === "play") controls.resume(move.speed);
    else if (move.to === "cycle") controls.move((run) => run.seek(Math.min(move.cycle, run.end)));
    else if (move.to === "step") controls.step(move.unit, move.isBack, "Type at the program.");
    else controls.untilTouched(move.name, touches[move.what](move.id), move.isBack);
  }

  private tellInspectorState(): void {
    tell({
      kind: "inspector state",
      inspectorState: { ...this.gatherer.gather(), isOver: this.live.isAtEnd, moved: this.moved },
    });
  }

  private record(): void {
    // On the desktop, a program that fails is just one job among others.
    const statusOf = ({ machine, subject }: Run): number =>
      subject instanceof DesktopSubject ? 0 : Number(machine.faultCount > 0 || Boolean(this.replayed?.status));
    try {
      tell({ kind: "recorded", recording: record(this.run, statusOf), cycle: this.run.machine.cycle });
    } catch (error) {
      tell({ kind: "not recorded", text: String(Object(error).message) });
    }
  }
}

function start(subject: Subject): Session {
  const [seed] = crypto.getRandomValues(new Uint32Array(1));
  const session = new Session(new Run(subject, { seed, timeOfDay: host.timeOfDay() }));
  tell({ kind: "started" });
  return session;
}

export function startDesktop(): Session {
  return start(new DesktopSubject(host, DEFAULT_DEMOS));
}

export function startProgram({ program, preempts, isPaused }: Extract<Task, { kind: "run" }>): Session {
  const session = start(new ProgramSubject(host, programOf(host, sourcesOf(program)), preempts));
  if (isPaused) session.controls.move(goToMain);
  return session;
}

/** It opens at `cycle`, or else at its failure; and if it has none, it plays from the start. */
export function startReplay({ run, status, doubt }: Opened, cycle?: number): Session {
  const failure = endsInFailure(run, doubt) ? failureOf(run) : undefined;
  const session = new Session(run, { end: run.end, status });
  const moment = cycle ?? failure?.cycle;
  session.controls.move(() => run.seek(Math.min(moment ?? 0, run.end)));
  if (moment === undefined) session.controls.resume();
  tell({ kind: "started", failure, doubt });
  return session;
}

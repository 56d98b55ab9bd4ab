// Gathers what the page's inspector shows. The facts are those that the terminal's inspector draws.

import { Board } from "../../../devices/bbl/board.ts";
import { notesOf } from "../../../diagnosis/notes.ts";
import { chipFacts } from "../../../tools/inspector/chip-facts.ts";
import type { Controls } from "../../../tools/inspector/controls.ts";
import { deviceFacts, devicesWorthSeeing } from "../../../tools/inspector/device-facts.ts";
import { follow, type Pick, picksOf } from "../../../tools/inspector/follow.ts";
import { keyName, spelled } from "../../../tools/inspector/keys.ts";
import { lastCall } from "../../../tools/inspector/sentences.ts";
import * as tables from "../../../tools/inspector/table-facts.ts";
import { describeTurn, lastTurns } from "../../../tools/inspector/timeline.ts";
import { DesktopSubject } from "../../../tools/run/desktop.ts";
import { SPIN_ADVICE } from "../../../tools/run/guard.ts";
import type { Run } from "../../../tools/run/run.ts";
import { textAt } from "../../../tools/run/subject.ts";
import type { ChosenView, InspectorState, Story, ViewFacts } from "../messages.ts";

const MAX_ROWS = 200;
const MAX_FAULTS = 10;
const MAX_CHARS = 60;
const TURNS = 24;
const SLOTS_PER_ROW = 32;

export class StateGatherer {
  chosenView: ChosenView = { view: "processes" };
  private picks: Pick[] = [];
  private story: Story | undefined;
  private finish: { cycle: number; inputs: number } | undefined;

  constructor(
    private readonly run: Run,
    private readonly controls: Controls,
  ) {}

  gather(): Omit<InspectorState, "isOver" | "moved"> {
    const { run, controls } = this;
    const { machine, log, subject } = run;
    const processes = tables.processesOf(machine);
    const notes = machine.finished ? notesOf(machine)?.conclude() : notesOf(machine)?.all;
    return {
      cycle: machine.cycle,
      end: this.end(),
      tick: machine.kernel.clock.ticks,
      state: controls.state,
      isPaused: controls.isPaused,
      // The desktop goes on when one of its jobs is stuck.
      isDeadlocked: machine.faults.at(-1)?.kind === "deadlock" && !(subject instanceof DesktopSubject),
      focus: machine.focus,
      windows: this.windows(),
      lastCall: lastCall(machine, log.recent()),
      lastPid: this.lastPid(),
      processes: processes.slice(0, MAX_ROWS).map((process) => {
        const facts = tables.processFacts(run, process);
        return { ...facts, line: textAt(subject, facts.program) };
      }),
      processCount: processes.length,
      faults: machine.faults.slice(0, MAX_FAULTS).map(({ kind, text, where }) => {
        return { text: kind === "stuck" && !machine.memory ? `${text}. ${SPIN_ADVICE}` : text, where };
      }),
      notes: notes ?? [],
      facts: this.facts(),
    };
  }

  follow(nth: number | undefined, offset: number): void {
    const pick = this.picks[nth ?? -1];
    this.story = undefined;
    if (!pick) return;
    this.controls.move((run) => {
      this.story = follow(run, pick, offset);
    });
  }

  /** Time goes on after a program has finished, and would crowd all that it did into one end of the timeline. */
  private end(): number {
    const { machine, log, inputs, end } = this.run;
    const [last] = log.recent();
    if (machine.finished && last && machine.inputsToCome === 0)
      this.finish = { cycle: last.cycle + 1, inputs: inputs.length };
    return this.finish?.inputs === inputs.length ? this.finish.cycle : end;
  }

  private lastPid(): number | undefined {
    for (const { event } of this.run.log.recent()) if (event.type === "call") return event.pid;
    return undefined;
  }

  private windows(): InspectorState["windows"] {
    const { devtab } = this.run.machine.kernel;
    const states = Array.from(devtab.values(), ({ state }) => Object(state));
    const boards = states.filter((state) => Object.getOwnPropertyDescriptor(state, "board")?.value instanceof Board);
    return devicesWorthSeeing(this.run.machine)
      .filter(({ dev, name }) => dev < devtab.fixed && name.startsWith("tty"))
      .map(({ dev }) => ({ dev, bigText: boards.findLast(({ window }) => window.dev === dev)?.board.spell() }));
  }

  private facts(): ViewFacts {
    const { run } = this;
    const { machine } = run;
    const { view, dev = machine.focus } = this.chosenView;
    switch (view) {
      case "processes":
        return { view, ...tables.queueFacts(machine) };
      case "semaphores": {
        const all = tables.semaphoresOf(machine);
        return { view, semaphores: all.slice(0, MAX_ROWS).map(tables.semaphoreFacts), count: all.length };
      }
      case "switch":
        return { view, ...tables.switchFacts(run) };
      case "device": {
        const device = machine.kernel.devtab.get(dev);
        const devices = devicesWorthSeeing(machine).map(({ dev, name }) => ({ dev, name }));
        return { view, devices, dev, facts: device && deviceFacts(run, device, SLOTS_PER_ROW) };
      }
      case "turns":
        return { view, turns: lastTurns(run, TURNS).map((turn) => ({ ...turn, words: describeTurn(turn) })) };
      case "follow":
        this.picks = picksOf(run);
        return { view, picks: this.picks.map(wordsOf), story: this.story };
      case "chips":
        return { view, chips: chipFacts(run) };
    }
  }
}

function wordsOf(pick: Pick): { cycle: number; who: string; chars: string[] } {
  const nameOf = (char: string): string => ("key" in pick && keyName(char)) || (char === " " ? "␣" : spelled(char));
  return { cycle: pick.cycle, who: pick.who, chars: [...pick.text].slice(0, MAX_CHARS).map(nameOf) };
}

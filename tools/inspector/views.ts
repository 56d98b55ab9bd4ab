// The inspector's views. Each keeps what is chosen in it, draws a page, and may take keys of its own.

import { wrap } from "../../windows/characters.ts";
import { clamp } from "../../windows/screen.ts";
import type { Run } from "../run/run.ts";
import { ACCENT, columns, FAINT, heading, LIT, type Page, PLAIN, type Row, STRONG } from "./canvas.ts";
import { type ChipFacts, chipFacts } from "./chip-facts.ts";
import { chipsPage } from "./chips.ts";
import type { Controls } from "./controls.ts";
import { devicePage } from "./device.ts";
import { devicesWorthSeeing } from "./device-facts.ts";
import { follow, type Pick, picksOf, type Sentence } from "./follow.ts";
import { keyName, spelled } from "./keys.ts";
import { type Test, touches } from "./stepping.ts";
import { processesOf, semaphoresOf } from "./table-facts.ts";
import { processPage, semaphorePage, switchPage } from "./tables.ts";
import { NAME_WIDTH, TURN_WIDTH, type Turn, timelinePage, turnsOf } from "./timeline.ts";

export interface InspectorView {
  name: string;
  /** The row of the list that is chosen, or at the top. */
  row: number;
  /** `rows` is the height of the whole page. */
  page(run: Run, cols: number, rows: number): Page;
  /** What `u` runs until. */
  target?(run: Run): { what: string; test: Test } | undefined;
  /** Says whether the key was one of its own. */
  press?(key: string, run: Run): boolean;
  click?(col: number): void;
  /** Turns to this process or device. */
  choose?(id: number, run: Run): void;
}

const SIDEWAYS: Record<string, number> = { Left: -1, Right: 1 };

export function makeViews(controls: Controls, showView: (name: string) => void): InspectorView[] {
  let dev: number | undefined;
  const devicesOf = ({ machine }: Run): number[] => [...machine.kernel.devtab.keys()];
  function deviceTarget({ machine }: Run, number = -1): ReturnType<NonNullable<InspectorView["target"]>> {
    const device = machine.kernel.devtab.get(number);
    return device && { what: device.name, test: touches.device(number) };
  }

  const processes: InspectorView = {
    name: "procs",
    row: 0,
    page: (run, cols) => processPage(run, processes.row, cols),
    choose(id, { machine }) {
      processes.row = Math.max(
        0,
        processesOf(machine).findIndex(({ pid }) => pid === id),
      );
    },
    target({ machine }) {
      const process = processesOf(machine)[processes.row];
      return process && { what: process.name, test: touches.process(process.pid) };
    },
  };
  const semaphores: InspectorView = {
    name: "sems",
    row: 0,
    page: (run, cols) => semaphorePage(run, semaphores.row, cols),
    target({ machine }) {
      const semaphore = semaphoresOf(machine)[semaphores.row];
      return semaphore && { what: semaphore.name, test: touches.semaphore(semaphore.id) };
    },
  };
  const table: InspectorView = {
    name: "switch",
    row: 0,
    page: (run, cols) => switchPage(run, cols),
    target: (run) => deviceTarget(run, devicesOf(run)[table.row]),
    press(key, run) {
      if (key !== "\r") return false;
      dev = devicesOf(run)[table.row];
      showView("device");
      return true;
    },
  };
  // Until one is chosen, this shows the window that has the keyboard.
  const device: InspectorView = {
    name: "device",
    row: 0,
    page: (run, cols) => devicePage(run, run.machine.kernel.devtab.get(dev ?? run.machine.focus), cols),
    target: (run) => deviceTarget(run, dev ?? run.machine.focus),
    choose(id) {
      dev = id;
    },
    press(key, run) {
      const step = SIDEWAYS[key];
      const now = dev ?? run.machine.focus;
      const worthSeeing = devicesWorthSeeing(run.machine).map((each) => each.dev);
      if (step)
        dev =
          (step > 0 ? worthSeeing : worthSeeing.reverse()).find((number) => (number - now) * step > 0) ??
          worthSeeing[0];
      return step !== undefined;
    },
  };
  return [processes, semaphores, table, device, new TimelineView(controls), new FollowView(controls), new ChipsView()];
}

class ChipsView implements InspectorView {
  readonly name = "chips";
  row = 0;
  /** By name, for a rewind makes new chips. Until one is chosen, or while it is not there, the first shows. */
  private chosen = "";

  page(run: Run, cols: number, rows: number): Page {
    const chips = chipFacts(run);
    return chipsPage(chips, this.placeIn(chips), { cols, rows });
  }

  target(run: Run): { what: string; test: Test } | undefined {
    const chips = chipFacts(run);
    const chip = chips[this.placeIn(chips)];
    return chip && { what: chip.name, test: touches.chip(chip.ports, chip.line) };
  }

  press(key: string, run: Run): boolean {
    const step = SIDEWAYS[key];
    if (!step) return false;
    const chips = chipFacts(run);
    this.chosen = chips.at((this.placeIn(chips) + step) % chips.length)?.name ?? "";
    this.row = 0;
    return true;
  }

  private placeIn(chips: ChipFacts[]): number {
    return Math.max(
      0,
      chips.findIndex(({ name }) => name === this.chosen),
    );
  }
}

class TimelineView implements InspectorView {
  readonly name = "time";
  row = 0;
  private turns: Turn[] = [];
  /** How many turns before the last one the chosen one is. */
  private back = 0;

  constructor(private readonly controls: Controls) {}

  page(run: Run, cols: number): Page {
    this.turns = turnsOf(run, cols);
    return timelinePage(this.turns, this.turns.at(-1 - this.back), cols);
  }

  press(key: string): boolean {
    const step = SIDEWAYS[key];
    if (step) {
      this.controls.pause();
      this.back = clamp(this.back - step, 0, this.turns.length - 1);
    } else if (key === "\r") this.goTo(this.turns.at(-1 - this.back));
    return step !== undefined || key === "\r";
  }

  click(col: number): void {
    this.goTo(this.turns[Math.floor((col - NAME_WIDTH - 1) / TURN_WIDTH)]);
  }

  private goTo(turn: Turn | undefined): void {
    this.back = 0;
    if (turn) this.controls.move((run) => run.seek(turn.cycle));
  }
}

class FollowView implements InspectorView {
  readonly name = "follow";
  row = 0;
  private picks: Pick[] = [];
  private offset = 0;
  private story: { pick: Pick; sentences: Sentence[]; isComplete: boolean; end: number } | undefined;
  /** For each row of the story, its sentence. */
  private rows: Sentence[] = [];

  constructor(private readonly controls: Controls) {}

  page(run: Run, cols: number): Page {
    return this.story ? this.storyPage(run, cols) : this.pickPage(run);
  }

  press(key: string, run: Run): boolean {
    const step = SIDEWAYS[key];
    const pick = this.picks[this.row];
    if (this.story) {
      const sentence = this.rows[this.row];
      if (key === "\r" && sentence) this.controls.move(() => run.seek(sentence.cycle));
      if (key === "Left") [this.story, this.row] = [undefined, 0];
    } else if (step) {
      this.controls.pause();
      this.offset = clamp(this.offset + step, 0, [...(pick?.text ?? " ")].length - 1);
    } else if (key === "\r" && pick) {
      this.controls.move(() => this.tell(run, pick));
      this.row = 0;
    } else if (key === "Up" || key === "Down") {
      // The list must hold still to be chosen from.
      this.controls.pause();
      this.offset = 0;
    }
    return step !== undefined || key === "\r";
  }

  private tell(run: Run, pick: Pick): void {
    this.offset = Math.min(this.offset, [...pick.text].length - 1);
    this.story = { pick, ...follow(run, pick, this.offset), end: run.end };
  }

  private pickPage(run: Run): Page {
    this.picks = picksOf(run);
    const visible = (chars: string[]): string => (String(chars) === " " ? "␣" : spelled(chars.slice(0, 200).join("")));
    const rows = this.picks.map(({ cycle, who }): Row => [String(cycle), who, ""]);
    const [top = [], ...list] = columns([heading("cycle", "from", "characters"), ...rows]);
    for (const [index, pick] of this.picks.entries()) {
      const { text } = pick;
      const [chars, offset] = [[...text], index === this.row ? this.offset : 0];
      const chosen = ("key" in pick && keyName(text)) || visible(chars.slice(offset, offset + 1));
      list[index]?.splice(
        -2,
        2,
        visible(chars.slice(Math.max(0, offset - 25), offset)),
        [chosen, index === this.row ? LIT : PLAIN],
        visible(chars.slice(offset + 1)),
      );
    }
    const hint =
      list.length > 0
        ? "The arrows choose a character, and Enter follows it."
        : "Nothing has been typed or written yet. Press i to type.";
    return { top: [top], list, bottom: [[[hint, FAINT]]], isChoosable: true };
  }

  private storyPage(run: Run, cols: number): Page {
    // A character that is still on its way may have got further since.
    const { story } = this;
    if (story && !story.isComplete && story.end !== run.end && this.controls.isPaused) {
      story.end = run.end;
      this.controls.move(() => this.tell(run, story.pick));
    }
    const { sentences = [], isComplete } = this.story ?? {};
    const list: Row[] = [];
    this.rows = [];
    for (const [index, sentence] of sentences.entries()) {
      const attr = sentence.cycle > run.machine.cycle ? FAINT : sentence.cycle === run.machine.cycle ? ACCENT : STRONG;
      for (const [part, text] of wrap(sentence.text, cols - 6).entries()) {
        list.push([
          [(part === 0 ? `${index + 1}.` : "").padStart(3).padEnd(4), ACCENT],
          [text, attr],
        ]);
        this.rows.push(sentence);
      }
    }
    const bottom: Row[] = [
      [isComplete ? "" : "That is as far as it has got."],
      [["Enter takes the machine to the chosen step. Left picks another character.", FAINT]],
    ];
    return { list, bottom, isChoosable: true };
  }
}

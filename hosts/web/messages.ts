// All that passes between the page and a worker in which a machine runs. The worker runs strangers' code, so the page
// takes a report for something to show and nothing more: none can make it store, fetch or go anywhere.

import type { Account } from "../../explorer/account.ts";
import type { Outcome } from "../../explorer/verdict.ts";
import type { ChipFacts } from "../../tools/inspector/chip-facts.ts";
import type { DeviceFacts } from "../../tools/inspector/device-facts.ts";
import type { Failure } from "../../tools/inspector/failure.ts";
import type { Sentence } from "../../tools/inspector/follow.ts";
import type { Unit } from "../../tools/inspector/stepping.ts";
import type { ProcessFacts, SemaphoreFacts, SwitchFacts } from "../../tools/inspector/table-facts.ts";
import type { Turn } from "../../tools/inspector/timeline.ts";
import type { Hint, Notice } from "../../tools/live/chrome.ts";
import type { TerminalEvent } from "../../windows/events.ts";
import type { Point, Size } from "../../windows/surface.ts";

export interface Program {
  entry: string;
  /** By name, as seen from the entry's folder. */
  files: Map<string, string>;
  /** For a lab's checks: where the command would find them. */
  place?: string;
}

/** A worker does one of these in its life, so that no program can leave anything behind for the next. */
export type Task =
  /** The shell can list and run the program's files. */
  | { kind: "desktop"; program: Program }
  | { kind: "run"; program: Program; preempts: boolean; isPaused: boolean }
  | { kind: "replay"; recording: string; cycle?: number }
  | { kind: "search"; program: Program; preempts: boolean; keys: string; seconds: number }
  /** From the check with the number `first` on. */
  | { kind: "grade"; program: Program; checks: Program; first: number };

export type Move =
  | { to: "pause" }
  | { to: "play"; speed: number }
  | { to: "step"; unit: Unit; isBack: boolean }
  | { to: "cycle"; cycle: number }
  | { to: "touch"; what: "process" | "semaphore" | "device"; id: number; name: string; isBack: boolean };

/** Which view of the inspector is open. */
export interface ChosenView {
  view: "processes" | "semaphores" | "switch" | "device" | "turns" | "follow" | "chips";
  /** Without one, it is the window that has the keyboard. */
  dev?: number;
}

export type Request =
  | Task
  | { kind: "ping" }
  | { kind: "files"; program: Program }
  | { kind: "event"; event: TerminalEvent }
  /** `id` comes back in the next inspector state. */
  | { kind: "move"; move: Move; id: number }
  | { kind: "view"; chosenView: ChosenView }
  /** Follows a character. `pick` is an index into the last list of picks; without it, that list is shown again. */
  | { kind: "follow"; pick?: number; offset: number }
  | { kind: "record" };

/** The screen, row by row. The second half of a wide character is an empty cell. */
export interface Picture extends Size {
  cells: string[];
  attrs: Uint16Array;
  cursor?: Point;
}

export type ViewFacts =
  | { view: "processes"; ready: string; sleep: string }
  | { view: "semaphores"; semaphores: SemaphoreFacts[]; count: number }
  | ({ view: "switch" } & SwitchFacts)
  | { view: "device"; devices: { dev: number; name: string }[]; dev: number; facts?: DeviceFacts }
  | { view: "turns"; turns: (Turn & { words: string })[] }
  | { view: "follow"; picks: { cycle: number; who: string; chars: string[] }[]; story?: Story }
  | { view: "chips"; chips: ChipFacts[] };

export interface Story {
  sentences: Sentence[];
  isComplete: boolean;
}

/** What the inspector shows of one moment. */
export interface InspectorState {
  cycle: number;
  end: number;
  tick: number;
  state: string;
  isPaused: boolean;
  isOver: boolean;
  isDeadlocked: boolean;
  /** The last move that has been made. */
  moved: number;
  focus: number;
  /** The devices of the open windows, with what any big letters in them say. */
  windows: { dev: number; bigText?: string }[];
  lastCall: string;
  /** The first few hundred, each with the text of its line. */
  processes: (ProcessFacts & { line?: string })[];
  processCount: number;
  /** The process that made the last call. */
  lastPid?: number;
  faults: { text: string; where?: string }[];
  notes: { text: string; where: string }[];
  facts: ViewFacts;
}

/** A failing run, and the words before and after its table. */
export interface Finding {
  before: string;
  account?: Account;
  after: string;
  recording?: string;
}

export type Report =
  | { kind: "alive" }
  /** The task cannot be done, or has broken down. */
  | { kind: "refused"; text: string }
  | { kind: "started"; failure?: Failure; doubt?: string }
  | { kind: "picture"; picture: Picture; notice?: Notice; hints: Hint[]; bells: number }
  | { kind: "inspector state"; inspectorState: InspectorState }
  /** The user has asked for these with the terminal's keys. */
  | { kind: "inspect" | "quit" }
  | { kind: "recorded"; recording: string; cycle: number }
  | { kind: "not recorded"; text: string }
  | { kind: "progress"; text: string }
  | { kind: "searched"; outcome: Outcome; isConditional?: boolean; finding: Finding; notes: string[] }
  | { kind: "graded"; isPassed: boolean; isUnread: boolean; finding: Finding };

// The state of one tty. The console and the nine windows each have one, and share one driver.

import { type Call, type Device, fail, Ring, type SYSERR } from "../../kernel/calls.ts";
import type { Screen } from "../../windows/screen.ts";
import type { Point, Size } from "../../windows/surface.ts";
import type { Window } from "../../windows/window.ts";
import type { InputMode, TtySettings } from "./functions.ts";

export const WINDOW_SLOTS = 9;
export const INPUT_SIZE = 128;
export const OUTPUT_SIZE = 64;
const ECHO_SIZE = 32;

/** The only message that the servers get. It says nothing but "look at your queues". */
export const WAKE_UP = 0;

/** What the console's hardware can report. A key is a character, or a name such as `F1` or `Up`. */
export type ConsoleEvent =
  | { kind: "key"; key: string }
  | { kind: "paste"; text: string }
  | ({ kind: "mouse"; action: "press" | "drag" | "release" } & Point)
  | ({ kind: "size" } & Size);

/** What all ten ttys share: one screen and one keyboard. */
export interface Desk {
  readonly screen: Screen;
  /** By minor number, which is also the device number. */
  readonly ttys: Tty[];
  /** From the interrupt handler to the keyboard server. */
  readonly events: Ring<ConsoleEvent>;
  keyboardServer: number;
  /** What the mouse has hold of, and where. */
  grip?: { tty: Tty; seq: number; part: "title" | "corner"; from: Point };
}

/** Where the echo of one key was drawn. Rows include the surface's `scrolled`. */
export interface Span {
  from: Point;
  to: Point;
}

const DEFAULT_SETTINGS: TtySettings = {
  erase: "\b\x7f",
  kill: "@\x15",
  stop: "\x13",
  start: "\x11",
  interrupt: "\x03",
  icrlf: true,
  ocrlf: true,
};

export class Tty {
  /** A window is in limbo while it is being closed: of no use, but not yet free to be opened. */
  wstate: "free" | "allocated" | "limbo" = "free";
  /** The sequence number. It changes at every open and close, so a process that has waited can tell. */
  seq = 0;
  device!: Device<Tty>;

  // All the rest is made new by each open.
  window!: Window;
  /** The output server, lwoproc. */
  server!: number;
  /** The attribute with which it draws. */
  pen!: number;
  settings!: TtySettings;

  input!: Ring;
  /** The input semaphore: counts the characters that may be read. */
  isem!: number;
  mode!: InputMode;
  wantsClicks!: boolean;
  /** For each character of the unfinished line, the newest in `input`, whether it was echoed. */
  line!: boolean[];
  /** Pasted text that has not yet found room in `input`, and the process that feeds it in. */
  paste: { texts: string[]; feeder: number } | undefined;

  output!: Ring;
  /** The output semaphore: counts the free places in `output`. */
  osem!: number;
  /** Places that the server has freed and not yet signalled. */
  odsend!: number;
  /** Stopped by Ctrl-S. */
  isHeld!: boolean;

  echoes!: boolean;
  echo!: Ring;
  drawn!: Span[];

  /** Two semaphores on which processes wait for news: the output is all drawn; the size has changed. */
  drained!: number;
  resized!: number;
  resizes!: number;

  constructor(readonly desk: Desk) {}

  get isOpen(): boolean {
    return this.wstate === "allocated";
  }

  /** Gives everything but the semaphores and the server its first value. */
  reset(window: Window): void {
    this.window = window;
    this.pen = window.surface.blank;
    this.settings = { ...DEFAULT_SETTINGS };
    this.input = new Ring(INPUT_SIZE);
    this.output = new Ring(OUTPUT_SIZE);
    this.echo = new Ring(ECHO_SIZE);
    this.mode = "cooked";
    this.line = [];
    this.drawn = [];
    this.paste = undefined;
    this.odsend = this.resizes = 0;
    this.isHeld = this.wantsClicks = false;
    this.echoes = true;
  }
}

export function notOpen(tty: Tty): Call<typeof SYSERR> {
  return fail(`window ${tty.device.dev} is not open`);
}

export function closedMeanwhile(tty: Tty): Call<typeof SYSERR> {
  return fail(`window ${tty.device.dev} was closed during the wait`);
}

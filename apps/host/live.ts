// A machine on the real terminal: keys go in, frames come out, and the terminal is given back.

import { merge, Subject, Subscription, throttleTime } from "rxjs";
import type { Input, Simulator } from "../../machine.ts";
import { MAX_SIZE } from "../../windows/screen.ts";
import type { Size } from "../../windows/surface.ts";
import type { TerminalEvent } from "../../windows/terminal/keyboard.ts";
import { Terminal } from "../../windows/terminal/terminal.ts";
import { Viewport } from "../../windows/viewport.ts";
import { drawKeyHelp, type Hint, type Notice, statusLine } from "./chrome.ts";
import { Hotkeys } from "./hotkeys.ts";
import { Pacer } from "./pacer.ts";
import { fatalSignals, statusOf } from "./signals.ts";

const FRAME_MS = 25;

const QUIT: Hint = ["Ctrl-] q", "quit"];
const HINTS: Hint[] = [
  ["F1-F9", "window"],
  ["F10", "console"],
  ["Ctrl-] ?", "all keys"],
  ["Ctrl-S", "hold"],
];
const PREFIX_HINTS: Hint[] = [
  ["0-9", "window"],
  ["arrows", "move"],
  ["HJKL", "size"],
  ["z", "zoom"],
  ["?", "keys"],
  ["q", "quit"],
];

export interface LiveOptions {
  /** Makes the machine, for a terminal that has this much room for it. */
  start(size: Size): Simulator;
  ascii: boolean;
  /** What happens when the program has finished. */
  atEnd: "quit" | "wait for a key" | "stay";
  hints?: Hint[];
  /** On a terminal with just this many rows, the status line gives way and shows only when it has news. */
  needsRows?: number;
}

export class Live {
  machine: Simulator;
  /** Gives 128 plus the number of the signal that ended the run, or 0 if none did. */
  readonly ended: Promise<number>;
  private readonly terminal: Terminal;
  private readonly pacer: Pacer;
  private readonly viewport = new Viewport();
  private readonly hotkeys = new Hotkeys();
  private readonly subscriptions = new Subscription();
  private readonly changes = new Subject<void>();
  private resolve: (status: number) => void = () => {};
  /** Shown until the next key. */
  private notice: Notice | undefined;
  private showsHelp = false;
  private awaitsEcho = true;
  private seen = { bells: 0, faults: 0 };

  constructor(private readonly options: LiveOptions) {
    this.ended = new Promise((resolve) => {
      this.resolve = resolve;
    });
    // The program is loaded first, so that an error in it never disturbs the terminal.
    this.machine = options.start(this.roomIn({ cols: process.stdout.columns || 80, rows: process.stdout.rows || 24 }));
    const terminal = new Terminal({ ascii: options.ascii, colour: !process.env.NO_COLOR });
    this.terminal = terminal;
    this.pacer = new Pacer(this.machine);
    const frames = merge(this.pacer.ran, this.changes).pipe(throttleTime(FRAME_MS, undefined, { trailing: true }));
    const subscriptions = [
      this.pacer.ran.subscribe(() => this.afterRunning()),
      frames.subscribe(() => this.draw()),
      terminal.events.subscribe((event) => this.handle(event)),
      terminal.resizes.subscribe(() => this.send({ kind: "size", ...this.roomIn(terminal.size) })),
      terminal.hangups.subscribe(() => this.quit(statusOf("SIGHUP"))),
      fatalSignals.subscribe((status) => this.quit(status)),
    ];
    for (const subscription of subscriptions) this.subscriptions.add(subscription);
  }

  send(input: Input): void {
    this.pacer.send(input);
  }

  /** Throws the machine away and starts a new one. If that fails, the old one goes on. */
  restart(): void {
    this.machine = this.options.start(this.roomIn(this.terminal.size));
    this.seen = { bells: 0, faults: 0 };
    this.notice = undefined;
    this.pacer.follow(this.machine);
  }

  tell(notice: Notice | undefined): void {
    this.notice = notice;
    this.changes.next();
  }

  quit(status = 0): void {
    this.pacer.stop();
    this.terminal.close();
    this.subscriptions.unsubscribe();
    this.resolve(status);
  }

  private handle(event: TerminalEvent): void {
    const { origin } = this.viewport;
    if (event.kind === "mouse") this.send({ ...event, col: event.col + origin.col, row: event.row + origin.row });
    else if (event.kind === "paste") this.send(event);
    else this.press(event.key);
  }

  private press(pressed: string): void {
    const { command, key } = this.hotkeys.translate(pressed, performance.now());
    const wasHelp = this.showsHelp;
    this.showsHelp = command === "help";
    this.tell(undefined);
    const isOver = this.options.atEnd === "wait for a key" && this.machine.finished;
    if (command === "quit" || (key && isOver && !wasHelp)) this.quit();
    else if (key && !wasHelp) {
      this.awaitsEcho = true;
      this.send({ kind: "key", key });
    }
  }

  private afterRunning(): void {
    const { bells, faults, faultCount, finished } = this.machine;
    if (faultCount > this.seen.faults) this.notice = { text: faults.at(-1)?.text ?? "", isBad: true };
    if (bells > this.seen.bells) this.terminal.bell();
    this.seen = { bells, faults: faultCount };
    if (finished && this.options.atEnd === "quit") this.quit();
    else if (this.awaitsEcho) this.draw();
    this.awaitsEcho = false;
  }

  private draw(): void {
    const { size } = this.terminal;
    const room = this.roomIn(size);
    const frame = this.viewport.look(this.machine.screen, room);
    if (this.showsHelp) drawKeyHelp(frame, room);
    const hasNews = size.rows > 1 && (this.notice || this.hotkeys.isPrefixed || this.machine.finished);
    if (size.rows > room.rows || hasNews)
      frame.lines[Math.min(room.rows, size.rows - 1)] = statusLine(room.cols, ...this.status());
    this.terminal.draw(frame);
  }

  private status(): [Hint[], Notice?] {
    const { atEnd, hints = [...HINTS, QUIT] } = this.options;
    const { finished, faults } = this.machine;
    if (this.hotkeys.isPrefixed) return [PREFIX_HINTS];
    if (!finished) return [hints, this.notice];
    const [fault] = faults;
    const notice = this.notice ?? (fault ? { text: fault.text, isBad: true } : { text: "The program has finished." });
    return [[atEnd === "wait for a key" ? ["any key", "quit"] : QUIT], notice];
  }

  /** The last row is the status line's, unless it cannot be spared. */
  private roomIn({ cols, rows }: Size): Size {
    const isSpared = rows > 1 && rows !== this.options.needsRows;
    return { cols: Math.min(cols, MAX_SIZE.cols), rows: Math.min(isSpared ? rows - 1 : rows, MAX_SIZE.rows) };
  }
}

// A machine on the host's display: keys go in, frames come out, and the display is given back.

import { merge, Subject, Subscription, throttleTime } from "rxjs";
import { type Note, notesOf } from "../../diagnosis/notes.ts";
import { TICKS_PER_SECOND } from "../../kernel/constants.ts";
import type { Input, Simulator } from "../../machine.ts";
import type { TerminalEvent } from "../../windows/events.ts";
import { MAX_SIZE } from "../../windows/screen.ts";
import type { Size } from "../../windows/surface.ts";
import { type Frame, Viewport } from "../../windows/viewport.ts";
import type { Display, Host } from "../host.ts";
import { drawKeyHelp, type Hint, type Notice, noticeOf, statusLine } from "./chrome.ts";
import { Hotkeys, PREFIX } from "./hotkeys.ts";
import { Pacer } from "./pacer.ts";

const FRAME_MS = 25;
/** How long a stalled terminal can put off an end that a signal has asked for. */
const SIGNAL_GRACE_MS = 1000;

const QUIT: Hint = ["Ctrl-] q", "quit"];
const HINTS: Hint[] = [
  ["F1-F10", "window"],
  ["F12", "inspect"],
  ["Ctrl-] ?", "keys"],
  ["Ctrl-S", "hold"],
  ["Ctrl-] q", "quit, or Ctrl-C twice"],
];
const PREFIX_HINTS: Hint[] = [
  ["0-9", "window"],
  ["arrows", "move"],
  ["HJKL", "size"],
  ["z", "zoom"],
  ["i", "inspect"],
  ["?", "keys"],
  ["q", "quit"],
];

/** Something that can take the keyboard and a part of the terminal from the machine: the inspector. */
export interface Overlay {
  readonly isOpen: boolean;
  readonly hints: Hint[];
  toggle(): void;
  /** Returns false for an event that is to go on to the machine. */
  handle(event: TerminalEvent): boolean;
  /** `look` gives as much of the machine's screen as fits a size. */
  compose(size: Size, look: (size: Size) => Frame): Frame;
}

export interface LiveOptions {
  /** Makes the machine, for a terminal that has this much room for it. */
  start(size: Size): Simulator;
  ascii: boolean;
  /** What happens when the program has finished. */
  atEnd: "quit" | "wait for a key" | "stay";
  hints?: Hint[];
  /** For a key that is not the host's here, the keys that the machine gets for it. Then F12 is a second Ctrl-]. */
  lend?(key: string): string[] | undefined;
  /** On a terminal with just this many rows, the status line gives way and shows only when it has news. */
  needsRows?: number;
  /** For a replay: the cycle at which it is over. */
  end?: number;
  /** For a host with a place of its own for news. It is told at each frame, and there is no status line. */
  report?(notice: Notice | undefined, prefixHints: Hint[]): void;
  /** What F12 does where there is no overlay. */
  inspect?(): void;
}

export class Live {
  machine: Simulator;
  overlay: Overlay | undefined;
  /** Gives 128 plus the number of the signal that ended the run, or 0 if none did. */
  readonly ended: Promise<number>;
  private readonly display: Display;
  readonly pacer: Pacer;
  private readonly viewport = new Viewport();
  private readonly hotkeys = new Hotkeys();
  private readonly subscriptions = new Subscription();
  private readonly changes = new Subject<void>();
  private resolve: (status: number) => void = () => {};
  /** Shown until the next key. */
  private notice: Notice | undefined;
  private showsHelp = false;
  private awaitsEcho = true;
  private seen = { bells: 0, faults: 0, notes: 0 };

  constructor(
    private readonly host: Host,
    private readonly options: LiveOptions,
  ) {
    this.ended = new Promise((resolve) => {
      this.resolve = resolve;
    });
    // The program is loaded first, so that an error in it never disturbs the terminal.
    this.machine = options.start(this.roomIn(host.size()));
    const display = host.openDisplay(options);
    this.display = display;
    this.pacer = new Pacer(host, this.machine, options.end);
    const frames = merge(this.pacer.ran, this.changes).pipe(throttleTime(FRAME_MS, undefined, { trailing: true }));
    const subscriptions = [
      this.pacer.ran.subscribe(() => this.afterRunning()),
      frames.subscribe(() => this.draw()),
      display.events.subscribe((event) => this.handle(event)),
      display.resizes.subscribe(() => this.send({ kind: "size", ...this.roomIn(host.size()) })),
      display.ends.subscribe((status) => this.quit(status)),
    ];
    for (const subscription of subscriptions) this.subscriptions.add(subscription);
  }

  send(input: Input): void {
    this.pacer.send(input);
  }

  /** Throws the machine away and starts a new one. If that fails, the old one goes on. */
  restart(): void {
    this.follow(this.options.start(this.roomIn(this.host.size())));
  }

  /** Goes on with another machine, or with this one from where it has been moved to. */
  follow(machine: Simulator, speed?: number): void {
    if (machine !== this.machine) this.seen = { bells: machine.bells, faults: machine.faultCount, notes: 0 };
    this.machine = machine;
    this.pacer.follow(machine, speed);
    this.tell(undefined);
  }

  tell(notice: Notice | undefined): void {
    this.notice = notice;
    this.changes.next();
  }

  quit(status = 0): void {
    this.pacer.stop();
    this.display.close();
    this.subscriptions.unsubscribe();
    this.display.whenDrained(() => this.resolve(status));
    if (status > 0) this.host.after(SIGNAL_GRACE_MS).subscribe(() => this.resolve(status));
  }

  /** Whether the program, or the replay, has come to its end. */
  get isAtEnd(): boolean {
    const { end } = this.pacer;
    return end === Infinity ? this.machine.finished : this.machine.cycle >= end;
  }

  private get isOver(): boolean {
    return this.isAtEnd && !this.overlay?.isOpen;
  }

  private handle(event: TerminalEvent): void {
    if (event.kind !== "mouse" || event.action === "press") this.notice = undefined;
    if (event.kind === "key") this.press(event.key);
    else if (!this.overlay?.handle(event)) this.pass(event);
    // What goes to the machine is drawn when that has run.
    if (!this.awaitsEcho) this.changes.next();
  }

  private press(pressed: string): void {
    const isHotkey = this.hotkeys.isPrefixed;
    const { lend } = this.options;
    const lent = isHotkey || this.isOver || this.showsHelp ? undefined : lend?.(pressed);
    for (const key of lent ?? []) this.pass({ kind: "key", key });
    if (lent) return;
    const { command, key } = this.hotkeys.translate(lend && pressed === "F12" ? PREFIX : pressed, this.host.now());
    const wasHelp = this.showsHelp;
    this.showsHelp = command === "help";
    if (command === "quit") this.quit();
    else if (command === "suspend") this.display.suspend?.();
    else if (command === "inspect" && this.overlay) this.overlay.toggle();
    else if (command === "inspect") this.options.inspect?.();
    else if (!key || wasHelp || (!isHotkey && this.overlay?.handle({ kind: "key", key }))) return;
    else if (this.isOver && this.options.atEnd === "wait for a key") this.quit();
    else this.pass({ kind: "key", key });
  }

  private pass(event: TerminalEvent): void {
    const { origin } = this.viewport;
    // A stray key must not change a replay. In the inspector, typing is asked for.
    if (this.pacer.end < Infinity && !this.overlay?.isOpen) return;
    this.awaitsEcho = true;
    this.send(event.kind === "mouse" ? { ...event, col: event.col + origin.col, row: event.row + origin.row } : event);
  }

  private afterRunning(): void {
    const { bells, faults, faultCount } = this.machine;
    const notes = notesOf(this.machine);
    notes?.lookForDisabled(TICKS_PER_SECOND);
    notes?.lookForBreaks(TICKS_PER_SECOND);
    const all = (this.machine.finished ? notes?.conclude() : notes?.all) ?? [];
    if (all.length > this.seen.notes) this.notice = noticeOf(all.at(-1) as Note);
    if (faultCount > this.seen.faults) this.notice = { text: faults.at(-1)?.text ?? "", isBad: true };
    if (bells > this.seen.bells) this.display.bell();
    this.seen = { bells, faults: faultCount, notes: all.length };
    if (this.isOver && this.options.atEnd === "quit") this.quit();
    else if (this.awaitsEcho) this.draw();
    this.awaitsEcho = false;
  }

  private draw(): void {
    const size = this.host.size();
    const room = this.roomIn(size);
    const look = (part: Size): Frame => this.viewport.look(this.machine.screen, part);
    const frame = this.overlay?.isOpen ? this.overlay.compose(room, look) : look(room);
    if (this.showsHelp) drawKeyHelp(frame, room);
    if (this.options.report) this.options.report(this.notice, this.hotkeys.isPrefixed ? PREFIX_HINTS : []);
    else this.addStatus(frame, size, room);
    this.display.draw(frame);
  }

  private addStatus(frame: Frame, size: Size, room: Size): void {
    const hasNews = size.rows > 1 && (this.notice || this.hotkeys.isPrefixed || this.isOver);
    // With no row of its own, news takes the last that is empty; or the first, for the newest text is at the bottom.
    const isEmpty = (line: unknown, row: number): boolean => !String(line).trim() && row !== frame.cursor?.row;
    const row = size.rows > room.rows ? room.rows : Math.max(0, frame.lines.findLastIndex(isEmpty));
    if (size.rows > room.rows || hasNews) frame.lines[row] = statusLine(room.cols, ...this.status());
  }

  private status(): [Hint[], Notice?] {
    const { atEnd, hints = HINTS } = this.options;
    if (this.hotkeys.isPrefixed) return [PREFIX_HINTS];
    // A notice needs the room that the long way of saying how to quit would take.
    const own = this.notice && hints === HINTS ? [QUIT] : hints;
    if (!this.isOver) return [this.overlay?.isOpen ? this.overlay.hints : own, this.notice];
    const [fault] = this.machine.faults;
    const text = `The ${this.pacer.end === Infinity ? "program" : "replay"} has finished.${this.overlay ? " F12 inspects it." : ""}`;
    return [
      [atEnd === "wait for a key" ? ["any key", "quit"] : QUIT],
      this.notice ?? (fault ? { text: fault.text, isBad: true } : { text }),
    ];
  }

  /** The last row is the status line's, unless it cannot be spared. */
  private roomIn({ cols, rows }: Size): Size {
    const isSpared = rows > 1 && rows !== this.options.needsRows && !this.options.report;
    return { cols: Math.min(cols, MAX_SIZE.cols), rows: Math.min(isSpared ? rows - 1 : rows, MAX_SIZE.rows) };
  }
}

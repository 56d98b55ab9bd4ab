// The real terminal: taken over when this is made, and given back as it was by `close`.

import { openSync, writeSync } from "node:fs";
import { ReadStream } from "node:tty";
import { EMPTY, fromEvent, merge, NEVER, type Observable } from "rxjs";
import type { TerminalEvent } from "../events.ts";
import type { Frame } from "../viewport.ts";
import { Display, type Look } from "./display.ts";
import { decodeInput, REPORTS_OFF, REPORTS_ON } from "./keyboard.ts";

/** A character in the last cell must not wrap and scroll the screen. */
const WRAP_OFF = "\x1b[?7l";
const WRAP_ON = "\x1b[?7h";
/** Cancels half a sequence, and brings back plain colours, the cursor and the normal screen. */
const RESCUE = "\x18\x1b[m\x1b[?25h\x1b[?1049l";

export class Terminal {
  readonly events: Observable<TerminalEvent>;
  readonly resizes: Observable<unknown> = fromEvent(process.stdout, "resize");
  /** The terminal has gone: its window was closed, or its line dropped. */
  readonly hangups: Observable<unknown>;
  private readonly input = openKeyboard();
  /** There is none while the terminal is not ours. */
  private display: Display | undefined;
  private last: Frame | undefined;
  private isOpen = true;
  /** The newest of the frames that came while the terminal had not yet taken the last. */
  private waiting: Frame | undefined;

  constructor(private readonly look: Look) {
    const { input } = this;
    // A terminal that does not know its size says 0.
    process.stdout.columns ||= 80;
    process.stdout.rows ||= 24;
    this.take();
    this.events = input ? decodeInput(input) : NEVER;
    this.hangups = merge(
      fromEvent(process.stdout, "error"),
      ...["end", "error"].map((name) => (input ? fromEvent(input, name) : EMPTY)),
    );
    if (process.platform !== "win32") process.on("SIGTSTP", this.onStop).on("SIGCONT", this.onContinue);
    process.prependOnceListener("exit", () => this.closeAtExit());
  }

  draw(frame: Frame): void {
    this.last = frame;
    if (!this.display) return;
    if (this.waiting) this.waiting = frame;
    else if (process.stdout.writableLength === 0) this.display.draw(frame);
    else {
      this.waiting = frame;
      this.whenDrained(() => {
        const newest = this.waiting as Frame;
        this.waiting = undefined;
        this.draw(newest);
      });
    }
  }

  bell(): void {
    if (this.display && !this.waiting) process.stdout.write("\x07");
  }

  /** Calls back when the terminal has taken all that was sent. A stalled one may never do so. */
  whenDrained(callback: () => void): void {
    process.stdout.write("", () => setImmediate(callback));
  }

  close(): void {
    if (!this.isOpen) return;
    this.isOpen = false;
    // After a hangup each of these fails, and there is nobody left to tell.
    for (const stream of [process.stdout, this.input]) stream?.on("error", () => {});
    process.off("SIGTSTP", this.onStop).off("SIGCONT", this.onContinue);
    this.giveBack();
    this.input?.destroy();
  }

  /** As Ctrl-Z would, it stops the whole pipeline. The terminal is restored first, for the shell may be quicker than we. */
  suspend(): void {
    if (process.platform === "win32") return;
    setBlocking(true);
    this.giveBack();
    process.kill(0, "SIGTSTP");
  }

  private readonly onStop = (): void => {
    setBlocking(true);
    this.giveBack();
    this.whenDrained(() => process.kill(process.pid, "SIGSTOP"));
  };

  /** Whoever has had the terminal meanwhile may have changed its modes, its contents and its size. */
  private readonly onContinue = (): void => {
    this.giveBack();
    this.take();
    process.kill(process.pid, "SIGWINCH");
    if (this.last) this.draw(this.last);
  };

  private take(): void {
    this.input?.setRawMode(true);
    // Node writes to a terminal with blocking calls, so a stalled one would stop the machine and even hold off signals.
    setBlocking(process.platform === "win32");
    this.display = new Display(process.stdout, this.look);
    process.stdout.write(WRAP_OFF + REPORTS_ON);
  }

  private giveBack(): void {
    if (!this.display) return;
    process.stdout.write(REPORTS_OFF + WRAP_ON);
    this.display.close();
    this.display = undefined;
    this.input?.setRawMode(false);
  }

  /** After a crash or a `process.exit`, what is still queued will never be sent. */
  private closeAtExit(): void {
    if (!this.isOpen) return;
    this.close();
    if (process.stdout.writableLength === 0) return;
    setBlocking(true);
    try {
      writeSync(process.stdout.fd, RESCUE + REPORTS_OFF + WRAP_ON);
    } catch {
      // The terminal has gone.
    }
  }
}

function setBlocking(isBlocking: boolean): void {
  Object(process.stdout)._handle?.setBlocking(isBlocking);
}

/** When standard input is a pipe, the keys still come from the terminal. */
function openKeyboard(): ReadStream | undefined {
  if (process.stdin.isTTY) return process.stdin;
  try {
    return new ReadStream(openSync(process.platform === "win32" ? "\\\\.\\CONIN$" : "/dev/tty", "r+"));
  } catch {
    return undefined;
  }
}

// From the bytes that a terminal sends to keys, clicks and pastes. Node's readline does the keys.

import { emitKeypressEvents, type Interface, type Key } from "node:readline";
import { PassThrough, type Readable } from "node:stream";
import { StringDecoder } from "node:string_decoder";
import { Observable } from "rxjs";
import type { TerminalEvent } from "../events.ts";

/** Asks the terminal to report the mouse's buttons and drags, and to mark pastes; and to stop. */
export const REPORTS_ON = "\x1b[?1002h\x1b[?1006h\x1b[?2004h";
export const REPORTS_OFF = "\x1b[?2004l\x1b[?1006l\x1b[?1002l";

const ESC = "\x1b";
const MOUSE = `${ESC}[<`;
const PASTE_START = `${ESC}[200~`;
const PASTE_END = `${ESC}[201~`;
/** How long an Esc waits for the rest of a sequence that a slow link has split. */
const ESCAPE_MS = 300;
/** Where pastes are not marked, this much text at once is one, and so is what follows close behind. */
const BURST_LENGTH = 64;
const BURST_MS = 50;
/** A paste whose end mark got lost must not swallow the keyboard. */
const PASTE_MS = 1000;

const NAMES = ["Up", "Down", "Left", "Right", "Home", "End", "Insert", "Delete", "PageUp", "PageDown"];

export function decodeInput(input: Readable): Observable<TerminalEvent> {
  return new Observable((subscriber) => {
    const keys = new PassThrough();
    const utf8 = new StringDecoder("utf8");
    let report: string | undefined;
    let pasted: string | undefined;
    let isBurst = false;
    let lastRead = 0;
    let lastPasted = "";

    function emitPaste(text: string): void {
      const rest = lastPasted.endsWith("\r") ? text.replace(/^\n/, "") : text;
      lastPasted = text;
      if (rest) subscriber.next({ kind: "paste", text: rest.replaceAll("\r\n", "\r") });
    }

    function onKey(_: unknown, key: Key): void {
      const { sequence = "" } = key;
      if (sequence === PASTE_START) pasted = "";
      else if (pasted !== undefined && sequence !== PASTE_END) pasted += sequence;
      else if (pasted !== undefined) {
        emitPaste(pasted);
        pasted = undefined;
      } else if (sequence === MOUSE) report = "";
      else if (report !== undefined && /^[\d;]$/.test(sequence) && report.length < 20) report += sequence;
      else {
        const events = report !== undefined && /^m$/i.test(sequence) ? toMouse(report, sequence) : toKeys(key);
        report = undefined;
        for (const event of events) subscriber.next(event);
      }
    }

    function onData(bytes: Buffer): void {
      const text = utf8.write(bytes);
      const gap = performance.now() - lastRead;
      if (pasted !== undefined && gap > PASTE_MS) onKey(undefined, { sequence: PASTE_END });
      const isPlain = pasted === undefined && !/[^\P{Cc}\t\r\n]/u.test(text);
      isBurst = isPlain && (text.length >= BURST_LENGTH || (isBurst && gap < BURST_MS));
      if (isBurst) emitPaste(text);
      else keys.emit("data", text);
      lastRead = performance.now();
    }

    emitKeypressEvents(keys, { escapeCodeTimeout: ESCAPE_MS } as unknown as Interface);
    keys.on("keypress", onKey);
    // A question that was asked on the terminal leaves it paused.
    input.on("data", onData).resume();
    return () => input.off("data", onData);
  });
}

function toKeys({ sequence = "", name = "", shift }: Key): TerminalEvent[] {
  const press = (key: string): TerminalEvent => ({ kind: "key", key });
  if (!sequence.startsWith(ESC)) return [press(sequence)];
  if (/^f\d+$/.test(name)) return [press(name.toUpperCase())];
  const [, next = "", ...more] = sequence;
  if (/^\d$/.test(next)) return [press(`Alt-${next}`)];
  if (more.length === 0) return [...sequence].map(press);
  const known = NAMES.find((candidate) => candidate.toLowerCase() === name);
  return known ? [press(shift ? `Shift-${known}` : known)] : [];
}

/** Only the left button counts. */
function toMouse(report: string, final: string): TerminalEvent[] {
  const [button, col = 1, row = 1] = report.split(";").map(Number);
  const action = final === "m" ? "release" : button === 0 ? "press" : button === 32 ? "drag" : undefined;
  return action ? [{ kind: "mouse", action, col: Math.max(0, col - 1), row: Math.max(0, row - 1) }] : [];
}

// The line discipline: what one typed character does to a tty, in each of the three modes.

import { type Call, killjob, send, signal, signaln } from "../../kernel/calls.ts";
import { CR, ECHO_ERASE, ECHO_QUEUE_FULL, LF } from "./draw.ts";
import { type Tty, WAKE_UP } from "./tty.ts";

/** Acts on a special character, and queues any other. */
export function* typed(tty: Tty, ch: number): Call {
  if (tty.mode === "raw") return yield* enqueue(tty, ch);
  const { settings } = tty;
  const char = String.fromCodePoint(ch);
  const isEditing = tty.mode === "cooked";
  const job = interruptedJob(tty, char);
  if (job !== undefined) {
    yield* killjob(job);
    return;
  }
  if (ch === 0) return;

  tty.isHeld = settings.stop.includes(char);
  if (isEditing && settings.erase.includes(char)) erase(tty);
  else if (isEditing && settings.kill.includes(char)) killLine(tty);
  else if (!tty.isHeld && !settings.start.includes(char)) return yield* enqueue(tty, ch);
  yield* send(tty.server, WAKE_UP);
}

/** The job that this key ends, if it is the interrupt character and the window belongs to a job. */
export function interruptedJob(tty: Tty, key: string): number | undefined {
  return tty.mode !== "raw" && [...tty.settings.interrupt].includes(key) ? tty.device.job?.id : undefined;
}

/** Queues a character as text, echoes it, and lets readers have what the mode allows. */
export function* enqueue(tty: Tty, typedCh: number): Call {
  const { input, mode, isem } = tty;
  if (mode === "raw") {
    if (input.room === 0) return;
    input.push(typedCh);
    yield* signal(isem);
    return;
  }
  const ch = typedCh === CR && tty.settings.icrlf ? LF : typedCh;
  const isAccepted = hasRoom(tty, ch);
  const wasEchoed = echo(tty, isAccepted ? ch : ECHO_QUEUE_FULL);
  const { server } = tty;
  if (isAccepted) {
    input.push(ch);
    tty.line.push(wasEchoed);
    if (mode === "cbreak" || ch === LF) yield* releaseLine(tty);
  }
  yield* send(server, WAKE_UP);
}

/** Cooked mode keeps the last place for the newline, without which nobody could ever read the line. */
export function hasRoom(tty: Tty, ch: number): boolean {
  return tty.input.room > (tty.mode === "cooked" && ch !== LF ? 1 : 0);
}

/** Lets readers have the unfinished line. It can no longer be edited. */
export function* releaseLine(tty: Tty): Call {
  const count = tty.line.length;
  tty.line = [];
  if (count > 0) yield* signaln(tty.isem, count);
}

function erase(tty: Tty): void {
  if (tty.line.length === 0) return;
  tty.input.pop();
  if (tty.line.pop()) echo(tty, ECHO_ERASE);
}

function killLine(tty: Tty): void {
  for (const _ of tty.line.splice(0)) tty.input.pop();
  echo(tty, LF);
}

function echo(tty: Tty, ch: number): boolean {
  const isEchoed = tty.echoes && tty.echo.room > 0;
  if (isEchoed) tty.echo.push(ch);
  return isEchoed;
}

// The lower half of input: an interrupt handler, and the one server that sends each key to a window.

import { type Call, disable, receive, send } from "../../kernel/calls.ts";
import { keepsOnly } from "../../kernel/locals.ts";
import { arrangeByKey, arrangeByMouse, resizeScreen } from "./arrange.ts";
import { interruptedJob, typed } from "./discipline.ts";
import { isCharacter, KEY_SEQUENCES } from "./keys.ts";
import { SERVER_PRIORITY } from "./lwoproc.ts";
import { paste } from "./paste.ts";
import { type ConsoleEvent, type Desk, type Tty, WAKE_UP } from "./tty.ts";

export const KEYBOARD_PRIORITY = SERVER_PRIORITY + 1;

/** The interrupt handler. It may not wait, so it only passes the event on. */
export function* ttyiin(desk: Desk, event: ConsoleEvent): Call {
  if (desk.events.room > 0) desk.events.push(event);
  else desk.screen.bells++;
  yield* send(desk.keyboardServer, WAKE_UP);
}

/** The keyboard server. */
export function* ttyiproc(desk: Desk): Call {
  yield* disable();
  for (;;) {
    while (desk.events.length === 0) {
      keepsOnly();
      yield* receive();
    }
    const event = desk.events.shift();
    const winofcur = desk.ttys[desk.screen.focus.id] as Tty;
    if (event.kind === "key") yield* pressed(winofcur, event.key);
    else if (event.kind === "paste") yield* paste(winofcur, event.text);
    else if (event.kind === "mouse") yield* arrangeByMouse(desk, event.action, event);
    else yield* resizeScreen(desk, event);
  }
}

function* pressed(tty: Tty, key: string): Call {
  const text = isCharacter(key) ? key : KEY_SEQUENCES[key];
  if (text === undefined) return yield* arrangeByKey(tty, key);
  if (text !== key && tty.mode === "cooked") return;
  // A key must not overtake a paste, unless it is to stop the job that will not read it.
  if (tty.paste && interruptedJob(tty, key) === undefined) return yield* paste(tty, text);
  const seq = tty.seq;
  for (const char of text) if (tty.seq === seq) yield* typed(tty, char.codePointAt(0) as number);
}

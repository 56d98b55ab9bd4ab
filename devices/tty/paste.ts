// A paste comes faster than any program reads, and the input queue would drop most of it. So it waits
// outside the queue, and a process feeds it in as the reader makes room.

import { type Call, create, disable, ready, receive, SYSERR } from "../../kernel/calls.ts";
import { enqueue, hasRoom, releaseLine } from "./discipline.ts";
import { SERVER_PRIORITY } from "./lwoproc.ts";
import type { Tty } from "./tty.ts";

/** Below the output server, so that each character is echoed before the next arrives; above any reader. */
const FEEDER_PRIORITY = SERVER_PRIORITY - 1;

export function* paste(tty: Tty, text: string): Call {
  if (!tty.paste) {
    const texts: string[] = [];
    const feeder = yield* create(feed, FEEDER_PRIORITY, `paste${tty.device.minor}`, tty, texts);
    if (feeder === SYSERR) return;
    tty.paste = { texts, feeder };
    yield* ready(feeder);
  }
  tty.paste.texts.push(text);
}

/** Pasted text is only text: an `@` in it kills no line. */
function* feed(tty: Tty, texts: string[]): Call {
  yield* disable();
  try {
    for (let text = texts.shift(); text !== undefined; text = texts.shift()) {
      for (const char of text) {
        const ch = char.codePointAt(0) as number;
        while (!hasRoom(tty, ch)) {
          // A line that fills the whole queue must be handed over unfinished.
          if (tty.line.length === tty.input.length) yield* releaseLine(tty);
          else yield* receive();
        }
        yield* enqueue(tty, ch);
      }
    }
  } finally {
    tty.paste = undefined;
  }
}

import { type Call, CONSOLE, control, getc, SYSERR } from "../../kernel/calls.ts";
import { TCICHARS, TCNEXTC } from "./functions.ts";

const ESC = "\x1b";

/**
 * Reads one key from a raw or cbreak window: a character, or the whole escape sequence of a key such
 * as an arrow. Returns nothing once the window is closed.
 */
export function* readKey(win: number = CONSOLE): Call<string | undefined> {
  const ch = yield* getc(win);
  if (ch === SYSERR) return undefined;
  let key = String.fromCodePoint(ch);
  const hasMore = function* (): Call<boolean> {
    return (yield* control(win, TCICHARS)) > 0;
  };
  // The keyboard server queues a whole sequence before any reader runs, so a lone Esc has nothing behind it.
  if (key !== ESC || !(yield* hasMore()) || (yield* control(win, TCNEXTC)) !== "[".charCodeAt(0)) return key;
  while (!/\[.*[@-~]$/.test(key) && (yield* hasMore())) key += String.fromCodePoint(yield* getc(win));
  return key;
}

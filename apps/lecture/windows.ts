// What the two displays share.

import { type Call, CONSOLE, control, create, readKey, resume, TCMODER, TCSHOWCURSOR, TCWAITSIZE } from "xinuwin";

/** Starts a process for each window that hands its keys to `onKey`, and one that calls `onResize`. */
export function* listen(windows: number[], onKey: (key: string) => Call<unknown>, onResize: () => Call<unknown>): Call {
  function* keys(win: number): Call {
    // A clicker's PageDown is four characters, and one key.
    for (let key = yield* readKey(win); key !== undefined; key = yield* readKey(win)) yield* onKey(key);
  }
  function* sizes(): Call {
    for (let resizes = 0; ; yield* onResize()) resizes = yield* control(CONSOLE, TCWAITSIZE, resizes);
  }
  for (const win of [CONSOLE, ...windows]) {
    yield* control(win, TCMODER);
    yield* control(win, TCSHOWCURSOR, false);
    yield* resume(yield* create(keys, 30, "keys", win));
  }
  yield* resume(yield* create(sizes, 30));
}

export const isQuitKey = (key: string): boolean => /^[qQ\x03]$/.test(key);

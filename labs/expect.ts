// What the checks of all the labs share.

import { type Body, type Call, chprio, create, type Driver, getpid, install, proctab, resume } from "xinuwin";

export function expect(what: string, actual: unknown, wanted: unknown): void {
  const [got, expected] = [actual, wanted].map((value) => JSON.stringify(value));
  if (got === expected) return;
  const error = new Error(`${what} should be ${expected}, and is ${got}`);
  // The report should name the check's line, not this one.
  Error.captureStackTrace(error, expect);
  throw error;
}

export function* spawn(name: string, body: Body, priority = 20): Call<number> {
  const pid = yield* create(body, priority, name);
  yield* resume(pid);
  return pid;
}

/** Lets every other process run until it blocks. */
export function* settle(): Call {
  const self = yield* getpid();
  yield* chprio(self, yield* chprio(self, 1));
}

export function* stateOf(pid: number): Call<string> {
  return (yield* proctab()).find((process) => process.pid === pid)?.state ?? "ended";
}

export interface Tape {
  dev: number;
  written: string;
  /** What is still to be read. When it has run out, `getc` fails. */
  unread: string;
}

/** A device to stack a driver on, which never blocks. */
export function* openTape(unread = ""): Call<Tape> {
  const tape = { dev: 0, written: "", unread };
  tape.dev = yield* install(tapeDriver, tape);
  return tape;
}

const tapeDriver: Driver<Tape> = {
  name: "tape",
  putc({ state }, ch) {
    state.written += String.fromCodePoint(ch);
  },
  getc({ state }) {
    const ch = state.unread.codePointAt(0) ?? -1;
    state.unread = state.unread.slice(1);
    return ch;
  },
};

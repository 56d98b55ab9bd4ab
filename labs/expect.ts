// What the checks of all the labs share.

import {
  type Body,
  type Call,
  chprio,
  create,
  type Driver,
  getpid,
  install,
  proctab,
  resume,
  SYSERR,
  screate,
  signaln,
  wait,
} from "xinuwin";

export function expect(what: string, actual: unknown, wanted: unknown): void {
  const [got, expected] = [actual, wanted].map((value) => JSON.stringify(value));
  if (got !== expected) throw new Error(`${what} should be ${expected}, and is ${got}`);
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
  getc: ({ state }) => nextOf(state),
};

function nextOf(tape: Tape): number {
  const [char = ""] = tape.unread;
  tape.unread = tape.unread.slice(char.length);
  return char.codePointAt(0) ?? SYSERR;
}

/** A tape that is slow: each `putc` and `getc` waits until the check lets it pass. */
export interface SlowTape extends Tape {
  gate: number;
}

export function* openSlowTape(unread = ""): Call<SlowTape> {
  const tape = { dev: 0, written: "", unread, gate: yield* screate(0, "the slow device") };
  tape.dev = yield* install(slowDriver, tape);
  return tape;
}

/** Lets so many calls of a slow tape end, and the others run. */
export function* pass({ gate }: SlowTape, count: number): Call {
  yield* signaln(gate, count);
  yield* settle();
}

const slowDriver: Driver<SlowTape> = {
  name: "slow",
  *putc({ state }, ch) {
    yield* wait(state.gate);
    state.written += String.fromCodePoint(ch);
  },
  *getc({ state }) {
    yield* wait(state.gate);
    return nextOf(state);
  },
};

/** Starts a process for each priority. The list has their results in that order, and "waiting" until they come. */
export function* spawnAll(name: string, priorities: number[], body: (index: number) => Call<unknown>): Call<unknown[]> {
  const results: unknown[] = priorities.map(() => "waiting");
  for (const [index, priority] of priorities.entries()) {
    function* work(): Call {
      results[index] = yield* body(index);
    }
    yield* spawn(`${name}${index + 1}`, work, priority);
  }
  return results;
}

export const sorted = (text: string): string => [...text].sort().join("");

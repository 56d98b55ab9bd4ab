// The stream comes down the line, a reader reads it, and other work gets in its way. The reader's share of the
// processor is what a counter of lower priority loses to it, and its lost bytes are those that were sent and not read.

import { type Call, create, disable, getpid, kill, restore, resume, SYSERR, sleept, write } from "xinuwin";
import type { Reader } from "./readers.ts";

/** All are above ordinary programs, which would spoil the count, and below the shell. */
const PRIORITY = { counter: 30, reader: 31, otherWork: 32 };
export const REFEREE_PRIORITY = 33;

const TICKS_PER_TURN = 10;
const MICROSECONDS_PER_TURN = 10_000 * TICKS_PER_TURN;

const ALPHABET = "abcdefghijklmnopqrstuvwxyz";
/** At 115,200 baud it takes a little less than a turn. */
export const STREAM = ALPHABET.repeat(44).slice(0, 1140);

/** The microseconds that other work takes of each tick: first with interrupts disabled, and then with them enabled. */
export interface Work {
  disabled: number;
  enabled: number;
}

export const OTHER_WORK: Work = { disabled: 300, enabled: 700 };

export interface Score {
  percent: number;
  lost: number;
  /** What was read, with a dot for each letter that is missing. */
  text: string;
}

interface Turn {
  /** How many microseconds were left over for a process that wants them all. */
  spare: number;
  text: string;
}

/** Takes one turn without the reader and one with it. Gives nothing if the chip has been taken out. */
export function* measure(far: number, reader: Reader, work = OTHER_WORK): Call<Score | undefined> {
  // Each turn starts on a tick, so that all are as long, and meet the other work at the same bytes.
  yield* sleept(1);
  const without = yield* takeTurn(work);
  yield* sleept(1);
  if ((yield* write(far, STREAM)) === SYSERR) return undefined;
  const { spare, text } = yield* takeTurn(work, reader);
  const percent = (100 * Math.max(0, without.spare - spare)) / MICROSECONDS_PER_TURN;
  return { percent, lost: STREAM.length - text.length, text: withGaps(text) };
}

function* takeTurn(work: Work, reader?: Reader): Call<Turn> {
  const turn = { spare: 0, text: "" };
  function* counter(): Call {
    for (; ; turn.spare++) yield* getpid();
  }
  function take(byte: number): void {
    turn.text += String.fromCharCode(byte);
  }

  const pids: number[] = [];
  try {
    pids.push(yield* create(counter, PRIORITY.counter));
    pids.push(yield* create(otherWork, PRIORITY.otherWork, "other work", work));
    if (reader) pids.push(yield* create(reader.read, PRIORITY.reader, reader.name, take));
    for (const pid of pids) yield* resume(pid);
    yield* sleept(TICKS_PER_TURN);
  } finally {
    // Also when the demo is killed, for the reader must let go of the chip before that is taken out.
    for (const pid of pids) yield* kill(pid);
  }
  return turn;
}

/** It comes at each tick within the turn. */
function* otherWork({ disabled, enabled }: Work): Call {
  for (let tick = 1; tick < TICKS_PER_TURN; tick++) {
    yield* sleept(1);
    const ps = yield* disable();
    yield* compute(disabled);
    yield* restore(ps);
    yield* compute(enabled);
  }
}

/** Any call will do, for each takes a microsecond. */
function* compute(microseconds: number): Call {
  for (let call = 0; call < microseconds; call++) yield* getpid();
}

function withGaps(text: string): string {
  const place = (index: number): number => ALPHABET.indexOf(text.charAt(index));
  const missing = (index: number): number => (place(index) - place(index - 1) - 1 + ALPHABET.length) % ALPHABET.length;
  return [...text].map((letter, index) => "·".repeat(index > 0 ? missing(index) : 0) + letter).join("");
}

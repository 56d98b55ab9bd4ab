// One turn: the stream comes down the line, a reader reads it, and other work gets in its way.

import { type Call, create, disable, getpid, kill, restore, resume, sleept, write } from "xinuwin";
import type { Reader } from "./readers.ts";

/** All are above ordinary programs, which would spoil the count, and below the shell. */
const PRIORITY = { counter: 30, reader: 31, otherWork: 32 };
export const REFEREE_PRIORITY = 33;

const ALPHABET = "abcdefghijklmnopqrstuvwxyz";
/** It takes a little less than a turn. */
export const STREAM = ALPHABET.repeat(44).slice(0, 1140);
const TICKS_PER_TURN = 10;

/** The microseconds that other work takes of each tick: first with interrupts disabled, and then with them enabled. */
export const OTHER_WORK = { disabled: 300, enabled: 700 };

export interface Turn {
  /** How many calls were left over for a process that wants them all. */
  spare: number;
  text: string;
}

/** Any call will do, for each takes a microsecond. */
function* compute(microseconds: number): Call {
  for (let call = 0; call < microseconds; call++) yield* getpid();
}

function* otherWork(): Call {
  // The last tick is left quiet, so that no reader is cut off with bytes in hand.
  for (let tick = 1; tick < TICKS_PER_TURN; tick++) {
    yield* sleept(1);
    const ps = yield* disable();
    yield* compute(OTHER_WORK.disabled);
    yield* restore(ps);
    yield* compute(OTHER_WORK.enabled);
  }
}

/** With no reader nothing is sent, and the turn shows how much there is to spare at best. */
export function* takeTurn(far: number, reader?: Reader): Call<Turn> {
  const turn = { spare: 0, text: "" };
  function* counter(): Call {
    for (; ; turn.spare++) yield* getpid();
  }
  function take(byte: number): void {
    turn.text += String.fromCharCode(byte);
  }

  // Each turn starts on a tick, so that all meet the other work at the same bytes.
  yield* sleept(1);
  const pids = [yield* create(counter, PRIORITY.counter), yield* create(otherWork, PRIORITY.otherWork)];
  if (reader) pids.push(yield* create(reader.read, PRIORITY.reader, reader.name, take));
  for (const pid of pids) yield* resume(pid);
  if (reader) yield* write(far, STREAM);
  yield* sleept(TICKS_PER_TURN);
  for (const pid of pids) yield* kill(pid);
  return turn;
}

/** What was read, with a dot for each letter that is missing. */
export function withGaps(text: string): string {
  const place = (index: number): number => ALPHABET.indexOf(text.charAt(index));
  const missing = (index: number): number => (place(index) - place(index - 1) - 1 + ALPHABET.length) % ALPHABET.length;
  return [...text].map((letter, index) => "·".repeat(index > 0 ? missing(index) : 0) + letter).join("");
}

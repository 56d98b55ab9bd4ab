// A loop that polls a port, or moves a sector through it, makes hundreds of rows that say the same. This folds them.

import { type Action, type Gap, type Interruption, isAction, type Row } from "./rows.ts";
import { counted } from "./words.ts";

/** A loop is folded if a round has at most so many rows, and there are at least so many rounds. */
const MAX_ROUND = 12;
const MIN_ROUNDS = 8;

type Unfolded = Action | Interruption;

export const fold = (rows: Unfolded[]): Row[] => withoutLoops(withoutRepeats(rows));

/** Whether the rows are the same step of a loop. Their values may differ. */
function isAlike(one: Unfolded, other: Unfolded | undefined): boolean {
  if (one.pid !== other?.pid || one.place !== other.place) return false;
  if (!isAction(one) || !isAction(other)) return one.kind === other.kind;
  return one.call?.name === other.call?.name && one.isReturn === other.isReturn;
}

/** An action that is done again and again, with the same values, gets one row with a count. */
function withoutRepeats(rows: Unfolded[]): Unfolded[] {
  const kept: Unfolded[] = [];
  for (const row of rows) {
    const last = kept.at(-1);
    if (isAction(row) && isAction(last) && isAlike(row, last) && last.text === row.text) {
      last.count = (last.count ?? 1) + 1;
      last.isHandover ||= row.isHandover;
    } else kept.push(row);
  }
  return kept;
}

/** Of a long loop, the first round and the last are kept. */
function withoutLoops(rows: Unfolded[]): Row[] {
  const kept: Row[] = [];
  for (let start = 0; start < rows.length; ) {
    const { length, rounds } = loopAt(rows, start);
    const end = start + length * rounds;
    kept.push(...rows.slice(start, start + length));
    if (rounds > 1) kept.push(roundsLeftOut(rounds - 2, length), ...rows.slice(end - length, end));
    start = end;
  }
  return kept;
}

/** The loop with the shortest round that starts at this row. A row that starts none is one round by itself. */
function loopAt(rows: Unfolded[], start: number): { length: number; rounds: number } {
  for (let length = 1; length <= MAX_ROUND; length++) {
    let end = start;
    for (let row = rows[end]; row && isAlike(row, rows[end + length]); row = rows[end]) {
      // A handover may be the cause of the failure, so it must be in the first round or the last.
      if (end >= start + length && isAction(row) && row.isHandover) break;
      end++;
    }
    const rounds = 1 + Math.floor((end - start) / length);
    if (rounds >= MIN_ROUNDS) return { length, rounds };
  }
  return { length: 1, rounds: 1 };
}

function roundsLeftOut(rounds: number, length: number): Gap {
  return { kind: "gap", count: rounds * length, text: `... ${counted(rounds, "more round")} of that loop` };
}

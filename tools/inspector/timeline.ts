// The timeline: a lane for each process, and a column for each turn that one had on the processor.

import { HANDLER_PID, NULL_PID } from "../../kernel/process.ts";
import type { SwitchCause } from "../../kernel/scheduler.ts";
import type { Run } from "../run/run.ts";
import {
  ACCENT,
  FAINT,
  flow,
  GOOD,
  HEADING,
  LIT,
  type Page,
  type Piece,
  PLAIN,
  paragraph,
  type Row,
  STRONG,
} from "./canvas.ts";
import { CAUSES } from "./sentences.ts";

export const NAME_WIDTH = 13;
export const TURN_WIDTH = 3;

const LEGEND: Row[] = [
  [["██", GOOD], " one turn on the processor, however long"],
  [["░░", GOOD], " idle"],
  [["│", FAINT], " the chosen turn"],
];
const KEY = "Above a turn are its kernel calls. Its letter says that the process before it";

export interface Turn {
  /** The first cycle at which the switch has happened. */
  cycle: number;
  pid: number;
  name: string;
  cause: SwitchCause;
  calls: number;
  /** The process that had the turn before. */
  after?: string;
}

/** As many of the last turns as fit, oldest first. */
export function turnsOf(run: Run, cols: number): Turn[] {
  return lastTurns(run, Math.floor((cols - NAME_WIDTH - 2) / TURN_WIDTH));
}

export function lastTurns({ log }: Run, count: number): Turn[] {
  const turns: Turn[] = [];
  let calls = 0;
  for (const { event, name } of log.recent()) {
    if (event.type === "call") calls++;
    if (event.type !== "switch") continue;
    const later = turns.at(-1);
    if (later) later.after = name;
    if (turns.length >= count) break;
    turns.push({ cycle: event.cycle + 1, pid: event.pid, name, cause: event.cause, calls });
    calls = 0;
  }
  return turns.reverse();
}

export function describeTurn({ cycle, name, after = "the one before", cause }: Turn): string {
  return `At cycle ${cycle}, ${name} runs: ${after} ${CAUSES[cause][1]}.`;
}

export function timelinePage(turns: Turn[], chosen: Turn | undefined, cols = 80): Page {
  const lanes = new Map(
    turns.toSorted((a, b) => a.pid - b.pid).map(({ pid, name }) => [pid, pid === HANDLER_PID ? "interrupts" : name]),
  );
  const list = Array.from(
    lanes,
    ([pid, name]): Row => [
      [name.slice(0, NAME_WIDTH - 1).padEnd(NAME_WIDTH), pid === NULL_PID ? PLAIN : STRONG],
      ...turns.flatMap((turn): Piece[] => {
        if (turn.pid !== pid) return [[turn === chosen ? " │ " : "   ", FAINT]];
        return [
          [CAUSES[turn.cause][0], turn === chosen ? LIT : ACCENT],
          [pid === NULL_PID ? "░░" : "██", turn === chosen ? ACCENT : GOOD],
        ];
      }),
    ],
  );
  const counts = turns.map(({ calls }) => (calls > 99 ? "99+" : String(calls || "")).padStart(TURN_WIDTH)).join("");
  const told = chosen ? describeTurn(chosen) : "";
  const bottom: Row[] = [
    [[told, STRONG]],
    ...flow(LEGEND, cols, 3),
    ...paragraph(KEY, cols),
    ...flow(
      Object.values(CAUSES).map(([mark, words]): Row => [[mark, ACCENT], ` ${words}`]),
      cols,
      3,
    ),
    [["Left and Right choose a turn; Enter or a click goes there.", FAINT]],
  ];
  return {
    top: [
      [
        ["calls".padEnd(NAME_WIDTH), HEADING],
        [counts, FAINT],
      ],
    ],
    list,
    bottom,
  };
}

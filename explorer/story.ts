// Replays a failing run, and makes a row for each of the program's own calls and each interrupt that was chosen.

import type { ConsoleEvent } from "../devices/tty/tty.ts";
import { stackOf } from "../diagnosis/stacks.ts";
import type { TraceEvent } from "../diagnosis/trace.ts";
import { CONSOLE, SYSERR } from "../kernel/constants.ts";
import { has } from "../kernel/effects.ts";
import { NULL_PID } from "../kernel/process.ts";
import type { Simulator } from "../machine.ts";
import { Conflicts } from "./conflicts.ts";
import { type Action, type Interruption, isAction } from "./rows.ts";
import type { Trial } from "./schedule.ts";
import { callText } from "./words.ts";

export interface Story {
  rows: (Action | Interruption)[];
  names: Map<number, string>;
  /** The start of a long run is left out. */
  isWhole: boolean;
}

/** It is slow to find a call's line, so a story begins only so many cycles before the first interrupt, or the failure. */
const PROLOGUE = 10_000;

const withoutFolders = (place = ""): string => place.replace(/^.*[/\\]/, "");

/** `machine` is a new one, on which the trial is repeated. */
export function retell({ inputs, cycles, chips, machine: failed }: Trial, machine: Simulator): Story {
  const { scheduler } = machine.kernel;
  const start = Math.min(cycles[0] ?? Infinity, failed.cycle) - PROLOGUE;
  const story: Story = { rows: [], names: new Map(), isWhole: start <= 0 };
  const placeOf = (depth: number): string => withoutFolders(machine.locate(stackOf(scheduler.current, depth)));
  /** For each process, its last call; and for each blocked process, the call in which it has blocked. */
  const calls = new Map<number, Action>();
  const blocked = new Map<number, Action | undefined>();
  const conflicts = new Conflicts<Action>(machine);
  const firedEarly = new Map(chips?.firedEarly);
  /** The processes that an interrupt has stopped, and that have made no call since. */
  const stopped = new Set<number>();
  let tick: { cycle: number; row: Interruption } | undefined;

  machine.listen((event: TraceEvent) => {
    const { cycle, pid } = event;
    const chip = event.type === "call" || event.type === "interrupt" ? firedEarly.get(cycle) : undefined;
    if (chip && firedEarly.delete(cycle))
      story.rows.push({ kind: "interrupt", cycle, pid, place: placeOf(Infinity), chip, count: 1 });
    if (chip && event.type === "interrupt") stopped.add(pid);
    if (event.type === "create") story.names.set(pid, event.name);
    else if (cycle < start) return;
    else if (event.type === "call") {
      const text = callText(machine, event);
      // Only the innermost frame counts: the calls that our own drivers make are not the user's story.
      const action: Action = { kind: "action", cycle, pid, place: placeOf(1), text, call: event };
      calls.set(pid, action);
      if (action.place) story.rows.push(action);
      action.isAccess = has(event, "mark");
      action.wasHeldUp = stopped.delete(pid) && action.isAccess;
      if (action.isAccess) conflicts.add(action);
    } else if (event.type === "block") blocked.set(pid, calls.get(pid));
    else if (event.type === "return") {
      const [call, last] = [blocked.get(pid), calls.get(pid)];
      const hasFailed = event.result === SYSERR && !has(event, "returns anything");
      if (hasFailed && !call && last?.call?.name === event.name) last.text += " fails";
      if (blocked.delete(pid) && call?.place)
        story.rows.push({ ...call, cycle, text: `${event.name} returns`, isReturn: true });
    } else if (event.type === "interrupt" && cycles.includes(cycle)) {
      const place = pid === NULL_PID ? "" : placeOf(Infinity);
      const row: Interruption = { kind: "interrupt", cycle, pid, place, key: keyOf(event.data), count: 1 };
      stopped.add(pid);
      if (event.source === "clock") tick = { cycle, row };
      const last = story.rows.at(-1);
      const isAgain =
        event.source === "clock" && last?.pid === pid && !isAction(last) && last.key === undefined && !last.chip;
      if (isAgain) row.count += (story.rows.pop() as Interruption).count;
      if (event.source === "clock" || event.dev === CONSOLE) story.rows.push(row);
    } else if (event.type === "switch" && event.cause === "tick" && tick?.cycle === cycle) tick.row.next ??= pid;
  });
  const [fault] = failed.faults;
  machine.replay(inputs);
  // A process that is stuck in a loop must not be run into it again.
  machine.advance(failed.cycle - Number(fault?.kind === "stuck"));

  for (const row of conflicts.lastHandovers()) row.isHandover = true;
  const isAtFault = ({ pid, place }: Action): boolean => pid === fault?.pid && place === withoutFolders(fault.where);
  story.rows = story.rows.filter((row) => !isAction(row) || conflicts.matters(row) || isAtFault(row));
  if (fault && fault.kind !== "deadlock" && fault.kind !== "livelock") {
    const isInvariant = fault.kind === "invariant";
    const [place, text] = isInvariant ? ["", "BREAKS THE INVARIANT"] : [withoutFolders(fault.where), "FAILS"];
    story.rows.push({ kind: "action", cycle: failed.cycle - 1, pid: fault.pid, place, text });
  }
  return story;
}

function keyOf(data: unknown): string | undefined {
  const event = data as ConsoleEvent | undefined;
  return event?.kind === "key" ? event.key : undefined;
}

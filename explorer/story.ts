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
import type { Delay, RealTime } from "./time/real.ts";
import { callText } from "./words.ts";

export interface Story {
  rows: (Action | Interruption)[];
  names: Map<number, string>;
  /** The start of a long run is left out. */
  isWhole: boolean;
}

/** It is slow to find a call's line, so a story begins only so many steps before the first interrupt, or the failure. */
const PROLOGUE = 10_000;
const MAX_STEPS = 50_000;

const withoutFolders = (place = ""): string => place.replace(/^.*[/\\]/, "");

/** `machine` is a new one, on which the trial is repeated. */
export function retell({ inputs, chosenAt, time, machine: failed }: Trial, machine: Simulator): Story {
  const { scheduler, clock } = machine.kernel;
  const end = failed.kernel.clock.steps;
  const start = Math.max(Math.min(chosenAt[0] ?? end, end) - PROLOGUE, end - MAX_STEPS);
  const story: Story = { rows: [], names: new Map(), isWhole: start <= 0 };
  const placeOf = (depth: number): string => withoutFolders(machine.locate(stackOf(scheduler.current, depth)));
  /** For each process, its last call; and for each blocked process, the call in which it has blocked. */
  const calls = new Map<number, Action>();
  const blocked = new Map<number, Action | undefined>();
  const conflicts = new Conflicts<Action>(machine);
  const delays = (time as RealTime).delays.toReversed();
  /** The processes that an interrupt has stopped, and that have made no call since. */
  const stopped = new Set<number>();
  let tick: Interruption | undefined;

  function interruption({ cycle, pid }: TraceEvent, count: number): Interruption {
    return {
      kind: "interrupt",
      cycle,
      step: clock.steps,
      pid,
      place: pid === NULL_PID ? "" : placeOf(Infinity),
      count,
    };
  }

  function add(row: Interruption): void {
    story.rows.push(row);
    stopped.add(row.pid);
  }

  machine.listen((event: TraceEvent) => {
    const { cycle, pid } = event;
    const step = clock.steps;
    let delay: Delay | undefined;
    while ((event.type === "call" || event.type === "interrupt") && (delays.at(-1)?.cycle ?? Infinity) <= cycle) {
      delay = delays.pop() as Delay;
      if (delay.ticks > 0 || step < start) continue;
      story.rows.push({ kind: "interrupt", cycle, step, pid, place: placeOf(Infinity), chip: delay.text, count: 1 });
      if (event.type === "interrupt") stopped.add(pid);
    }
    if (event.type === "create") story.names.set(pid, event.name);
    else if (step < start) return;
    else if (event.type === "call") {
      const text = callText(machine, event);
      // Only the innermost frame counts: the calls that our own drivers make are not the user's story.
      const action: Action = { kind: "action", cycle, step, pid, place: placeOf(1), text, call: event };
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
        story.rows.push({ ...call, cycle, step, text: `${event.name} returns`, isReturn: true });
    } else if (event.type === "interrupt" && event.source === "clock") {
      // A tick that has come by itself gets a row if it takes the processor from a process, or overtakes a chip.
      const overtakes = chosenAt.length > 0 && clock.nextDue === clock.ticks && Boolean(machine.bus?.timers.all.length);
      tick = pid === NULL_PID && !delay && !overtakes ? undefined : interruption(event, delay?.ticks || 1);
      const last = story.rows.at(-1);
      if (!tick || !(delay?.ticks || overtakes)) return;
      if (last?.pid === pid && !isAction(last) && last.key === undefined && !last.chip)
        tick.count += (story.rows.pop() as Interruption).count;
      add(tick);
    } else if (event.type === "interrupt" && event.dev === CONSOLE && chosenAt.includes(step)) {
      add({ ...interruption(event, 1), key: keyOf(event.data) });
    } else if (event.type === "switch" && event.cause === "tick" && tick?.cycle === cycle) {
      tick.next ??= pid;
      if (story.rows.at(-1) !== tick) add(tick);
    }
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
    story.rows.push({ kind: "action", cycle: failed.cycle - 1, step: end - 1, pid: fault.pid, place, text });
  }
  return story;
}

function keyOf(data: unknown): string | undefined {
  const event = data as ConsoleEvent | undefined;
  return event?.kind === "key" ? event.key : undefined;
}

// A failing run, told again row by row: the program's own calls, and the interrupts that were chosen.

import { stackOf } from "../diagnosis/faults.ts";
import type { TraceEvent } from "../diagnosis/trace.ts";
import { CONSOLE, SYSERR } from "../kernel/constants.ts";
import { NULL_PID } from "../kernel/process.ts";
import type { Simulator } from "../machine.ts";
import { Conflicts } from "./conflicts.ts";
import type { Trial } from "./schedule.ts";
import { callText, isAccess } from "./words.ts";

export interface Deed {
  cycle: number;
  pid: number;
  /** `file:line`, or empty. */
  place: string;
  text: string;
  isAccess?: boolean;
  /** How many times in a row a loop has made that access. */
  count?: number;
  /** It must be shown: an interrupt had held it up, or by it a value has passed from one process to another. */
  isKey?: boolean;
}

export interface Interruption {
  cycle: number;
  /** The process that it stopped, and the one that a tick let run. */
  pid: number;
  next?: number;
  place: string;
  key?: string;
  /** What a chip has done early. */
  chip?: string;
  /** Ticks in a row that change nothing else are one row. */
  count: number;
}

export interface Story {
  rows: (Deed | Interruption)[];
  names: Map<number, string>;
  /** The start of a long run is left out. */
  isWhole: boolean;
}

/** To find a call's line is slow, so a story begins only so many cycles before the first interrupt, or the failure. */
const PROLOGUE = 10_000;
/** To these, -1 is an answer like any other. */
const COUNTING = /^(scount|receive|recvclr|control)$/;

const withoutFolders = (place = ""): string => place.replace(/^.*[/\\]/, "");

/** `machine` is a new one, on which the trial is repeated. */
export function retell({ inputs, cycles, chips, machine: failed }: Trial, machine: Simulator): Story {
  const { scheduler } = machine.kernel;
  const start = Math.min(cycles[0] ?? Infinity, failed.cycle) - PROLOGUE;
  const story: Story = { rows: [], names: new Map(), isWhole: start <= 0 };
  const placeOf = (depth: number): string => withoutFolders(machine.locate(stackOf(scheduler.current, depth)));
  /** The call that each process is in, and those in which one has blocked. */
  const calls = new Map<number, Deed>();
  const blocked = new Map<number, Deed | undefined>();
  const conflicts = new Conflicts<Deed>(machine);
  const hurried = new Map(chips?.hurried);
  const stopped = new Set<number>();
  let tick: { cycle: number; row: Interruption } | undefined;

  machine.listen((event: TraceEvent) => {
    const { cycle, pid } = event;
    const chip = event.type === "call" || event.type === "interrupt" ? hurried.get(cycle) : undefined;
    if (chip && hurried.delete(cycle)) story.rows.push({ cycle, pid, place: placeOf(Infinity), chip, count: 1 });
    if (chip && event.type === "interrupt") stopped.add(pid);
    if (event.type === "create") story.names.set(pid, event.name);
    else if (cycle < start) return;
    else if (event.type === "call") {
      // Only the innermost frame counts: the calls that our own drivers make are not the user's story.
      const deed: Deed = { cycle, pid, place: placeOf(1), text: callText(machine, event) };
      calls.set(pid, deed);
      if (deed.place) story.rows.push(deed);
      deed.isAccess = isAccess(event);
      deed.isKey = stopped.delete(pid) && deed.isAccess;
      if (deed.isAccess) conflicts.add(deed);
    } else if (event.type === "block") blocked.set(pid, calls.get(pid));
    else if (event.type === "return") {
      const [call, last] = [blocked.get(pid), calls.get(pid)];
      const hasFailed = event.result === SYSERR && !COUNTING.test(event.name) && event.name !== "fail";
      if (hasFailed && !call && last?.text.startsWith(`${event.name}(`)) last.text += " fails";
      if (blocked.delete(pid) && call?.place) story.rows.push({ ...call, cycle, text: `${event.name} returns` });
    } else if (event.type === "interrupt" && cycles.includes(cycle)) {
      const place = pid === NULL_PID ? "" : placeOf(Infinity);
      const row = { cycle, pid, place, key: Object(event.data).key, count: 1 };
      stopped.add(pid);
      if (event.source === "clock") tick = { cycle, row };
      const last = Object(story.rows.at(-1));
      const isAgain =
        event.source === "clock" && last.count && last.pid === pid && last.key === undefined && !last.chip;
      if (isAgain) row.count += (story.rows.pop() as Interruption).count;
      if (event.source === "clock" || event.dev === CONSOLE) story.rows.push(row);
    } else if (event.type === "switch" && event.cause === "tick" && tick?.cycle === cycle) tick.row.next ??= pid;
  });
  const [fault] = failed.faults;
  machine.replay(inputs);
  // A process that is stuck in a loop must not be run into it again.
  machine.advance(failed.cycle - Number(fault?.kind === "stuck"));

  for (const row of conflicts.lastHandovers()) row.isKey = true;
  const isAtFault = ({ pid, place }: Deed): boolean => pid === fault?.pid && place === withoutFolders(fault.where);
  story.rows = withoutRepeats(story.rows.filter((row) => !("text" in row) || conflicts.matters(row) || isAtFault(row)));
  if (fault && fault.kind !== "deadlock" && fault.kind !== "livelock") {
    const isInvariant = fault.kind === "invariant";
    const [place, text] = isInvariant ? ["", "BREAKS THE INVARIANT"] : [withoutFolders(fault.where), "FAILS"];
    story.rows.push({ cycle: failed.cycle - 1, pid: fault.pid, place, text });
  }
  return story;
}

function withoutRepeats(rows: Story["rows"]): Story["rows"] {
  const kept: Story["rows"] = [];
  for (const row of rows) {
    const last = kept.at(-1) as Deed | undefined;
    const isAgain =
      "text" in row && last?.isAccess && last.pid === row.pid && last.place === row.place && last.text === row.text;
    if (isAgain) last.count = (last.count ?? 1) + 1;
    else kept.push(row);
  }
  return kept;
}

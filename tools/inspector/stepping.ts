// Moving a run by one call, one switch or one tick, or to where something is touched; forwards or back.

import type { TraceEvent } from "../../diagnosis/trace.ts";
import type { Simulator } from "../../machine.ts";
import { runSlice, runTo } from "../run/guard.ts";
import type { Run } from "../run/run.ts";

export type Unit = "call" | "switch" | "tick";
export type Test = (event: TraceEvent) => boolean;

/** How long a step looks for its event before it gives the keyboard back. */
const SEARCH_MS = 1000;

const TESTS: Record<Unit, Test> = {
  call: ({ type }) => type === "call",
  switch: ({ type }) => type === "switch",
  tick: (event) => event.type === "interrupt" && event.source === "clock",
};

export const touches = {
  process:
    (pid: number): Test =>
    (event) =>
      event.pid === pid,
  semaphore:
    (sem: number): Test =>
    (event) =>
      ("sem" in event && event.sem === sem) ||
      (event.type === "call" && event.name === "scount" && event.args[0] === sem),
  device:
    (dev: number): Test =>
    (event) =>
      "dev" in event && event.dev === dev,
  chip:
    (ports: number[], line?: number): Test =>
    (event) =>
      (event.type === "port" && ports.includes(event.port)) || (event.type === "line" && event.line === line),
};

/** Halts the machine at the end of the cycle in which an event passes the test. Returns the way to undo that. */
export function haltAt(machine: Simulator, test: Test): () => void {
  const stop = machine.listen((event) => {
    machine.isHalted ||= test(event);
  });
  return () => {
    stop();
    machine.isHalted = false;
  };
}

/** Returns false if no such event comes. */
export function runUntil({ host, machine }: Run, test: Test): boolean {
  const undo = haltAt(machine, test);
  const deadline = host.now() + SEARCH_MS;
  while (runSlice(host, machine, Infinity, SEARCH_MS / 10, () => true) && host.now() < deadline);
  const isFound = machine.isHalted;
  undo();
  return isFound;
}

/** From the start, until `main` is about to make its first call. */
export function goToMain(run: Run): boolean {
  const { processes } = run.machine.kernel;
  return runUntil(run, (event) => event.type === "switch" && processes.get(event.pid)?.isServer === false);
}

/** Goes to just after the last such event. Returns false if the recent past has none. */
export function backUntil(run: Run, test: Test): boolean {
  for (const { event } of run.log.recent()) {
    if (event.cycle + 1 >= run.machine.cycle || !test(event)) continue;
    run.seek(event.cycle + 1);
    return true;
  }
  return false;
}

/** A step of one tick ends just before the next, with that tick's work done. */
export function stepForward(run: Run, unit: Unit): boolean {
  const { machine } = run;
  const { cyclesPerTick, nextDue } = machine.kernel.clock;
  if (unit === "tick" && cyclesPerTick < Infinity) {
    runTo(run.host, machine, (Math.floor((machine.cycle + 1) / cyclesPerTick) + 1) * cyclesPerTick - 1);
    return true;
  }
  if (runUntil(run, TESTS[unit])) return true;
  // A machine with no clock of its own has come to the end of its recorded ticks.
  if (cyclesPerTick < Infinity || machine.busy || (unit !== "tick" && nextDue === Infinity)) return false;
  machine.input({ kind: "tick", count: 1 });
  return runUntil(run, TESTS[unit]);
}

export function stepBack(run: Run, unit: Unit): boolean {
  const { cycle } = run.machine;
  const { cyclesPerTick } = run.machine.kernel.clock;
  if (unit === "tick" && cyclesPerTick < Infinity)
    run.seek(Math.max(0, Math.floor(cycle / cyclesPerTick) * cyclesPerTick - 1));
  else if (!backUntil(run, TESTS[unit])) run.seek(Math.min(cycle, run.log.since));
  return run.machine.cycle < cycle;
}

/** No further than the run has been. */
export function goToTick(run: Run, tick: number): void {
  const { cyclesPerTick } = run.machine.kernel.clock;
  let ticks = 0;
  const ticked = run.inputs.find(({ input }) => {
    ticks += input.kind === "tick" ? input.count : 0;
    return ticks > tick;
  });
  run.seek(Math.min(run.end, cyclesPerTick < Infinity ? (tick + 1) * cyclesPerTick - 1 : (ticked?.cycle ?? Infinity)));
}

// Simple ways to decide where interrupts come.

import { CYCLES_PER_TICK } from "../boot.ts";
import { NULL_PID, type Process } from "../kernel/process.ts";
import type { Chooser, Interrupt, Point, Schedule, Trial } from "./schedule.ts";
import type { RealTime } from "./time/real.ts";
import { MAX_DELAY } from "./time/time.ts";

export function following(schedule: Schedule): Chooser {
  const left = [...schedule];
  return {
    choose({ process: { pid }, nth, kinds }, { time }) {
      // Whether ticks matter may have been found out since the schedule was made, and that changes what is offered.
      const isPossible = ({ kind }: Interrupt): boolean => kinds.includes(kind) || (time as RealTime).allows(kind);
      const index = left.findIndex((each) => each.pid === pid && each.nth === nth && isPossible(each));
      return index < 0 ? undefined : left.splice(index, 1)[0]?.kind;
    },
  };
}

/** Lets nobody keep the processor for more than `slice` points. A spin lock then takes few steps, and not a whole tick. */
export function fairly(chooser: Chooser, slice: number): Chooser {
  let inARow = 0;
  return {
    ...chooser,
    choose(point, trial) {
      const { time, machine } = trial;
      // A driver that sleeps beside its chip should get the times that it expects.
      const isOverdue = ++inARow > slice && point.kinds.includes("tick") && !(machine.bus && time.matters);
      const kind = chooser.choose(point, trial) ?? (isOverdue ? "tick" : undefined);
      if (kind || point.process.pid === NULL_PID) inARow = 0;
      return kind;
    },
  };
}

/** The schedule of `xinuwin run --headless`. Nobody is slow, and a key comes when all are idle, or else after a tick. */
export function plainly(): Chooser {
  let since = 0;
  let typed: number | undefined;
  return {
    choose({ kinds }, trial) {
      const { cycle } = trial.machine;
      if (trial.keyWait > 0 || trial.typed !== (typed ?? trial.typed)) since = cycle;
      typed = trial.typed;
      return kinds.includes("key") && !trial.machine.finished && cycle >= since + CYCLES_PER_TICK ? "key" : undefined;
    },
  };
}

/** The first long delay of a run: what came before it, and where the process stood. */
export interface LongDelay {
  before: Schedule;
  pid: number;
  site: Process["lastSite"];
  /** How many of those interrupts came before any countdown was running. */
  early: number;
  /** The tick at which it ended. */
  tick: number;
}

/** Follows a schedule, and stops at the delay that ends a countdown and goes past the limit. */
export function findingLongDelay(schedule: Schedule, onFound: (found: LongDelay) => void): Chooser {
  const steered = following(schedule);
  let early = 0;
  return {
    choose(point, trial) {
      if (trial.time.countdown === Infinity) early = trial.schedule.length;
      const { countdown, delayed } = trial.time;
      const kind = steered.choose(point, trial);
      const endsCountdown = kind === "wake" || (kind === "tick" && countdown === 1);
      if (!endsCountdown || delayed + countdown <= MAX_DELAY) return kind;
      const { pid, lastSite: site } = point.process;
      const tick = trial.machine.kernel.clock.ticks + countdown;
      // If the delays since then have used up the limit, they are left out too.
      onFound({ before: trial.schedule.slice(0, delayed < MAX_DELAY ? undefined : early), early, pid, site, tick });
      trial.stop();
      return undefined;
    },
  };
}

/** Lets the processes really work through that delay. Only its last tick is a delay, at the same place in the code. */
export function patiently({ before, pid, site, tick }: LongDelay): Chooser {
  const steered = following(before);
  let isOver = false;
  function choose(point: Point, trial: Trial): Interrupt["kind"] | undefined {
    const { process, kinds } = point;
    if (trial.schedule.length < before.length) return steered.choose(point, trial);
    const isThere = process.pid === pid && process.lastSite === site && trial.machine.kernel.clock.ticks === tick - 1;
    if (isOver || !isThere || !kinds.includes("tick")) return undefined;
    isOver = true;
    return "tick";
  }
  return { choose };
}

// Two simple ways to decide where interrupts come: follow a known schedule, and share the processor fairly.

import { NULL_PID } from "../kernel/process.ts";
import type { Chooser, Schedule } from "./schedule.ts";

export function following(schedule: Schedule): Chooser {
  const left = [...schedule];
  return {
    choose({ process: { pid }, nth, kinds }) {
      const index = left.findIndex((each) => each.pid === pid && each.nth === nth && kinds.includes(each.kind));
      return index < 0 ? undefined : left.splice(index, 1)[0]?.kind;
    },
  };
}

/** Adds the ticks that a real clock would give: nobody keeps the processor for more than `slice` points. */
export function fairly(chooser: Chooser, slice: number): Chooser {
  let inARow = 0;
  return {
    choose(point, trial) {
      // Beside chips the clock keeps real time. An extra tick for fairness would then wake a sleeper too soon.
      const isOverdue = ++inARow > slice && point.kinds.includes("tick") && !(trial.chips && trial.timeMatters);
      const kind = chooser.choose(point, trial) ?? (isOverdue ? "tick" : undefined);
      if (kind || point.process.pid === NULL_PID) inARow = 0;
      return kind;
    },
  };
}

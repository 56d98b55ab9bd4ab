// Where to open a failed check: at the last thing that the student's code did. The failure itself is in the check, and later.

import { stackOf } from "../../diagnosis/stacks.ts";
import type { TraceEvent } from "../../diagnosis/trace.ts";
import { type Device, ENTRIES } from "../../kernel/devtab.ts";
import { runTo } from "../run/guard.ts";
import type { Run } from "../run/run.ts";

/** To find the line of a call is slow, so only the last cycles are looked at. */
const LOOKED_AT = 20_000;

export interface Cause {
  /** Just after it. */
  cycle: number;
  pid: number;
  /** There is none if the student has written only data, such as tables for a driver of ours. */
  place: string | undefined;
  dev: number | undefined;
}

export function findCause(run: Run, isStudents: (place: string) => boolean): Cause | undefined {
  const machine = run.fresh();
  const { scheduler, devtab } = machine.kernel;
  const own = (place: string | undefined): string | undefined => (place && isStudents(place) ? place : undefined);
  const known = new Map<object, boolean>();
  function isTheirs({ driver }: Device): boolean {
    if (!known.has(driver))
      known.set(
        driver,
        ENTRIES.some((entry) => own(machine.locate("", driver[entry]))),
      );
    return known.get(driver) === true;
  }
  let latest: Device | undefined;
  let cause: Cause | undefined;

  /** A server is inside no device, but has been given the state of its own. */
  function deviceOfCaller(): number | undefined {
    const { frames, args } = scheduler.current;
    const inside = frames.map(({ driverCall }) => driverCall?.device).findLast((each) => each && isTheirs(each));
    return (inside ?? [...devtab.values()].find((each) => args.includes(each.state) && isTheirs(each)) ?? latest)?.dev;
  }

  function hear(event: TraceEvent): void {
    const moment = { cycle: event.cycle + 1, pid: event.pid };
    const device = event.type === "enter" ? devtab.get(event.dev) : undefined;
    if (event.type === "call") {
      const place = own(machine.locate(stackOf(scheduler.current, 1)));
      if (place) cause = { ...moment, place, dev: deviceOfCaller() };
      // The entry may be missing.
      const asked = ENTRIES.some((entry) => entry === event.name) ? devtab.get(event.args[0] as number) : undefined;
      if (asked && isTheirs(asked)) cause = { ...moment, place, dev: asked.dev };
    } else if (event.type === "enter" && device) {
      // An entry need not make any call.
      const place = machine.locate("", device.driver[event.entry]);
      if (isTheirs(device)) latest = device;
      const isOurs = !place && !latest && devtab.fixed > 0 && device.dev >= devtab.fixed;
      if (own(place) || (isOurs && !cause?.place)) cause = { ...moment, place: own(place), dev: device.dev };
    }
  }

  runTo(run.host, machine, run.end - LOOKED_AT);
  machine.listen(hear);
  // The last cycle is the failure, which may be a loop that never ends.
  runTo(run.host, machine, run.end - 1);
  return cause;
}

// Repeats a run of loose time on the real clock. Each of its interrupts becomes one or more real delays. That does not
// always give the same run, for loose time allows more than a real PC does.

import { CYCLES_PER_TICK } from "../../boot.ts";
import type { Timer } from "../../hardware/timers.ts";
import type { Trap } from "../../kernel/call.ts";
import { has } from "../../kernel/effects.ts";
import { NULL_PID, type Process } from "../../kernel/process.ts";
import type { Chooser, Interrupt, InterruptKind, Point, Trial } from "../schedule.ts";
import type { RealTime } from "./real.ts";
import { kindOf } from "./time.ts";

/** So many runs are made, with ticks moved to different places. */
const MAX_TRIES = 16;

/** Runs the chooser on the real clock, as often as it takes. Returns the first run that `isSame` accepts. */
export function realize(
  loose: Trial,
  run: (chooser: Chooser) => Trial,
  isSame: (trial: Trial) => boolean,
): Trial | undefined {
  const lastStep = loose.ending === "stopped" ? loose.steps : Infinity;
  const tries: Interrupt[][] = [[]];
  for (const shifts of tries) {
    const chooser = new Realizer([...shifts, ...loose.schedule], lastStep);
    const trial = run(chooser);
    if (isSame(trial)) return trial;
    for (const shift of chooser.shifts ?? []) if (tries.length < MAX_TRIES) tries.push([...shifts, shift]);
  }
  return undefined;
}

class Realizer implements Chooser {
  /** If a chip's event came before a tick that was wanted: earlier delays, each of which may bring that tick in time. */
  shifts: Interrupt[] | undefined;
  /** The last point at which a process could be slow without any chip's noticing. */
  private quiet: Point | undefined;
  /** The cycle at which a countdown last began. */
  private began = 0;
  /** For a delay of many ticks, the cycle at which it is to end. */
  private until: number | undefined;
  /** The timer that delays are running up to. Others may be due first. */
  private awaited: Timer | undefined;
  private trial: Trial | undefined;

  constructor(
    private readonly wanted: Interrupt[],
    private readonly lastStep: number,
  ) {}

  choose(point: Point, trial: Trial): InterruptKind | undefined {
    const { process, nth, kinds } = point;
    const time = trial.time as RealTime;
    this.trial = trial;
    if (process.pid !== NULL_PID && time.canDelay && time.timers.length === 0) this.quiet = point;
    for (;;) {
      const index = this.wanted.findIndex((each) => each.pid === process.pid && each.nth === nth);
      const wish = this.wanted[index];
      if (!wish) break;
      const [kind, isMet] = process.pid === NULL_PID ? whenIdle(wish, kinds) : this.towards(wish, point, time);
      if (wish.kind === "tick" || wish.kind.startsWith("wake")) this.findShifts(wish, time);
      if (isMet) this.wanted.splice(index, 1);
      if (kind) return kind;
    }
    this.arrived();
    return undefined;
  }

  /** A loop that keeps interrupts disabled has no point at which to choose, and must be stopped too. */
  arrived(): void {
    if (this.trial && this.wanted.length === 0 && this.trial.steps >= this.lastStep) this.trial.stop();
  }

  /** The next interrupt on the way to the wish, and whether nothing more is to be done for it. */
  private towards(
    { kind, lead = 0 }: Interrupt,
    { kinds }: Point,
    time: RealTime,
  ): [InterruptKind | undefined, boolean] {
    if (kind === "key") return [kinds.includes(kind) ? kind : undefined, true];
    if (!time.canDelay) return [undefined, true];
    if (kind.startsWith("delay")) return this.towardsTime(Number(kind.slice("delay ".length)), time);
    const [next] = kinds.filter((each) => each !== "key");
    if (kind.startsWith("chip")) return this.towardsChip(kind, lead, next, time);
    const wanted = kind.startsWith("wake") && time.countdown > 1 ? "wake" : "tick";
    if (kinds.includes(wanted)) return [wanted, true];
    return [next, next === undefined];
  }

  calling(_: Process, call: Trap): void {
    if (has(call, "sleeps") || call.name === "settimer") this.began = this.trial?.machine.cycle ?? 0;
  }

  /** A chip can be started late in a tick, if a process is slow before that. */
  private findShifts(wish: Interrupt, time: RealTime): void {
    const { quiet, began } = this;
    const due = Math.min(...time.timers.map((timer) => timer.due));
    if (this.shifts || !quiet || due > time.cycleOfTick(ticksOf(wish, time))) return;
    // The tick that is wanted comes now; or the next tick does; or one comes just after the countdown has begun.
    const gaps = [ticksOf(wish, time), 1].map((ticks) => time.cycleOfTick(ticks) - time.now - 1);
    if (wish.kind !== "tick" || time.matters) gaps.push(CYCLES_PER_TICK - (began % CYCLES_PER_TICK) - 2);
    const lengths = [...new Set(gaps)].filter((cycles) => cycles > 0);
    this.shifts = lengths.map((cycles) => ({ pid: quiet.process.pid, nth: quiet.nth, kind: `delay ${cycles}` }));
  }

  /** One delay ends at the next tick at the latest. */
  private towardsTime(cycles: number, time: RealTime): [InterruptKind, boolean] {
    const until = this.until ?? time.now + cycles;
    const isMet = until <= time.nextEvent;
    this.until = isMet ? undefined : until;
    return [`delay ${Math.max(1, until - time.now)}`, isMet];
  }

  /** With a `lead`, the event is to come so many steps later, where interrupts are disabled. */
  private towardsChip(
    kind: InterruptKind,
    lead: number,
    next: InterruptKind | undefined,
    time: RealTime,
  ): [InterruptKind | undefined, boolean] {
    const timer = this.awaited ?? time.timers.find((each) => kindOf(each) === kind);
    const cycles = timer && time.timers.includes(timer) ? Math.ceil(timer.due) - time.now - lead : 0;
    const isNext = next === kind || (lead > 0 && time.now + cycles < time.nextEvent);
    const isMet = cycles <= 0 || !next || isNext;
    this.awaited = isMet ? undefined : timer;
    if (cycles <= 0 || !next) return [undefined, true];
    return [isNext && lead > 0 ? `delay ${cycles}` : next, isMet];
  }
}

const ticksOf = ({ kind }: Interrupt, { countdown }: RealTime): number =>
  kind === "tick" || countdown === Infinity ? 1 : countdown;

/** While all are idle, things come in their true order. The only choice is whether a key waits for them. */
function whenIdle({ kind }: Interrupt, kinds: InterruptKind[]): [InterruptKind | undefined, boolean] {
  const choices: InterruptKind[] = kind === "key" ? [kind] : [kind, "wait", "tick"];
  return [choices.find((each) => kinds.includes(each)), true];
}

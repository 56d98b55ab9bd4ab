// The loosest way with countdowns: forget how long they are, and let them end in any order, alone or together. Most right
// programs do not care, and their states are then not multiplied by all the distances between their countdowns.

import type { Clock } from "../../kernel/clock.ts";
import type { Process } from "../../kernel/process.ts";
import type { TimeKind } from "./time.ts";

/** With more countdowns than this, there are too many ways for some of them to end together. */
const MAX_COUNTDOWNS = 5;
/** If others end so often while one goes on, the program probably counts them, and its states would never end. */
const MAX_OVERTAKINGS = 32;
/** Every countdown is kept at least so many ticks from its end, until it is chosen. */
const FAR = 2 ** 52;

interface Countdown {
  name: string;
  /** Makes it end in so many ticks. */
  set(ticks: number): void;
}

export class AnyOrder {
  /** For each countdown that is running, how often others have ended since it began. */
  private overtakings = new Map<string, number>();
  private isTooMuch = false;

  constructor(private readonly clock: Clock) {}

  /**
   * Moves any new countdown far off. Sleepers keep the order in which they lay down, for it decides who wakes first.
   * Returns false if this rule does not suit the program.
   */
  update(): boolean {
    const { clock } = this;
    if (clock.nextDue - clock.ticks < FAR) this.arrange([]);
    return !this.isTooMuch;
  }

  /** One for each set of countdowns that may end at the same tick. */
  get kinds(): TimeKind[] {
    let sets: string[][] = [[]];
    for (const { name } of this.all.slice(0, MAX_COUNTDOWNS)) sets = sets.flatMap((set) => [set, [...set, name]]);
    return sets
      .slice(1)
      .sort((a, b) => a.length - b.length)
      .map((names): TimeKind => `wake ${names.join(" ")}`);
  }

  /** The next tick is to end these countdowns. */
  bring(kind: TimeKind): void {
    const ending = kind.split(" ").slice(1);
    const others = this.all.filter(({ name }) => !ending.includes(name));
    this.overtakings = new Map(others.map(({ name }) => [name, (this.overtakings.get(name) ?? 0) + 1]));
    this.isTooMuch ||= Math.max(...this.overtakings.values()) > MAX_OVERTAKINGS;
    this.arrange(ending);
  }

  private arrange(ending: string[]): void {
    const { all } = this;
    // The tick that ends some of them brings the others one nearer.
    const far = FAR + Number(ending.length > 0);
    let later = 0;
    this.isTooMuch ||= all.length > MAX_COUNTDOWNS;
    for (const { name, set } of all) set(ending.includes(name) ? 1 : far + (name.startsWith("pid") ? later++ : 0));
  }

  private get all(): Countdown[] {
    const { sleepers, timers, ticks } = this.clock;
    const asleep = sleepers.queues().flatMap((level) => [...level]);
    const isNew = ({ queue }: Process): boolean => -(queue?.key ?? 0) - ticks < FAR;
    const ofSleepers = [...asleep.filter((each) => !isNew(each)), ...asleep.filter(isNew)].map((process) => ({
      name: `pid${process.pid}`,
      set(left: number): void {
        sleepers.remove(process);
        sleepers.add(process, -(ticks + left));
      },
    }));
    const ofTimers = [...timers].map(([{ dev }, timer]) => ({
      name: `dev${dev}`,
      set(left: number): void {
        timer.due = ticks + left;
      },
    }));
    return [...ofSleepers, ...ofTimers];
  }
}

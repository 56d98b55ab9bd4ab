// Five philosophers, each a process, and five forks, each a semaphore.

import { type Call, create, kill, random, resume, screate, signal, sleept, sreset, wait } from "xinuwin";

const NAMES = ["Plato", "Hume", "Kant", "Locke", "Zeno"];
/** The ticks between taking one fork and reaching for the other. It is the same in both orders. */
const REACH = 120;

export interface Seat {
  name: string;
  /** The numbers of the forks on either side. */
  left: number;
  right: number;
  state: "thinks" | "waits" | "reaches" | "eats";
  /** The fork that was last asked for. */
  wants: number;
  meals: number;
}

export class Table {
  readonly seats: Seat[] = NAMES.map((name, left) => {
    return { name, left, right: (left + 1) % NAMES.length, state: "thinks", wants: left, meals: 0 };
  });
  /** Who has each fork. */
  holders: (Seat | undefined)[] = [];
  order: "lower" | "left" = "lower";
  private readonly forks: number[] = [];
  private readonly pids: number[] = [];

  /** Each waits for a fork that another of them holds. */
  get isDeadlocked(): boolean {
    return this.seats.every((seat) => this.blockerOf(seat));
  }

  blockerOf({ state, wants }: Seat): Seat | undefined {
    return state === "waits" ? this.holders[wants] : undefined;
  }

  *lay(): Call {
    for (const { left } of this.seats) this.forks.push(yield* screate(1, `fork${left}`));
    yield* this.sitDown();
  }

  /** Nobody in a deadlock can give way, so the only way out is to kill them all and begin again. */
  *switchOrder(): Call {
    for (const pid of this.pids.splice(0)) yield* kill(pid);
    for (const fork of this.forks) yield* sreset(fork, 1);
    for (const seat of this.seats) seat.state = "thinks";
    this.holders = [];
    this.order = this.order === "lower" ? "left" : "lower";
    yield* this.sitDown();
  }

  private *sitDown(): Call {
    for (const seat of this.seats) this.pids.push(yield* create(() => this.dine(seat), 20, seat.name));
    for (const pid of this.pids) yield* resume(pid);
  }

  private *dine(seat: Seat): Call {
    // The two orders differ only for the last seat, whose right fork is number 0. That breaks the circle.
    const { left, right } = seat;
    const [first, second] = this.order === "left" || left < right ? [left, right] : [right, left];
    // All grow hungry within one reach, so a deadlock that can come comes at once.
    yield* sleept(50 + (yield* random(REACH - 20)));
    for (;;) {
      yield* this.take(seat, first);
      seat.state = "reaches";
      yield* sleept(REACH);
      yield* this.take(seat, second);
      seat.state = "eats";
      yield* sleept(150 + (yield* random(150)));
      seat.meals++;
      seat.state = "thinks";
      yield* this.putDown(first);
      yield* this.putDown(second);
      yield* sleept(300 + (yield* random(500)));
    }
  }

  private *take(seat: Seat, fork: number): Call {
    seat.state = "waits";
    seat.wants = fork;
    yield* wait(this.forks[fork] as number);
    this.holders[fork] = seat;
  }

  private *putDown(fork: number): Call {
    this.holders[fork] = undefined;
    yield* signal(this.forks[fork] as number);
  }
}

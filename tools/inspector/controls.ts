// Who moves the machine while the inspector is open: the pacer at some speed, or the user step by step.

import { interval, type Subscription } from "rxjs";
import { NotRepeatable } from "../../explorer/repeatable.ts";
import { clamp } from "../../windows/screen.ts";
import { UsageError } from "../errors.ts";
import type { Live } from "../live/live.ts";
import type { Run } from "../run/run.ts";
import { haltAt, stepForward, type Test } from "./stepping.ts";

/** A call takes a microsecond, so to see each one, time itself must be left behind. */
const SPEEDS = [
  { name: "running", time: 1 },
  { name: "1/10 speed", time: 0.1 },
  { name: "20 calls/s", calls: 20 },
  { name: "3 calls/s", calls: 3 },
];

export class Controls {
  isPaused = false;
  private speed = 0;
  private ticker: Subscription | undefined;
  private breakpoint: { what: string; undo(): void } | undefined;

  constructor(
    private readonly live: Live,
    private readonly run: () => Run,
  ) {
    live.pacer.ran.subscribe(() => this.afterRunning());
  }

  get state(): string {
    if (this.isPaused) return "paused";
    return this.breakpoint ? `until ${this.breakpoint.what}` : (SPEEDS[this.speed]?.name ?? "");
  }

  pause(): void {
    this.set(true);
  }

  resume(speed = this.speed): void {
    this.speed = clamp(speed, 0, SPEEDS.length - 1);
    this.set(false);
  }

  slower(by: number): void {
    this.resume(this.speed + by);
  }

  /** Pauses, and moves the run. `whyNot` is shown if the move returns false. */
  move(action: (run: Run) => unknown, whyNot = ""): void {
    this.pause();
    try {
      const result = action(this.run());
      this.pause();
      if (result === false) this.live.tell({ text: whyNot });
    } catch (error) {
      if (!(error instanceof UsageError || error instanceof NotRepeatable)) throw error;
      this.live.tell({ text: error instanceof NotRepeatable ? `No past: ${error.why}` : error.message, isBad: true });
    }
  }

  /** Runs, so that the user can type at the program, until an event passes the test. */
  until(what: string, test: Test): void {
    this.resume(0);
    this.breakpoint = { what, undo: haltAt(this.run().machine, test) };
  }

  private set(isPaused: boolean): void {
    const { time = 0, calls } = isPaused ? {} : (SPEEDS[this.speed] ?? {});
    this.isPaused = isPaused;
    this.breakpoint?.undo();
    this.breakpoint = undefined;
    this.ticker?.unsubscribe();
    this.live.follow(this.run().machine, time);
    if (!calls) return;
    this.ticker = interval(1000 / calls).subscribe(() => {
      if (stepForward(this.run(), "call")) this.live.follow(this.run().machine);
    });
  }

  private afterRunning(): void {
    const { breakpoint } = this;
    if (!breakpoint || !this.run().machine.isHalted) return;
    this.pause();
    this.live.tell({ text: `Stopped, for ${breakpoint.what} was touched.` });
  }
}

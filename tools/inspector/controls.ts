// Who moves the machine while the inspector is open: the pacer at some speed, or the user step by step.

import { interval, type Subscription } from "rxjs";
import { UsageError } from "../../diagnosis/errors.ts";
import { NotRepeatable } from "../../explorer/repeatable.ts";
import { clamp } from "../../windows/screen.ts";
import { SPEEDS } from "../defaults.ts";
import type { Live } from "../live/live.ts";
import type { Run } from "../run/run.ts";
import { backUntil, haltAt, stepBack, stepForward, type Test, type Unit } from "./stepping.ts";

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

  /** `advice` says how to make something happen, if nothing will. */
  step(unit: Unit, isBack: boolean, advice: string): void {
    if (isBack) this.move((run) => stepBack(run, unit), "This is the start.");
    else this.move((run) => stepForward(run, unit), `No ${unit} is coming. ${advice}`);
  }

  untilTouched(what: string, test: Test, isBack: boolean): void {
    if (isBack) this.move((run) => backUntil(run, test), `Nothing has touched ${what} lately.`);
    else this.until(what, test);
  }

  /** Runs, so that the user can type at the program, until an event passes the test. */
  private until(what: string, test: Test): void {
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

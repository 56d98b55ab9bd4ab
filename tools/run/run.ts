// A run that can go back. No state is ever saved: to be at an earlier cycle, a new machine runs the
// same program on the same inputs as far as that, and is checked against what the old one did.

import type { BootOptions } from "../../boot.ts";
import { stackOf } from "../../diagnosis/stacks.ts";
import { NotRepeatable } from "../../explorer/repeatable.ts";
import type { Simulator, StampedInput } from "../../machine.ts";
import type { Host } from "../host.ts";
import { DesktopSubject } from "./desktop.ts";
import { runTo } from "./guard.ts";
import { type Checkpoint, Log } from "./log.ts";
import { impurityOf, type Subject } from "./subject.ts";

export class Run {
  machine: Simulator;
  log: Log;
  /** Told of each new input; `isNewFuture` if later ones have just been dropped for it. */
  onInput: ((stamped: StampedInput, isNewFuture: boolean) => void) | undefined;
  wasRewound = false;
  /** Whether a search has found this run. What matters then is how it ends. */
  isExplored = false;

  constructor(
    readonly subject: Subject,
    readonly options: BootOptions,
    /** Those of the past, and after a rewind those of the future too. */
    readonly inputs: StampedInput[] = [],
    private furthest = 0,
  ) {
    this.machine = this.fresh();
    this.log = new Log(this.machine);
    this.listenForInputs();
  }

  get host(): Host {
    return this.subject.host;
  }

  /** The furthest cycle that this future is known to reach. */
  get end(): number {
    return Math.max(this.furthest, this.machine.cycle);
  }

  /** A new machine at cycle 0, which will take the same inputs. */
  fresh(): Simulator {
    const machine = this.subject.start(this.options);
    machine.replay(this.inputs);
    return machine;
  }

  /** Moves to the start of a cycle. If the past cannot be had truly, this throws, and nothing has changed. */
  seek(cycle: number): void {
    if (cycle >= this.machine.cycle) {
      runTo(this.host, this.machine, cycle);
      return;
    }
    let checkpoints = this.log.checkpointsSoFar;
    if (cycle < this.log.since) {
      // Only a few calls from so long ago are known. A first run, as far as the next of those, tells the rest.
      const next = checkpoints.find((each) => each.cycle >= cycle)?.cycle ?? cycle;
      const scout = this.repeat(checkpoints);
      scout.runTo(cycle);
      checkpoints = scout.log.checkpointsSoFar;
      scout.runTo(next + 1);
    }
    const again = this.repeat(checkpoints);
    again.runTo(cycle);
    again.log.onCall = undefined;
    [this.furthest, this.machine, this.log, this.wasRewound] = [this.end, again.machine, again.log, true];
    this.listenForInputs();
  }

  /** A new machine, and a way to run it that throws as soon as it departs from the checkpoints. */
  repeat(checkpoints: Checkpoint[] = this.log.checkpointsSoFar): {
    machine: Simulator;
    log: Log;
    runTo(cycle: number): void;
  } {
    const impurity = impurityOf(this.subject);
    if (impurity) throw new NotRepeatable(impurity);
    const { host } = this;
    const machine = this.fresh();
    let next = 0;
    let difference: string | undefined;
    const log = new Log(machine, ({ cycle, hash, name }) => {
      const checkpoint = checkpoints[next];
      if (!checkpoint || cycle < checkpoint.cycle) return;
      next++;
      if (cycle === checkpoint.cycle && hash === checkpoint.hash) return;
      const where = machine.locate(stackOf(machine.kernel.scheduler.current));
      difference = `it has gone another way by cycle ${cycle}, in ${name}${where ? ` at ${where}` : ""}`;
      machine.isHalted = true;
    });
    function run(cycle: number): void {
      runTo(host, machine, cycle);
      const missed = checkpoints[next];
      if (!machine.isHalted && missed && missed.cycle < cycle)
        difference ??= `its call at cycle ${missed.cycle} did not come`;
      if (difference) throw new NotRepeatable(difference);
    }
    return { machine, log, runTo: run };
  }

  private listenForInputs(): void {
    const { machine, inputs, subject } = this;
    machine.onInput = (stamped) => {
      const isNewFuture = stamped.cycle < this.furthest || machine.inputsToCome > 0;
      if (isNewFuture) {
        inputs.length -= machine.inputsToCome;
        this.furthest = stamped.cycle;
        if (subject instanceof DesktopSubject) subject.forgetFrom(stamped.cycle);
      }
      inputs.push(stamped);
      this.onInput?.(stamped, isNewFuture);
    };
  }
}

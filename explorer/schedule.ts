// One run of a program, with interrupts at chosen kernel calls. All else is left to the machine, so
// priorities and disabled interrupts hold, and the run is one that real hardware could have made.

import type { ScriptStep } from "../devices/tty/script.ts";
import type { Kernel } from "../kernel/kernel.ts";
import type { Process } from "../kernel/process.ts";
import type { Simulator, StampedInput } from "../machine.ts";

/** An interrupt at one process's nth interruptible call. For the null process, at the nth time that all are idle. */
export interface Interrupt {
  pid: number;
  nth: number;
  kind: "tick" | "key";
}

/** When all are idle, the next key or tick comes by itself. A schedule lists only those that come sooner. */
export type Schedule = Interrupt[];

/** Is asked at each place where an interrupt could make a difference. */
export type Chooser = (
  process: Process,
  nth: number,
  can: { tick: boolean; key: boolean },
  kernel: Kernel,
) => Interrupt["kind"] | undefined;

export class Trial {
  readonly inputs: StampedInput[] = [];
  /** What was chosen, and the cycle of each. */
  readonly schedule: Schedule = [];
  readonly cycles: number[] = [];
  isCut = false;
  private readonly passed = new Map<number, number>();
  private nextStep = 0;
  /** The tick before which the next key is not typed. */
  private keyTime = 0;
  private ticksInARow = 0;
  private hasBegun = false;

  constructor(
    readonly machine: Simulator,
    private readonly script: ScriptStep[],
    private readonly choose: Chooser,
  ) {}

  /** Runs to the first fault, or to the end, or for `steps` cycles. */
  run(steps: number): this {
    const { machine } = this;
    const { kernel } = machine;
    machine.onInput = (stamped) => this.inputs.push(stamped);
    machine.haltsAtFault = true;
    kernel.onInterruptible = (process) => this.atCall(process);
    this.skipWaits();
    do machine.settle(steps);
    while (!machine.isHalted && machine.cycle < steps && !machine.finished && this.whenIdle());
    this.isCut = !machine.isHalted && !machine.finished && machine.cycle >= steps;
    return this;
  }

  private get canType(): boolean {
    return this.nextStep < this.script.length && this.machine.kernel.clock.ticks >= this.keyTime;
  }

  private atCall(process: Process): void {
    // An interrupt while the servers are starting up is no different from one at the program's first call.
    this.hasBegun ||= !process.isServer;
    if (!this.hasBegun) return;
    const kind = this.ask(process, this.tickMatters(process), this.canType);
    this.ticksInARow = kind === "tick" ? this.ticksInARow + 1 : 0;
    if (kind === "tick") this.machine.input({ kind, count: 1 });
    if (kind === "key") this.type();
  }

  /** A key comes before a tick, unless the schedule says otherwise. Returns false if nothing is left to come. */
  private whenIdle(): boolean {
    const { clock, scheduler } = this.machine.kernel;
    const { canType } = this;
    const due = Math.min(clock.nextDue, !canType && this.nextStep < this.script.length ? this.keyTime : Infinity);
    if (canType && !this.ask(scheduler.idle, due < Infinity, false)) this.type();
    else if (due < Infinity) this.machine.input({ kind: "tick", count: due - clock.ticks });
    return canType || due < Infinity;
  }

  private ask(process: Process, tick: boolean, key: boolean): Interrupt["kind"] | undefined {
    const { pid } = process;
    const nth = this.passed.get(pid) ?? 0;
    const kind = tick || key ? this.choose(process, nth, { tick, key }, this.machine.kernel) : undefined;
    if (kind) {
      this.schedule.push({ pid, nth, kind });
      this.cycles.push(this.machine.cycle);
    }
    // An interrupted call is still to be made, and may be interrupted again.
    if (!kind || pid === 0) this.passed.set(pid, nth + 1);
    return kind;
  }

  /** A tick that nobody waits for, reads, or gets the processor by, changes nothing. */
  private tickMatters({ priority, pending }: Process): boolean {
    const { clock, scheduler } = this.machine.kernel;
    const isAwaited = clock.nextDue < Infinity || (this.nextStep < this.script.length && !this.canType);
    if (isAwaited || pending?.name === "uptime" || pending?.name === "timeofday" || scheduler.displaced.length > 0)
      return true;
    const rivals = scheduler.ready.top;
    if (!rivals || rivals.key < priority) return false;
    // Twice round the ready queue, with no call made, every turn has been seen.
    return this.ticksInARow === 0 || this.ticksInARow < 2 * rivals.length;
  }

  private type(): void {
    const step = this.script[this.nextStep++];
    if (step?.kind === "key") this.machine.input(step);
    this.skipWaits();
  }

  private skipWaits(): void {
    this.keyTime = this.machine.kernel.clock.ticks;
    for (let step = this.script[this.nextStep]; step?.kind === "wait"; step = this.script[++this.nextStep])
      this.keyTime += step.ticks;
  }
}

/** Follows a schedule. If it is given `later`, it adds to that the interrupts that could come after the last. */
export function following(schedule: Schedule, later?: Schedule): Chooser {
  const left = [...schedule];
  return ({ pid }, nth, can) => {
    const index = left.findIndex((each) => each.pid === pid && each.nth === nth && can[each.kind]);
    if (index >= 0) return left.splice(index, 1)[0]?.kind;
    if (left.length === 0 && can.tick) later?.push({ pid, nth, kind: "tick" });
    if (left.length === 0 && can.key) later?.push({ pid, nth, kind: "key" });
    return undefined;
  };
}

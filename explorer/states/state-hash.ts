// Names the state of a run. Two runs that get the same name have the same futures, so one of them can stop.
// Where the state cannot be seen, the name is made from all that has happened, which is always safe.

import { CYCLES_PER_TICK } from "../../boot.ts";
import type { Bus } from "../../hardware/bus.ts";
import type { Trap } from "../../kernel/call.ts";
import type { Kernel } from "../../kernel/kernel.ts";
import type { Frame, Process } from "../../kernel/process.ts";
import { Memory } from "../../languages/typescript/runtime/memory.ts";
import { Values } from "../../languages/typescript/runtime/values.ts";
import type { Facts } from "../assumptions.ts";
import type { Kind, Trial } from "../schedule.ts";
import { Hash } from "./hash.ts";
import { Unmarked } from "./unmarked.ts";

/** What the reductions add to a state, and take from it. */
export interface View {
  /** Whether it makes no difference who of the equals is running; and whether the order of the queues makes none. */
  isRound: boolean;
  isOrderFree: boolean;
  /** A digest of the accesses that another process may yet conflict with. */
  unchecked: number;
}

export class Namer {
  /** The program's memory, if all of it can be seen. */
  readonly memory: Memory | undefined;
  private readonly history = new Hash();
  private readonly unmarked: Unmarked | undefined;

  constructor(
    private readonly kernel: Kernel,
    private readonly facts: Facts,
  ) {
    this.memory = kernel.memory instanceof Memory && kernel.memory.isVisible ? kernel.memory : undefined;
    this.unmarked = this.memory && new Unmarked(kernel, this.memory, facts, this.history);
  }

  resuming(process: Process, frame: Frame): void {
    this.history.int(2 * process.pid);
    this.unmarked?.resuming(process, frame);
  }

  performing(process: Process, call: Trap): void {
    this.history.int(2 * process.pid + 1);
    this.unmarked?.performing(call);
  }

  /** A tick that only passes the processor on shows in the queues, and in who runs next. */
  interrupting(kind: Kind, trial: Trial): void {
    const { displaced, current } = this.kernel.scheduler;
    const endsLoans = displaced.length > 0 && !current.isHandler && !displaced.some((each) => each.isHandler);
    if (kind !== "tick" || trial.ticksCount || endsLoans) this.history.text(kind);
  }

  /** A name that is made from the history is negative. */
  name(trial: Trial, view?: View): number {
    try {
      if (this.memory?.isVisible && this.memory.hidden.size === 0) return this.nameByState(this.memory, trial, view);
    } catch {
      // Something is opaque, or too large, or has no value yet.
    }
    const hash = new Hash();
    hash.number(this.history.value);
    this.addScheduler(hash);
    hash.int(view?.unchecked ?? 0);
    return -1 - hash.value;
  }

  private nameByState(memory: Memory, trial: Trial, view?: View): number {
    const { kernel } = this;
    const unmarked = this.unmarked as Unmarked;
    const { clock, scheduler, devtab } = kernel;
    const hash = new Hash();
    const values = new Values(hash, memory);
    for (const job of kernel.jobs.values()) values.pass(job);
    if (kernel.bus) addChips(values, kernel.bus, memory, trial);
    values.all(unmarked.state);
    values.all([trial.typed, trial.keyWait, this.facts.has("reads the clock") && clock.ticks]);
    values.all([kernel.nextPid, kernel.nextSem, devtab.next, kernel.randomState]);
    this.addScheduler(hash, view);
    for (const level of clock.sleepers.queues())
      values.all([-level.key - clock.ticks, ...[...level].map(({ pid }) => pid)]);
    for (const [{ dev }, { period, due }] of clock.timers) values.all([dev, period, due - clock.ticks]);
    for (const { device, entry, data } of kernel.interrupts) values.all([device.dev, entry, data]);
    for (const { id, name, count, waiters, job } of kernel.semaphores.values()) {
      values.all([id, name, count, job?.id]);
      for (let waiter = waiters.first; waiter; waiter = waiter.next) hash.int(waiter.pid);
    }
    for (const { id, name, console, parent, finished } of kernel.jobs.values())
      values.all([id, name, console, parent?.id, finished?.id]);
    for (const device of devtab.values())
      if (device.dev >= devtab.fixed) values.all([device.dev, device.job?.id, unmarked.isUsers(device) && device]);
    for (const { name, holds } of kernel.invariants) values.all([name, holds]);

    const handlers = [...scheduler.displaced, scheduler.current].filter((process) => process.isHandler);
    for (const process of [...kernel.processes.values(), ...handlers]) this.addProcess(values, memory, process);
    hash.int(view?.unchecked ?? 0);
    for (const { site, variables } of memory.modules) values.all([site.id, ...variables()]);
    return hash.value;
  }

  private addScheduler(hash: Hash, view?: View): void {
    const { current, ready, displaced, owed } = this.kernel.scheduler;
    if (view?.isOrderFree) {
      if (!view.isRound) hash.int(current.pid);
      return;
    }
    const pids = [current.pid];
    for (const level of ready.queues()) for (let each = level.first; each; each = each.next) pids.push(each.pid);
    if (view?.isRound && ready.top?.key === current.priority) {
      const round = pids.splice(0, ready.top.length + 1);
      const first = round.indexOf(Math.min(...round));
      pids.unshift(...round.slice(first), ...round.slice(0, first));
    }
    for (const pid of pids) hash.int(pid);
    hash.int(owed ? -2 : -3);
    for (const { pid } of displaced) hash.int(pid);
  }

  private addProcess(values: Values, memory: Memory, process: Process): void {
    const { pid, name, priority, state, pending, job, claimed, frames } = process;
    const flags = [
      process.interruptsEnabled,
      process.dying,
      process.isServer,
      process.hasMessage,
      pending !== undefined,
    ];
    values.all([
      pid,
      name,
      priority,
      state === "current" ? "ready" : state,
      job?.id,
      claimed?.id,
      process.reason,
      process.handling,
      process.message,
    ]);
    values.add(flags.reduce((bits, flag) => 2 * bits + Number(flag), 0));
    // A mark follows from its activation. An answer that has been taken is of no more account.
    values.add(pending ? !pending.isMark && pending : process.answer);
    for (const frame of frames) {
      const { driverCall, resume, iterator } = frame;
      values.all([resume, iterator !== undefined, driverCall?.interruptsWereEnabled, driverCall?.earlierReason]);
      values.all(this.unmarked?.stateOf(process, frame) ?? []);
      for (const { site, variables, results, isDirect } of memory.stacks.get(frame) ?? []) {
        values.all([site?.id, isDirect, ...results]);
        values.all(variables?.() ?? []);
      }
    }
  }
}

function addChips(values: Values, bus: Bus, memory: Memory, trial: Trial): void {
  const { cycle } = bus.kernel.clock;
  for (const socket of bus.sockets) values.pass(socket);
  values.all([cycle % CYCLES_PER_TICK, trial.chips?.polled.size, trial.chips?.isGoingRound]);
  for (const { chip, state, ports, line, isHigh, overruns, readsTime } of bus.sockets)
    values.all([
      memory.births.has(chip) ? chip : chip.name,
      state,
      ports[0],
      line,
      isHigh,
      overruns,
      readsTime && cycle,
    ]);
  for (const { socket, name, due, since } of bus.timers.all)
    values.all([socket, name, due - cycle, Math.max(0, since - cycle)]);
  for (const [line, { device }] of bus.vectors) values.all([line, device.dev]);
  for (const { start, bytes } of bus.mapped) values.all([start, bytes]);
}

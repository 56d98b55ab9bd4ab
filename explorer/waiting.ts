// Tells processes that wait for each other from those that only have no work. A semaphore has no owner, so a process
// that waits on one is taken to wait for the others that have used it.

import { inputsAwaitedBy } from "../diagnosis/deadlock.ts";
import { paramsOf } from "../kernel/effects.ts";
import type { Process } from "../kernel/process.ts";
import type { Simulator } from "../machine.ts";
import { memoryOf } from "./memory.ts";
import { isRunnable } from "./states/fairness.ts";

export class Waiting {
  /** For each semaphore's id, the processes that have used it. For each pid, those that have sent it a message. */
  private readonly users = new Map<unknown, Set<Process>>();
  private readonly senders = new Map<unknown, Set<Process>>();

  /** The machine must be new. */
  constructor({ diagnosis }: Simulator) {
    diagnosis.observers.add({
      calling: (process, call) => {
        const [first, second] = paramsOf(call);
        const table = first === "sem" ? this.users : second === "message" ? this.senders : undefined;
        table?.set(call.args[0], (table.get(call.args[0]) ?? new Set<Process>()).add(process));
      },
    });
  }

  /** Of these processes, which all wait for ever, the largest group in which each waits for another. */
  forEachOther(stuck: Process[]): Process[] {
    const kept = stuck.filter((process) => stuck.some((other) => this.mayWaitFor(process, other)));
    return kept.length === stuck.length ? kept : this.forEachOther(kept);
  }

  /** If nothing shows who would wake the process, then any other might. */
  private mayWaitFor(process: Process, other: Process): boolean {
    const { semaphore } = process;
    const senders = process.state === "receiving" ? this.senders.get(process.pid) : undefined;
    if (!semaphore) return other !== process && (senders?.has(other) ?? true);
    const wakers = [...(this.users.get(semaphore.id) ?? [])].filter((each) => each.semaphore !== semaphore);
    return wakers.length > 0 ? wakers.includes(other) : other.semaphore !== semaphore;
  }
}

/** Such a process is inside a driver only because it has lost the processor there. */
function isWriting(process: Process): boolean {
  const entry = process.frames.findLast(({ driverCall }) => driverCall)?.driverCall?.entry;
  return isRunnable(process) && (entry === "write" || entry === "putc");
}

/** Whether a key, or other input from outside, would wake a process. Nobody outside knows the program's own devices. */
export function awaitsInput(machine: Simulator): boolean {
  const devices = [...machine.kernel.processes.values()].filter((each) => !isWriting(each)).flatMap(inputsAwaitedBy);
  return devices.some(({ driver }) => !memoryOf(machine)?.owns(driver));
}

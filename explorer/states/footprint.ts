// The footprint of a leg is all that it reads and writes. Two legs are independent if neither writes anything that the
// other uses. They then lead to the same state in either order.

import type { Trap } from "../../kernel/call.ts";
import { has } from "../../kernel/effects.ts";
import type { Observer } from "../../kernel/observer.ts";
import type { Process } from "../../kernel/process.ts";
import type { Simulator } from "../../machine.ts";
import { memoryOf, type SharedMemory } from "../memory.ts";
import { Hash } from "./hash.ts";

interface Use {
  kind: "process" | "semaphore" | "memory";
  /** A pid, a semaphore's id, or a region of memory. */
  id: number;
  /** With no field, all of it is meant. */
  field: string | undefined;
  isWrite: boolean;
}

/** A leg that has no footprint conflicts with every other. */
export type Footprint = readonly Use[];

/** A leg that uses more things than this gets no footprint. */
const MAX_USES = 24;

export function areIndependent(one: Footprint | undefined, other: Footprint | undefined): boolean {
  if (!one || !other) return false;
  for (const use of one) for (const otherUse of other) if (conflict(use, otherUse)) return false;
  return true;
}

function conflict(one: Use, other: Use): boolean {
  const fieldsOverlap = one.field === other.field || one.field === undefined || other.field === undefined;
  return one.id === other.id && one.kind === other.kind && fieldsOverlap && (one.isWrite || other.isWrite);
}

/** It is a sum, so the order of the uses makes no difference. */
export function keyOfFootprint(footprint: Footprint): number {
  let sum = 0;
  for (const { kind, id, field, isWrite } of footprint) {
    const hash = new Hash();
    hash.text(kind);
    hash.int(id);
    hash.int(2 * Number(field !== undefined) + Number(isWrite));
    hash.text(field ?? "");
    sum += hash.value % 2 ** 48;
  }
  return sum;
}

/** Notes the footprint of one leg after another. */
export class FootprintRecorder implements Observer {
  footprint: Use[] | undefined = undefined;

  constructor(private readonly machine: Simulator) {
    const memory = memoryOf(machine) as SharedMemory;
    const { onAccess } = memory;
    memory.onAccess = (target, field, isWrite, element, holder) => {
      onAccess?.(target, field, isWrite, element, holder);
      this.use("memory", memory.regionOf(target), element ?? field, isWrite);
    };
    machine.diagnosis.observers.add(this);
  }

  /** While an obligation is pending, a leg also tells who was kept waiting. That depends on all the processes. */
  begin(): void {
    this.footprint = this.machine.diagnosis.obligations.pending.length > 0 ? undefined : [];
  }

  /** Call this in place of `begin` if the leg's footprint is not wanted. */
  pause(): void {
    this.footprint = undefined;
  }

  resuming({ pid }: Process): void {
    this.use("process", pid, undefined, true);
  }

  waking({ pid }: Process): void {
    this.use("process", pid, undefined, true);
  }

  /** A call that is not named here may do anything. */
  calling({ pid }: Process, call: Trap): void {
    this.use("process", pid, undefined, true);
    if (has(call, "mark") || has(call, "masks interrupts") || call.name === "getpid") return;
    const [sem] = call.args;
    const usesOneSemaphore = call.name === "wait" || call.name === "signal" || call.name === "signaln";
    if (usesOneSemaphore && this.machine.kernel.semaphores.has(sem as number))
      this.use("semaphore", sem as number, undefined, true);
    else this.footprint = undefined;
  }

  private use(kind: Use["kind"], id: number, field: string | undefined, isWrite: boolean): void {
    const { footprint } = this;
    if (!footprint) return;
    for (const each of footprint)
      if (each.id === id && each.kind === kind && each.field === field && each.isWrite === isWrite) return;
    if (footprint.push({ kind, id, field, isWrite }) > MAX_USES) this.footprint = undefined;
  }
}

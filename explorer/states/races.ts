// Checks the assumption that an access needed no interrupt before it.
//
// With an interrupt before the access, the other processes would have run first. The search lets them run just after
// it instead, while its process stands at its next point. If one of them then uses the same memory, and either access
// is a write, the order did matter. The site is then racy, and the search starts again with interrupts before it.

import type { Process } from "../../kernel/process.ts";
import type { Assumptions } from "../assumptions.ts";
import type { Hasher, SharedMemory, Site } from "../memory.ts";
import { Hash } from "./hash.ts";

interface Access {
  process: Process;
  region: number;
  field: string | undefined;
  isWrite: boolean;
  site: Site;
  /** Which object of the region it reached. With none, all of them are meant. */
  holder?: object;
}

/** An access that the waiter of a join has made. See signals.ts. */
interface JoinAccess extends Omit<Access, "site"> {
  sem: number;
}

/** Once a process has so many unchecked accesses, further ones are kept without their holders and elements. */
const MAX_DETAILED = 16;

export class Races {
  /** Set while the waiter of a join runs. A later conflict with any of its accesses disproves that join. */
  joinedSemaphore: number | undefined = undefined;
  private readonly ofJoins: JoinAccess[] = [];
  /** The accesses that had no interrupt tried before them, since their process last made a step that had. */
  private unchecked: Access[] = [];
  private process: Process | undefined;
  private site: Site | undefined;
  /** An invariant can give a new answer only after a write. So its reads count only the first time after each. */
  private invariants: "idle" | "due" | "asked" = "idle";
  private isInKernel = false;

  constructor(
    private readonly memory: SharedMemory,
    private readonly assumptions: Assumptions,
  ) {
    memory.onAccess = (target, field, isWrite, element, holder) => {
      if (this.keepsDetail) this.check(target, element ?? field, isWrite, holder, holder);
      else this.check(target, field, isWrite, holder, undefined);
    };
  }

  /** The next accesses are this process's. `site` is given if no interrupt was tried before them. */
  beginStep(process: Process, site: Site | undefined): void {
    this.process = process;
    this.site = site;
    if (this.invariants === "asked") this.invariants = "idle";
  }

  /** The run has been stopped. The kernel still ends its cycle, but nobody tells us whose step that is. */
  stop(): void {
    this.process = undefined;
  }

  /** The other processes have had their chance to conflict with this one's earlier accesses. */
  forget(process: Process): void {
    if (this.unchecked.length > 0) this.unchecked = this.unchecked.filter((each) => each.process !== process);
  }

  hasUnchecked(process: Process): boolean {
    return this.unchecked.some((each) => each.process === process);
  }

  /** A new invariant or obligation is tested at once, with no write before it. */
  expectConditions(): void {
    this.invariants = "due";
  }

  /** The kernel is about to look into these arguments. */
  kernelReads(args: readonly unknown[]): void {
    this.isInKernel = true;
    for (const arg of args) this.memory.readAll(arg);
    this.isInKernel = false;
  }

  /** The unchecked accesses are part of the state. Otherwise a run could stop at a known state before it checks them. */
  get hash(): number {
    let sum = 0;
    for (const access of this.unchecked) sum = (sum + hashOf(access, access.site.id)) | 0;
    for (const access of this.ofJoins) sum = (sum + hashOf(access, -access.sem)) | 0;
    return sum;
  }

  /** The same for the objects that they reached. `values` has had the rest of the state. */
  hashOfHolders(values: Hasher): number {
    let sum = 0;
    for (const access of this.unchecked)
      if (access.holder)
        sum = (sum + Math.imul(hashOf(access, access.site.id), 2 + values.numberOf(access.holder))) | 0;
    return sum;
  }

  /** Only the running process's accesses count. Otherwise the state would depend on the order of independent steps. */
  private get keepsDetail(): boolean {
    let count = 0;
    for (const { process } of this.unchecked) if (process === this.process) count++;
    for (const { process } of this.ofJoins) if (process === this.process) count++;
    return count < MAX_DETAILED;
  }

  private check(target: object, field: string | undefined, isWrite: boolean, holder?: object, kept?: object): void {
    const { memory, process, site } = this;
    if (!process) return;
    if (memory.phase === "between" && !this.isInKernel) {
      if (this.invariants === "idle") return;
      this.invariants = "asked";
    } else if (isWrite) this.invariants = "due";
    // In a simple program every access has a mark, or else is made with interrupts disabled.
    if (memory.phase === "process" && process.interruptsEnabled) this.assumptions.disprove("is simple");

    const region = memory.regionOf(target);
    let isNew = true;
    for (const each of this.unchecked) {
      if (!overlaps(each, region, field) || (holder && each.holder && each.holder !== holder)) continue;
      if (each.process === process) isNew &&= each.site !== site || each.field !== field || each.isWrite !== isWrite;
      else if (isWrite || each.isWrite) this.assumptions.racySites.add(each.site);
    }
    if (site && isNew) this.unchecked.push({ process, region, field, isWrite, site, holder: kept });
    this.checkJoins(process, region, field, isWrite);
  }

  private checkJoins(process: Process, region: number, field: string | undefined, isWrite: boolean): void {
    const { joinedSemaphore: sem } = this;
    let isNew = true;
    for (const each of this.ofJoins) {
      if (!overlaps(each, region, field)) continue;
      if (each.process === process) isNew &&= each.sem !== sem || each.field !== field || each.isWrite !== isWrite;
      else if (isWrite || each.isWrite) this.assumptions.orderedSemaphores.add(each.sem);
    }
    if (sem !== undefined && isNew) this.ofJoins.push({ process, region, field, isWrite, sem });
  }
}

function overlaps(access: Omit<Access, "site">, region: number, field: string | undefined): boolean {
  return access.region === region && (access.field === field || access.field === undefined || field === undefined);
}

function hashOf({ process, region, field, isWrite }: Omit<Access, "site">, source: number): number {
  const hash = new Hash();
  hash.int(2 * region + Number(isWrite));
  hash.int(source);
  hash.int(process.pid);
  hash.text(String(field));
  return hash.value | 0;
}

// Checks the hope that an access needed no interrupt before it. Had one come there, the others would have run
// with the access still to be made. They get the same chance just after it, while its process stands at its next
// point, or has ended. If one of them then touches the same memory, and either writes, the order did matter.

import type { Process } from "../../kernel/process.ts";
import type { Memory } from "../../languages/typescript/runtime/memory.ts";
import { isBytes } from "../../languages/typescript/runtime/registry.ts";
import { Site } from "../../languages/typescript/runtime/site.ts";
import type { Facts } from "../assumptions.ts";
import { Hash } from "./hash.ts";

/** All the objects that one literal makes count as one, so that a name means the same in every run. */
interface Touch {
  process: Process;
  owner: number;
  key: PropertyKey | undefined;
  isWrite: boolean;
  site: Site;
}

export class Races {
  /** What each process has touched without a choice, since its last step with one. */
  private recent: Touch[] = [];
  private process: Process | undefined;
  private site: Site | undefined;
  /** An invariant can give a new answer only after a write. */
  private invariants: "idle" | "due" | "asked" = "idle";
  private isInKernel = false;

  constructor(
    private readonly memory: Memory,
    private readonly facts: Facts,
  ) {
    memory.onAccess = (target, key, isWrite) => this.touch(target, key, isWrite);
  }

  /** What comes next is this process's doing. `site` is there if it has had no choice. */
  turn(process: Process, site: Site | undefined): void {
    this.process = process;
    this.site = site;
    if (this.invariants === "asked") this.invariants = "idle";
  }

  forget(process: Process): void {
    if (this.recent.length > 0) this.recent = this.recent.filter((each) => each.process !== process);
  }

  /** The kernel is about to read these. */
  reading(args: readonly unknown[]): void {
    this.isInKernel = true;
    for (const arg of args) this.memory.noteAll(arg, false);
    this.isInKernel = false;
  }

  /** The check must not be lost when two states are taken for one, so this is a part of the state. */
  get unchecked(): number {
    let sum = 0;
    for (const { process, owner, key, isWrite, site } of this.recent) {
      const hash = new Hash();
      hash.int(2 * owner + Number(isWrite));
      hash.int(site.id);
      hash.int(process.pid);
      hash.text(String(key));
      sum = (sum + (hash.value % 2 ** 32)) | 0;
    }
    return sum;
  }

  private touch(target: object, fullKey: PropertyKey | undefined, isWrite: boolean): void {
    const { memory, process, site } = this;
    if (!process) return;
    if (memory.phase === "between" && !this.isInKernel) {
      if (this.invariants === "idle") return;
      this.invariants = "asked";
    } else if (isWrite) this.invariants = "due";
    if (memory.phase === "process" && process.interruptsEnabled) this.facts.add("is not simple");

    const isList = Array.isArray(target) || ArrayBuffer.isView(target);
    const owner = ownerOf(memory, target);
    const key = isList || fullKey === undefined ? undefined : String(fullKey);
    let isNew = true;
    for (const each of this.recent) {
      if (each.owner !== owner || (each.key !== key && each.key !== undefined && key !== undefined)) continue;
      if (each.process === process) isNew &&= each.site !== site || each.key !== key || each.isWrite !== isWrite;
      else if (isWrite || each.isWrite) this.facts.racy.add(each.site);
    }
    if (site && isNew) this.recent.push({ process, owner, key, isWrite, site });
  }
}

function ownerOf(memory: Memory, target: object): number {
  if (target instanceof Site) return target.id;
  // Two typed arrays may be views of the same bytes.
  return ArrayBuffer.isView(target) || isBytes(target) ? -1 : (memory.births.get(target) ?? 0);
}

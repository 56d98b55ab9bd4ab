// The state hash leaves out the numbers that a program only prints. rewrite/printed.ts finds them.

import type { Site, Variable } from "../../../explorer/memory.ts";

/** Stands for such a value among a program's variables and results, wherever those are hashed. */
export class PrintedValue {
  /** A string that cannot grow any more `isFinal`. One that can is hashed whole, for its length may come to matter. */
  constructor(
    readonly value: unknown,
    private readonly isFinal: boolean,
  ) {}

  /** What is left without the numbers. The type stays, for it decides whether an operation throws. */
  get blanked(): unknown {
    const { value } = this;
    if (typeof value === "number") return 0;
    return typeof value === "string" && this.isFinal ? value.replace(/\d{1,16}/g, "0") : value;
  }
}

export function variableOf(name: string, held: unknown, site: Site | undefined): Variable {
  const isOnlyPrinted = held instanceof PrintedValue;
  return { name, value: isOnlyPrinted ? held.value : held, site, isOnlyPrinted };
}

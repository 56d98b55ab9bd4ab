// Compiling takes far more memory than the source has bytes, and a JavaScript engine that runs out simply dies.
// So each stage of the work says what it is about to use, and we give up in time.

import type { LanguageHost } from "../host.ts";

export class OutOfMemory extends Error {
  /** The size of the whole heap. */
  constructor(readonly megabytes: number) {
    super();
  }
}

/** Asking the host takes time, so we ask once for this many bytes. A file of ordinary size never asks. */
const STEP = 4 * 2 ** 20;

/** The part of the heap that we may fill. The rest is for the garbage collector, and for errors in our estimates. */
const SHARE = 0.75;

export class Budget {
  private unchecked = 0;

  constructor(private readonly heap: LanguageHost["heap"]) {}

  /** `bytes` is an estimate. Throws `OutOfMemory` if there is no room for them. */
  take(bytes: number): void {
    this.unchecked += bytes;
    if (this.unchecked < STEP || !this.heap) return;
    this.unchecked = 0;
    const fits = ({ used, limit }: { used: number; limit: number }): boolean => used + bytes <= SHARE * limit;
    if (fits(this.heap(false))) return;
    // Much of what is in use may be garbage, such as a syntax tree that is no longer needed.
    const { used, limit } = this.heap(true);
    if (!fits({ used, limit })) throw new OutOfMemory(Math.round(limit / 2 ** 20));
  }
}

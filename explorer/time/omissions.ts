// The delays that a search has left out on purpose. Its verdict must name them.

import type { Simulator } from "../../machine.ts";
import type { Time } from "./time.ts";

export class Omissions {
  /** Whether a delay was left out for being longer than `MAX_DELAY`. */
  hasLongDelays = false;
  /** The first place where a delay would have made a chip lose data. */
  loss: { chip: string; place: string | undefined } | undefined = undefined;
  /** Whether that rule has also kept a tick, or another chip's interrupt, from some place. */
  hidesInterrupts = false;
  /** A proof in real time has no delay that ends before anything is due. Those have been sampled, or searched in loose time. */
  shortDelays: "sampled" | "searched" | undefined = undefined;

  add({ isLimited, spared }: Time, { locate }: Simulator): this {
    this.hasLongDelays ||= isLimited;
    if (!spared) return this;
    if (!this.loss?.place || (spared.hidesInterrupt && !this.hidesInterrupts))
      this.loss = { chip: spared.chip, place: spared.site && locate(spared.site.stack) };
    this.hidesInterrupts ||= spared.hidesInterrupt;
    return this;
  }
}

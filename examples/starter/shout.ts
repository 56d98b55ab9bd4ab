// A driver that writes in capitals. It gives only the entry that it needs: the kernel makes
// `write` out of `putc`.

import { type Driver, putc } from "xinuwin";

// Each device of this driver has a state of its own.
interface Shout {
  below: number; // the device that it writes to
  changed: number; // how many letters it has changed
}

export const shout: Driver<Shout> = {
  name: "shout",

  // An entry runs in the process that made the call, with interrupts disabled. It may block.
  *putc({ state }, ch) {
    const isSmall = ch >= 0x61 && ch <= 0x7a;
    if (isSmall) state.changed++;
    return yield* putc(state.below, isSmall ? ch - 0x20 : ch);
  },
};

// What every driver of a chip does with the interrupt controllers. Call these with interrupts disabled.

import { inb, outb } from "../hardware/ports.ts";
import type { Call } from "../kernel/calls.ts";

/** Each has a command port, and above that its mask. The slave has lines 8 to 15. */
const MASTER = 0x20;
const SLAVE = 0xa0;
const EOI = 0x20;

/** A set bit keeps a line out. Other drivers have their bits in the same register. */
export function* setMask(line: number, isMasked: boolean): Call {
  const port = (line < 8 ? MASTER : SLAVE) + 1;
  const bit = 1 << (line % 8);
  const mask = yield* inb(port);
  yield* outb(port, isMasked ? mask | bit : mask & ~bit);
}

/** A slave's line has come through both controllers, and both must hear that it is over. */
export function* endOfInterrupt(line: number): Call {
  if (line >= 8) yield* outb(SLAVE, EOI);
  yield* outb(MASTER, EOI);
}

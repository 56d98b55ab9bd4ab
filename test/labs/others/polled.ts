// A class that polls with interrupts enabled between its looks at the chip. Readers take turns by a lock.

import * as x from "xinuwin";

export const SETSPEED = 7;

const isSpeed = (baud: unknown): baud is number => typeof baud === "number" && baud >= 2 && 115_200 % baud === 0;

class Port {
  private errors = 0;

  constructor(private readonly base: number) {}

  /** Does `act` at a moment when LSR has the bit. */
  *when<Result>(bit: number, act: () => x.Call<Result>): x.Call<Result> {
    const entry = yield* x.enable();
    for (;;) {
      const ps = yield* x.disable();
      const lsr = yield* x.inb(this.base + 5);
      this.errors |= lsr & 0x1c;
      if (lsr & bit) {
        const result = yield* act();
        yield* x.restore(entry);
        return result;
      }
      yield* x.restore(ps);
    }
  }

  *take(): x.Call<number> {
    const [byte, errors] = [yield* x.inb(this.base), this.errors];
    this.errors = 0;
    return errors ? x.SYSERR : byte;
  }

  *setSpeed(baud: number): x.Call<number> {
    yield* x.outb(this.base + 3, 0x80);
    yield* x.outb(this.base + 1, Math.floor(115_200 / baud / 256));
    yield* x.outb(this.base, (115_200 / baud) % 256);
    return yield* x.outb(this.base + 3, 0x03);
  }
}

export function* openPolled(base: number, baud: number): x.Call<number> {
  if (!isSpeed(baud)) return x.SYSERR;
  const port = new Port(base);
  yield* x.outb(base + 3, 0x03);
  yield* x.outb(base + 1, 0);
  yield* port.setSpeed(baud);
  const readers = yield* x.screate(1);
  return yield* x.install({
    name: "port",
    // It waits until all is sent, which is slower than it need be, and fast enough.
    putc: (_, ch) => port.when(0x40, () => x.outb(base, ch)),
    *getc() {
      yield* x.wait(readers);
      const byte = yield* port.when(0x01, () => port.take());
      yield* x.signal(readers);
      return byte;
    },
    control: (_, func, to) => (func === SETSPEED && isSpeed(to) ? port.when(0x40, () => port.setSpeed(to)) : x.SYSERR),
  });
}

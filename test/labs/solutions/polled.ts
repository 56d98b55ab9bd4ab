import {
  type Call,
  type Driver,
  enable,
  fail,
  inb,
  install,
  OK,
  outb,
  plug,
  printf,
  read,
  restore,
  type Status,
  UART,
  write,
} from "xinuwin";

export const SETSPEED = 1;

const [DATA, IER, LCR, LSR] = [0, 1, 3, 5];
const [DIVISOR_LOW, DIVISOR_HIGH] = [0, 1];
const [EIGHT_BITS, DLAB] = [0x03, 0x80];
const [HAS_DATA, DAMAGED, EMPTY, ALL_SENT] = [0x01, 0x1c, 0x20, 0x40];

interface Polled {
  port: number;
  /** Reading LSR clears its error bits, so whoever sees them keeps them for `getc`. */
  isDamaged: boolean;
}

/** Returns with interrupts disabled since the bit was seen, so it still holds. */
function* until(uart: Polled, bit: number): Call {
  for (;;) {
    const status = yield* inb(uart.port + LSR);
    if (status & DAMAGED) uart.isDamaged = true;
    if (status & bit) return;
    yield* restore(yield* enable());
  }
}

function divisorOf(baud: unknown): number | undefined {
  const divisor = 115_200 / Number(baud);
  return Number.isInteger(divisor) && divisor >= 1 && divisor <= 0xffff ? divisor : undefined;
}

function* setDivisor(port: number, divisor: number): Call {
  yield* outb(port + LCR, DLAB | EIGHT_BITS);
  yield* outb(port + DIVISOR_LOW, divisor & 0xff);
  yield* outb(port + DIVISOR_HIGH, divisor >> 8);
  yield* outb(port + LCR, EIGHT_BITS);
}

const polled: Driver<Polled> = {
  name: "polled",

  *putc({ state }, ch): Call<Status> {
    yield* until(state, EMPTY);
    return yield* outb(state.port + DATA, ch);
  },

  *getc({ state }): Call<number> {
    yield* until(state, HAS_DATA);
    const byte = yield* inb(state.port + DATA);
    if (!state.isDamaged) return byte;
    state.isDamaged = false;
    return yield* fail("the byte was damaged");
  },

  *control({ state }, func, baud): Call<Status> {
    const divisor = divisorOf(baud);
    if (func !== SETSPEED || !divisor) return yield* fail("there is no such function or speed");
    yield* until(state, ALL_SENT);
    yield* setDivisor(state.port, divisor);
    return OK;
  },
};

export function* openPolled(port: number, baud: number): Call<number> {
  const divisor = divisorOf(baud);
  if (!divisor) return yield* fail("the chip cannot make that speed");
  yield* setDivisor(port, divisor);
  yield* outb(port + IER, 0);
  return yield* install(polled, { port, isDamaged: false });
}

export default function* main(): Call {
  const far = yield* plug(UART, { port: 0x3f8, far: { baud: 19_200 } });
  const dev = yield* openPolled(0x3f8, 19_200);
  yield* write(dev, "ping");
  yield* printf("the far end got %s\n", JSON.stringify(yield* read(far, 4)));
  yield* write(far, "pong");
  yield* printf("the driver got %s\n", JSON.stringify(yield* read(dev, 4)));
}

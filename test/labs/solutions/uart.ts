import {
  type Call,
  type Driver,
  fail,
  inb,
  install,
  outb,
  plug,
  printf,
  Ring,
  read,
  SYSERR,
  screate,
  setvector,
  signal,
  UART,
  wait,
  write,
} from "xinuwin";

/** `control(dev, UNREAD)` */
export const UNREAD = 1;

const RING_SIZE = 64;
const [STOP_AT, GO_AT] = [32, 16];

// The UART's registers, as offsets from its first port, and their bits.
const [DATA, IER, IIR, FCR, LCR, MCR, LSR] = [0, 1, 2, 2, 3, 4, 5];
const [DIVISOR_LOW, DIVISOR_HIGH] = [0, 1];
const [ON_DATA, ON_EMPTY] = [0x01, 0x02];
const [CAUSE, NONE, IS_EMPTY] = [0x0f, 0x01, 0x02];
const FIFOS_AT_8 = 0x87;
const HAS_DATA = 0x01;
const [EIGHT_BITS, DLAB] = [0x03, 0x80];
const [DTR, RTS, OUT2] = [0x01, 0x02, 0x08];

const [MASTER, SLAVE, EOI] = [0x20, 0xa0, 0x20];

interface Uart {
  port: number;
  irq: number;
  rx: Ring;
  tx: Ring;
  /** Count the bytes in `rx`, and the free places in `tx`. */
  filled: number;
  room: number;
  unread: number;
  /** From writing THR until the chip says that it is empty. */
  isSending: boolean;
}

const driver: Driver<Uart> = {
  name: "serial",

  *init({ dev, state: uart }): Call {
    uart.filled = yield* screate(0, "filled");
    uart.room = yield* screate(RING_SIZE, "room");
    yield* setvector(uart.irq, dev);
    yield* outb(uart.port + LCR, DLAB);
    yield* outb(uart.port + DIVISOR_LOW, 1);
    yield* outb(uart.port + DIVISOR_HIGH, 0);
    yield* outb(uart.port + LCR, EIGHT_BITS);
    yield* outb(uart.port + FCR, FIFOS_AT_8);
    yield* outb(uart.port + MCR, DTR | RTS | OUT2);
    yield* outb(uart.port + IER, ON_DATA | ON_EMPTY);
    const mask = (uart.irq < 8 ? MASTER : SLAVE) + 1;
    yield* outb(mask, (yield* inb(mask)) & ~(1 << (uart.irq % 8)));
  },

  *getc({ state: uart }): Call<number> {
    yield* wait(uart.filled);
    uart.unread--;
    if (uart.unread === GO_AT) yield* outb(uart.port + MCR, DTR | RTS | OUT2);
    return uart.rx.shift();
  },

  *putc({ state: uart }, ch): Call {
    yield* wait(uart.room);
    uart.tx.push(ch);
    // An idle transmitter will not interrupt again, so it must be started from here.
    if (!uart.isSending) yield* transmit(uart);
  },

  control: ({ state: uart }, func) => (func === UNREAD ? uart.unread : fail("there is no such function")),

  *irq({ state: uart }): Call {
    for (;;) {
      const cause = (yield* inb(uart.port + IIR)) & CAUSE;
      if (cause === NONE) break;
      yield* cause === IS_EMPTY ? transmit(uart) : receive(uart);
    }
    if (uart.irq >= 8) yield* outb(SLAVE, EOI);
    yield* outb(MASTER, EOI);
  },
};

function* receive(uart: Uart): Call {
  while ((yield* inb(uart.port + LSR)) & HAS_DATA) {
    const byte = yield* inb(uart.port + DATA);
    if (uart.rx.room === 0) continue;
    uart.rx.push(byte);
    uart.unread++;
    if (uart.unread === STOP_AT) yield* outb(uart.port + MCR, DTR | OUT2);
    yield* signal(uart.filled);
  }
}

function* transmit(uart: Uart): Call {
  uart.isSending = uart.tx.length > 0;
  if (!uart.isSending) return;
  yield* outb(uart.port + DATA, uart.tx.shift());
  yield* signal(uart.room);
}

/** Sets up the UART at `port`, whose line is `irq`, and returns its driver's device. */
export function openUart(port: number, irq: number): Call<number> {
  const rings = { rx: new Ring(RING_SIZE), tx: new Ring(RING_SIZE), filled: SYSERR, room: SYSERR };
  return install(driver, { port, irq, ...rings, unread: 0, isSending: false });
}

export default function* main(): Call {
  const far = yield* plug(UART, { port: 0x3f8, irq: 4 });
  const dev = yield* openUart(0x3f8, 4);
  yield* write(far, "from the far end");
  yield* write(dev, "from the driver");
  yield* printf("the driver got: %s\n", yield* read(dev, 16));
  yield* printf("the far end got: %s\n", yield* read(far, 15));
}

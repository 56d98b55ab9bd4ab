// Three ways to read a UART. Each reads until it is killed, and hands every byte to `take`.

import { type Call, disable, inb, install, outb, receive, restore, setvector, uninstall } from "xinuwin";

/** COM4 on a spare line, which leaves COM1 and COM2 to your own programs. */
export const CARD = { port: 0x2e8, irq: 7 };

const DATA = CARD.port; // the byte that has come
const IER = CARD.port + 1; // which causes may interrupt
const FCR = CARD.port + 2; // FIFO control
const LCR = CARD.port + 3; // the shape of a character
const MCR = CARD.port + 4; // the modem's signals
const LSR = CARD.port + 5; // the line's status
/** While LCR has DLAB, these take the place of the first two. */
const DIVISOR_LOW = DATA;
const DIVISOR_HIGH = IER;

const IER_DATA = 0x01;
const FCR_OFF = 0x00;
/** On, and a cause only when 8 of its 16 places are taken, or when the line has gone quiet. */
const FCR_EIGHT = 0x81;
const LCR_8N1 = 0x03;
const LCR_DLAB = 0x80;
const MCR_OUT2 = 0x08;
const LSR_DATA = 0x01;

// The interrupt controller.
const COMMAND = 0x20;
const MASK = 0x21;
const EOI = 0x20;

type Take = (byte: number) => void;

export interface Reader {
  name: string;
  read(take: Take): Call;
}

export const READERS: Reader[] = [
  { name: "polling", read: poll },
  { name: "interrupts", read: (take) => beInterrupted(FCR_OFF, take) },
  { name: "FIFO", read: (take) => beInterrupted(FCR_EIGHT, take) },
];

/** 115,200 baud: a byte every 87 microseconds. */
export function* setUp(): Call {
  yield* outb(LCR, LCR_DLAB);
  yield* outb(DIVISOR_LOW, 1);
  yield* outb(DIVISOR_HIGH, 0);
  yield* outb(LCR, LCR_8N1);
  yield* outb(MCR, MCR_OUT2);
}

function* poll(take: Take): Call {
  yield* outb(FCR, FCR_OFF);
  for (;;) if ((yield* inb(LSR)) & LSR_DATA) take(yield* inb(DATA));
}

/** The handler is the same with the FIFO and without. It only finds more to do each time. */
function* beInterrupted(fifo: number, take: Take): Call {
  function* irq(): Call {
    while ((yield* inb(LSR)) & LSR_DATA) take(yield* inb(DATA));
    yield* outb(COMMAND, EOI);
  }

  const dev = yield* install({ name: "reader", irq });
  try {
    yield* setvector(CARD.irq, dev);
    yield* outb(FCR, fifo);
    yield* outb(IER, IER_DATA);
    yield* setMask(false);
    yield* receive();
  } finally {
    yield* setMask(true);
    yield* outb(IER, 0);
    yield* uninstall(dev);
  }
}

/** Other drivers have their bits in the same register, so none may come between the read and the write. */
function* setMask(isMasked: boolean): Call {
  const ps = yield* disable();
  const [mask, bit] = [yield* inb(MASK), 1 << CARD.irq];
  yield* outb(MASK, isMasked ? mask | bit : mask & ~bit);
  yield* restore(ps);
}

// An interrupt-driven COM port. The upper half fills one ring and empties the other, and the handler
// moves bytes between the rings and the UART's FIFOs.

import { inb, outb, setvector } from "../../hardware/ports.ts";
import {
  type Call,
  claim,
  type Device,
  type Driver,
  enable,
  fail,
  invalid,
  OK,
  type Ring,
  restore,
  type Status,
  SYSERR,
  scount,
  screate,
  sdelete,
  signal,
  signaln,
  sleept,
  sreset,
  uninstall,
  wait,
} from "../../kernel/calls.ts";
import { keepsOnly } from "../../kernel/locals.ts";
import { show } from "../../kernel/validate.ts";
import { endOfInterrupt, setMask } from "../lines.ts";
import { SERINFO, type SerialInfo } from "../serial/functions.ts";
import type { LineSettings } from "../serial/settings.ts";
import { TCDRAIN, TCICHARS } from "../tty/functions.ts";
import * as uart from "./registers.ts";

/** So many bytes are queued at a stretch. */
const BREATH = 64;

export interface Com {
  port: number;
  irq: number;
  trigger: number;
  line: LineSettings;
  rx: Ring;
  tx: Ring;
  /** Counts the bytes in `rx`, and the free places in `tx`. */
  isem: number;
  osem: number;
  /** Where processes wait for the last byte to have left the FIFO. */
  drained: number;
  /** From filling the FIFO until the chip says that it is empty. */
  isSending: boolean;
  isClosed: boolean;
  /** Bytes lost for want of room in `rx`, and times that the chip has said that it lost some. */
  overruns: number;
}

export const comDriver: Driver<Com> = {
  name: "com",
  init: cominit,
  close: comclose,
  getc: ({ state }) => comgetc(state),
  putc: ({ state }, ch) => comwrite(state, ch > 0xff ? String.fromCodePoint(ch) : [ch]),
  write: ({ state }, data) => comwrite(state, data),
  *read({ state: com }, count): Call<string | typeof SYSERR> {
    let text = "";
    for (let left = count || (yield* scount(com.isem)); left > 0; left--) {
      keepsOnly(left, text);
      const byte = yield* comgetc(com);
      if (byte === SYSERR) return text || SYSERR;
      text += String.fromCharCode(byte);
    }
    return text;
  },
  *control({ state: com }, func): Call<unknown> {
    if (func === TCICHARS) return Math.max(0, yield* scount(com.isem));
    if (func === TCDRAIN) return yield* drain(com);
    return func === SERINFO ? describe(com) : yield* invalid(`a COM port has no control function ${show(func)}`);
  },
  irq: ({ state }) => comint(state),
  inspect: ({ state: { rx, tx, isem, osem, line, isSending, overruns } }) => [
    { kind: "values", values: { baud: line.baud, sending: isSending, overruns } },
    { kind: "ring", name: "receive", ring: rx },
    { kind: "semaphore", sem: isem },
    { kind: "ring", name: "transmit", ring: tx },
    { kind: "semaphore", sem: osem },
  ],
};

function* cominit({ dev, name, state: com }: Device<Com>): Call<Status> {
  const { port, line } = com;
  // Where there is no chip, a read gives all ones, which MCR never does.
  if ((yield* inb(port + uart.MCR)) === 0xff) return yield* fail("there is no UART at that port");
  if ((yield* setvector(com.irq, dev)) === SYSERR) return SYSERR;
  com.isem = yield* screate(0, `${name}.isem`);
  com.osem = yield* screate(com.tx.size, `${name}.osem`);
  com.drained = yield* screate(0, `${name}.drained`);

  const divisor = uart.TOP_BAUD / line.baud;
  const shape = (line.dataBits - 5) | uart.LCR_PARITY[line.parity] | (line.stopBits > 1 ? uart.LCR_TWO_STOPS : 0);
  yield* outb(port + uart.LCR, uart.LCR_DLAB);
  yield* outb(port + uart.DIVISOR_LOW, divisor & 0xff);
  yield* outb(port + uart.DIVISOR_HIGH, divisor >> 8);
  yield* outb(port + uart.LCR, shape);
  yield* outb(port + uart.FCR, uart.FCR_START | (uart.TRIGGERS.indexOf(com.trigger) << 6));
  yield* outb(port + uart.MCR, uart.MCR_READY);
  yield* outb(port + uart.IER, uart.IER_DATA | uart.IER_EMPTY | uart.IER_STATUS);
  yield* setMask(com.irq, false);
  return OK;
}

function* comclose({ dev, state: com }: Device<Com>): Call<Status> {
  com.isClosed = true;
  yield* setMask(com.irq, true);
  yield* outb(com.port + uart.IER, 0);
  yield* uninstall(dev);
  // Each of these may reschedule, and the closer may be killed meanwhile.
  try {
    return yield* sdelete(com.isem);
  } finally {
    try {
      yield* sdelete(com.osem);
    } finally {
      yield* sdelete(com.drained);
    }
  }
}

// The upper half. Like every entry, it runs with interrupts disabled, so the handler cannot come between its steps.

function* comgetc(com: Com): Call<number> {
  yield* claim(com.isem);
  return com.isClosed ? yield* fail("the port was closed") : com.rx.shift();
}

/** A string goes as UTF-8. */
function* comwrite(com: Com, data: string | Iterable<number>): Call<Status> {
  let count = 0;
  for (const byte of typeof data === "string" ? new TextEncoder().encode(data) : data) {
    keepsOnly(count, byte);
    // A long write must not keep interrupts out for so long that the receiver overruns.
    if (++count % BREATH === 0) yield* restore(yield* enable());
    yield* claim(com.osem);
    if (com.isClosed) return yield* fail("the port was closed");
    com.tx.push(byte);
    // An idle transmitter will not interrupt again, so it must be started from here.
    if (!com.isSending) yield* transmit(com);
  }
  return OK;
}

function* drain(com: Com): Call<Status> {
  if (com.isSending) yield* wait(com.drained);
  // No interrupt tells when the very last byte has left the shift register.
  while (!com.isClosed && !((yield* inb(com.port + uart.LSR)) & uart.LSR_ALL_SENT)) {
    keepsOnly();
    yield* sleept(1);
  }
  return com.isClosed ? yield* fail("the port was closed") : OK;
}

// The lower half.

/** The controller wants an edge, and the line falls only when no cause is left. So this goes on until there is none. */
function* comint(com: Com): Call {
  while (!((yield* inb(com.port + uart.IIR)) & uart.IIR_NONE)) {
    const status = yield* receive(com);
    if (status & uart.LSR_EMPTY) yield* transmit(com);
  }
  yield* endOfInterrupt(com.irq);
}

/** Empties the receive FIFO, and returns the last status. */
function* receive(com: Com): Call<number> {
  for (;;) {
    keepsOnly();
    const status = yield* inb(com.port + uart.LSR);
    if (status & uart.LSR_OVERRUN) com.overruns++;
    if (!(status & uart.LSR_DATA)) return status;
    // Even a byte for which there is no room must be read, or its cause would stay pending.
    const byte = yield* inb(com.port + uart.DATA);
    if (com.rx.room === 0) com.overruns++;
    else {
      com.rx.push(byte);
      yield* signal(com.isem);
    }
  }
}

/** Fills the transmit FIFO, which must be empty. */
function* transmit(com: Com): Call {
  const count = Math.min(com.tx.length, uart.FIFO_SIZE);
  const wasSending = com.isSending;
  com.isSending = count > 0;
  for (let sent = 0; sent < count; sent++) yield* outb(com.port + uart.DATA, com.tx.shift());
  if (count > 0) yield* signaln(com.osem, count);
  else if (wasSending) yield* sreset(com.drained, 0);
}

function describe({ line, rx, tx, overruns }: Com): SerialInfo {
  const flow = { xonxoff: false, high: rx.size, low: 0, isStopped: false, isStopping: false };
  return { ...line, ...flow, size: rx.size, received: rx.length, unsent: tx.length, overruns };
}

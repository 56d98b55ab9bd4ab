// The serial driver. Its lower half is no process but two interrupt handlers, one for each ring.

import {
  type Call,
  claim,
  type Driver,
  fail,
  install,
  invalid,
  OK,
  Ring,
  type Status,
  SYSERR,
  scount,
  screate,
  sdelete,
  signal,
  uninstall,
  type View,
} from "../../kernel/calls.ts";
import { keepsOnly } from "../../kernel/locals.ts";
import { show } from "../../kernel/validate.ts";
import { TCICHARS } from "../tty/functions.ts";
import { Chip, SENT } from "./chip.ts";
import { SERINFO, SERPEER, type SerialInfo, type SerialOptions } from "./functions.ts";
import { parseOptions, parseSettings } from "./settings.ts";

const XON = 0x11;
const XOFF = 0x13;

export class Uart {
  readonly rx: Ring;
  readonly tx: Ring;
  /** Counts the bytes in `rx`, and the free places in `tx`. */
  isem = SYSERR;
  osem = SYSERR;
  /** From loading the chip until its interrupt. */
  isSending = false;
  isStopped = false;
  isStopping = false;
  isClosed = false;
  overruns = 0;

  constructor(
    readonly chip: Chip,
    readonly options: Required<SerialOptions>,
  ) {
    this.rx = new Ring(options.size);
    this.tx = new Ring(options.size);
  }
}

/** Device `SERIAL` makes a line with a UART at each end, and returns the near one. */
export const serialOpener: Driver = {
  name: "serial",
  *open(_, text = "98N1", given = {}): Call<number> {
    const settings = parseSettings(text);
    if (typeof settings === "string") return yield* invalid(settings);
    const options = parseOptions(given);
    if (typeof options === "string") return yield* invalid(options);
    const [near, far] = [new Uart(new Chip(settings), options), new Uart(new Chip(settings), options)];
    far.chip.peer = yield* install(uartDriver, near);
    if (far.chip.peer === SYSERR) return SYSERR;
    near.chip.peer = yield* install(uartDriver, far);
    if (near.chip.peer !== SYSERR) return near.chip.dev;
    yield* hangUp(near);
    return SYSERR;
  },
};

export const uartDriver: Driver<Uart> = {
  name: "serial",
  *init({ dev, name, state: uart }): Call<Status> {
    uart.chip.dev = dev;
    uart.isem = yield* screate(0, `${name}.isem`);
    uart.osem = yield* screate(uart.tx.size, `${name}.osem`);
    if (uart.osem !== SYSERR) return OK;
    if (uart.isem !== SYSERR) yield* sdelete(uart.isem);
    return SYSERR;
  },
  close: ({ state }) => hangUp(state),
  getc: ({ state }) => take(state),
  putc: ({ state }, ch) => (ch > 0xff ? send(state, String.fromCodePoint(ch)) : put(state, ch)),
  write: ({ state }, data) => send(state, data),
  *read({ state: uart }, count): Call<string | typeof SYSERR> {
    let text = "";
    for (let left = count || (yield* scount(uart.isem)); left > 0; left--) {
      keepsOnly(left, text);
      const byte = yield* take(uart);
      if (byte === SYSERR) return text || SYSERR;
      text += String.fromCharCode(byte);
    }
    return text;
  },
  *control({ state: uart }, func): Call<unknown> {
    if (func === TCICHARS) return Math.max(0, yield* scount(uart.isem));
    if (func === SERPEER) return uart.chip.peer;
    return func === SERINFO ? describe(uart) : yield* invalid(`a serial line has no control function ${show(func)}`);
  },
  input: ({ state }, data) => (data === SENT ? onSent(state) : onReceived(state, Number(data) & 0xff)),
  timer: ({ state }) => state.chip.tick(),
  inspect: ({ state }) => inspect(state),
};

// The upper half.

function* put(uart: Uart, byte: number): Call<Status> {
  yield* claim(uart.osem);
  if (uart.isClosed) return yield* fail("the line was closed");
  uart.tx.push(byte);
  yield* transmit(uart);
  return OK;
}

/** A string goes as UTF-8. */
function* send(uart: Uart, data: string | Uint8Array): Call<Status> {
  const bytes = typeof data === "string" ? new TextEncoder().encode(data) : data;
  for (const [index, byte] of bytes.entries()) {
    keepsOnly(index, byte);
    if ((yield* put(uart, byte)) === SYSERR) return SYSERR;
  }
  return OK;
}

function* take(uart: Uart): Call<number> {
  yield* claim(uart.isem);
  if (uart.isClosed) return yield* fail("the line was closed");
  const byte = uart.rx.shift();
  if (uart.isStopping && uart.rx.length <= uart.options.low) {
    uart.isStopping = false;
    yield* uart.chip.sendAtOnce(XON);
  }
  return byte;
}

function* hangUp(uart: Uart): Call<Status> {
  uart.isClosed = true;
  // The other end must not stay stopped for a reader that has gone.
  if (uart.isStopping) yield* uart.chip.sendAtOnce(XON);
  yield* uninstall(uart.chip.dev);
  try {
    return yield* sdelete(uart.isem);
  } finally {
    yield* sdelete(uart.osem);
  }
}

// The lower half.

/** Gives the chip the next byte, if it is free and the other end is willing. */
function* transmit(uart: Uart): Call {
  if (uart.isSending || uart.isStopped || uart.tx.length === 0) return;
  uart.isSending = true;
  yield* uart.chip.load(uart.tx.shift());
  yield* signal(uart.osem);
}

function* onSent(uart: Uart): Call {
  uart.isSending = false;
  yield* transmit(uart);
}

function* onReceived(uart: Uart, byte: number): Call {
  const { xonxoff, high } = uart.options;
  if (xonxoff && (byte === XON || byte === XOFF)) {
    uart.isStopped = byte === XOFF;
    return yield* transmit(uart);
  }
  if (uart.rx.room === 0) {
    uart.overruns++;
    return;
  }
  uart.rx.push(byte);
  if (xonxoff && !uart.isStopping && uart.rx.length >= high) {
    uart.isStopping = true;
    yield* uart.chip.sendAtOnce(XOFF);
  }
  yield* signal(uart.isem);
}

function describe({ chip, options, rx, tx, overruns, isStopped, isStopping }: Uart): SerialInfo {
  return { ...chip.settings, ...options, received: rx.length, unsent: tx.length, overruns, isStopped, isStopping };
}

function inspect({ chip, rx, tx, isem, osem, overruns, isStopped, isStopping }: Uart): View[] {
  return [
    {
      kind: "values",
      values: { baud: chip.settings.baud, peer: chip.peer, overruns, "got XOFF": isStopped, "sent XOFF": isStopping },
    },
    { kind: "ring", name: "receive", ring: rx },
    { kind: "semaphore", sem: isem },
    { kind: "ring", name: "transmit", ring: tx },
    { kind: "semaphore", sem: osem },
  ];
}

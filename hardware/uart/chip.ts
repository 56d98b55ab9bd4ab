// The 16550A UART: the PC's serial port.

import type { Chip, Socket } from "../chip.ts";
import { withDefaults } from "../options.ts";
import { checkSettings, farEnd, nextFromFar, toFar } from "./far.ts";
import { carry, cyclesOf, type LineSettings } from "./frame.ts";
import { linksOf } from "./links.ts";
import {
  BITS,
  FCR,
  Fcr,
  IER,
  Ier,
  IIR,
  Iir,
  LCR,
  Lcr,
  LSR,
  Lsr,
  MCR,
  Mcr,
  MSR,
  RBR,
  READ_NAMES,
  SCRATCH,
  THR,
  WRITE_NAMES,
} from "./registers.ts";
import { capacityOf, causeOf, iirOf, lsrOf, msrOf, newUart, settingsOf, type Uart } from "./state.ts";

export interface UartOptions {
  /** The first of its eight ports. */
  port?: number;
  irq?: number;
  /** The far end's own settings. What is left out is as in 8N1. */
  far?: Pick<LineSettings, "baud"> & Partial<LineSettings>;
}

type Port = Socket<Uart>;

/** A FIFO that nothing has touched for so many characters' time is a cause. */
const TIMEOUT = 4;

/** The line is a level: high for as long as any cause is pending. On a PC it passes through OUT2. */
function update(socket: Port): void {
  const uart = socket.state;
  socket.setLine(causeOf(uart) !== Iir.NONE && Boolean(uart.mcr & Mcr.OUT2));
}

// The receiver

function receive(socket: Port, byte: number, errors: number): void {
  const uart = socket.state;
  uart.errors |= errors;
  if (uart.rx.length < capacityOf(uart)) uart.rx.push(byte);
  else {
    uart.errors |= Lsr.OVERRUN;
    socket.overrun();
    // A full FIFO keeps what it has. A lone register is written over.
    if (!(uart.fcr & Fcr.ON)) uart.rx[0] = byte;
  }
  restartTimeout(socket);
}

function readByte(socket: Port): number {
  const uart = socket.state;
  uart.rbr = uart.rx.shift() ?? uart.rbr;
  uart.hasTimedOut = false;
  restartTimeout(socket);
  return uart.rbr;
}

function restartTimeout(socket: Port): void {
  const uart = socket.state;
  if (uart.fcr & Fcr.ON && uart.rx.length > 0) socket.after(TIMEOUT * cyclesOf(settingsOf(uart)), "timeout");
  else socket.cancel("timeout");
}

// The transmitter

function writeByte(socket: Port, byte: number): void {
  const uart = socket.state;
  if (uart.tx.length < capacityOf(uart)) uart.tx.push(byte);
  else {
    socket.mistake("a byte is lost, because the transmitter was full: wait for bit 0x20 of LSR before you write THR");
    if (!(uart.fcr & Fcr.ON)) uart.tx[0] = byte;
  }
  uart.hasEmptied = false;
  update(socket);
  shiftNext(socket);
}

/** If the shift register is free, it takes the next byte. */
function shiftNext(socket: Port): void {
  const uart = socket.state;
  if (uart.shifting !== undefined || uart.tx.length === 0) return;
  uart.shifting = uart.tx.shift();
  uart.hasEmptied = uart.tx.length === 0;
  socket.after(cyclesOf(settingsOf(uart)), "sent");
}

function sent(socket: Port): void {
  const uart = socket.state;
  const settings = settingsOf(uart);
  const byte = uart.shifting as number;
  uart.shifting = undefined;
  if (uart.mcr & Mcr.LOOPBACK) receive(socket, carry(byte, settings, settings).byte, 0);
  // During a break the wire is held low, and nothing gets through.
  else if (!(uart.lcr & Lcr.BREAK)) toFar(socket, carry(byte, settings, uart.far.settings ?? settings).byte);
  shiftNext(socket);
}

// The registers that do more than hold a value

function writeFcr(socket: Port, value: number): void {
  const uart = socket.state;
  const isSwitched = (value ^ uart.fcr) & Fcr.ON;
  if (isSwitched || value & Fcr.CLEAR_RX) [uart.rx, uart.hasTimedOut] = [[], false];
  if (isSwitched || value & Fcr.CLEAR_TX) [uart.tx, uart.hasEmptied] = [[], true];
  uart.fcr = value & ~(Fcr.CLEAR_RX | Fcr.CLEAR_TX);
  if (uart.rx.length === 0) socket.cancel("timeout");
}

function writeIer(uart: Uart, value: number): void {
  if (value & ~uart.ier & Ier.EMPTY) uart.hasEmptied = uart.tx.length === 0;
  uart.ier = value & 0x0f;
}

function readIir(uart: Uart): number {
  const iir = iirOf(uart);
  if (causeOf(uart) === Iir.EMPTY) uart.hasEmptied = false;
  return iir;
}

function readLsr(uart: Uart): number {
  const lsr = lsrOf(uart);
  uart.errors = 0;
  return lsr;
}

const isDivisor = ({ lcr }: Uart, offset: number): boolean => offset <= IER && Boolean(lcr & Lcr.DLAB);

function read(socket: Port, offset: number): number {
  const uart = socket.state;
  if (isDivisor(uart, offset)) return uart.divisor >> (8 * offset);
  if (offset === RBR) return readByte(socket);
  if (offset === IIR) return readIir(uart);
  if (offset === LSR) return readLsr(uart);
  if (offset === MSR) return msrOf(uart);
  return offset === IER ? uart.ier : offset === LCR ? uart.lcr : offset === MCR ? uart.mcr : uart.scratch;
}

function write(socket: Port, offset: number, value: number): void {
  const uart = socket.state;
  if (isDivisor(uart, offset))
    uart.divisor = offset === 0 ? (uart.divisor & 0xff00) | value : (uart.divisor & 0xff) | (value << 8);
  else if (offset === THR) writeByte(socket, value);
  else if (offset === IER) writeIer(uart, value);
  else if (offset === FCR) writeFcr(socket, value);
  else if (offset === LCR) uart.lcr = value;
  else if (offset === MCR) uart.mcr = value & 0x1f;
  else if (offset === SCRATCH) uart.scratch = value;
}

export const UART: Chip<Uart, UartOptions> = {
  name: "uart",
  make(given) {
    const options = withDefaults<Omit<UartOptions, "far">>(given, { port: [0x3f8, 0, 0xfff8], irq: [4, 0, 15] }, [
      "far",
    ]);
    if (typeof options === "string") return options;
    const far = given.far === undefined ? undefined : checkSettings(given.far);
    if (typeof far === "string") return far;
    return { ports: READ_NAMES.map((_, offset) => options.port + offset), line: options.irq, state: newUart(far) };
  },
  read(socket, offset) {
    const value = read(socket, offset);
    update(socket);
    return value;
  },
  write(socket, offset, value) {
    write(socket, offset, value);
    update(socket);
  },
  timer(socket, name) {
    const uart = socket.state;
    if (name === "sent") sent(socket);
    else if (name === "timeout") uart.hasTimedOut = true;
    else {
      const { byte, errors } = nextFromFar(socket);
      uart.far.wasIgnored = Boolean(uart.mcr & Mcr.LOOPBACK);
      if (!uart.far.wasIgnored) receive(socket, byte, errors);
    }
    update(socket);
  },
  // A byte that comes while a process is slow must find room, or the driver would be blamed for the delay.
  mayHurry({ state: uart }, name) {
    const isLooped = Boolean(uart.mcr & Mcr.LOOPBACK);
    const bringsByte = name === (isLooped ? "sent" : "arrival");
    return !bringsByte || uart.rx.length < capacityOf(uart);
  },
  otherSide: farEnd,

  registers({ state: uart }) {
    const { ier, fcr, lcr, mcr, divisor } = uart;
    return { IER: ier, IIR: iirOf(uart), FCR: fcr, LCR: lcr, MCR: mcr, LSR: lsrOf(uart), MSR: msrOf(uart), divisor };
  },
  registerAt: ({ state }, offset, isWrite) =>
    (isDivisor(state, offset) ? ["DLL", "DLM"] : isWrite ? WRITE_NAMES : READ_NAMES)[offset] as string,
  bits: BITS,
  links: linksOf,
};

// What a 16550A remembers, and what follows from that.

import { SYSERR } from "../../kernel/constants.ts";
import { Ring } from "../../kernel/ring.ts";
import type { LineSettings } from "./frame.ts";
import { Fcr, FIFO_SIZE, Ier, Iir, Lcr, Lsr, Mcr, Msr, TOP_BAUD, TRIGGERS } from "./registers.ts";

/** How many bytes the far end holds, each way. */
const CABLE_SIZE = 65_536;

/** The far end of the cable. */
interface Far {
  /** Without its own, it follows the chip's. */
  settings: LineSettings | undefined;
  /** The first of these is on the wire. */
  unsent: Ring;
  received: Ring;
  /** Where processes wait for either to change, and how many do. */
  news: number;
  waiting: number;
  /** Whether its last byte was lost to loopback. */
  wasIgnored: boolean;
}

export interface Uart {
  ier: number;
  fcr: number;
  lcr: number;
  mcr: number;
  scratch: number;
  divisor: number;
  /** The FIFOs. While they are off, each holds one byte. */
  rx: number[];
  tx: number[];
  /** The byte that was read last, and the one that is on its way out. */
  rbr: number;
  shifting: number | undefined;
  /** LSR's error bits. */
  errors: number;
  /** Two causes that are latched: the transmitter has become empty; the FIFO has been left alone for long. */
  hasEmptied: boolean;
  hasTimedOut: boolean;
  far: Far;
}

export function newUart(settings: LineSettings | undefined): Uart {
  const far = {
    settings,
    unsent: new Ring(CABLE_SIZE),
    received: new Ring(CABLE_SIZE),
    news: SYSERR,
    waiting: 0,
    wasIgnored: false,
  };
  const registers = { ier: 0, fcr: 0, lcr: 0, mcr: 0, scratch: 0, divisor: 12, rbr: 0, errors: 0 };
  return { ...registers, rx: [], tx: [], shifting: undefined, hasEmptied: false, hasTimedOut: false, far };
}

export const capacityOf = ({ fcr }: Uart): number => (fcr & Fcr.ON ? FIFO_SIZE : 1);
export const triggerOf = ({ fcr }: Uart): number => (fcr & Fcr.ON ? (TRIGGERS[fcr >> 6] as number) : 1);

export function settingsOf({ divisor, lcr }: Uart): LineSettings {
  return {
    baud: TOP_BAUD / (divisor || 0x10000),
    dataBits: 5 + (lcr & Lcr.LENGTH),
    parity: lcr & Lcr.PARITY ? (lcr & Lcr.EVEN ? "even" : "odd") : "none",
    stopBits: lcr & Lcr.TWO_STOPS ? 2 : 1,
  };
}

/** The most urgent cause that is pending and enabled. */
export function causeOf(uart: Uart): number {
  const { ier, errors, hasTimedOut, rx, hasEmptied } = uart;
  if (ier & Ier.STATUS && errors) return Iir.STATUS;
  if (ier & Ier.DATA && hasTimedOut) return Iir.TIMEOUT;
  if (ier & Ier.DATA && rx.length >= triggerOf(uart)) return Iir.DATA;
  return ier & Ier.EMPTY && hasEmptied ? Iir.EMPTY : Iir.NONE;
}

export const iirOf = (uart: Uart): number => causeOf(uart) | (uart.fcr & Fcr.ON ? Iir.FIFOS : 0);

export function lsrOf({ rx, tx, errors, shifting }: Uart): number {
  const sent = tx.length > 0 ? 0 : shifting === undefined ? Lsr.EMPTY | Lsr.ALL_SENT : Lsr.EMPTY;
  return (rx.length > 0 ? Lsr.DATA : 0) | errors | sent;
}

/** The far end is always there and willing. In loopback the chip's own outputs come back instead. */
export function msrOf({ mcr }: Uart): number {
  if (!(mcr & Mcr.LOOPBACK)) return Msr.CTS | Msr.DSR | Msr.DCD;
  const back = (output: number, input: number): number => (mcr & output ? input : 0);
  return back(Mcr.RTS, Msr.CTS) | back(Mcr.DTR, Msr.DSR) | back(Mcr.OUT1, Msr.RI) | back(Mcr.OUT2, Msr.DCD);
}

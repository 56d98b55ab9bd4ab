// The 16550A's registers, by their offsets from its first port, and their bits.

export const RBR = 0; // read: the byte that has come. With DLAB, the divisor's low byte
export const THR = 0; // write: the byte to send
export const IER = 1; // which causes may interrupt. With DLAB, the divisor's high byte
export const IIR = 2; // read: the most urgent cause
export const FCR = 2; // write: FIFO control
export const LCR = 3; // line control
export const MCR = 4; // modem control
export const LSR = 5; // line status
export const MSR = 6; // modem status
export const SCRATCH = 7;

export const Ier = { DATA: 0x01, EMPTY: 0x02, STATUS: 0x04 };
export const Iir = { NONE: 0x01, EMPTY: 0x02, DATA: 0x04, STATUS: 0x06, TIMEOUT: 0x0c, FIFOS: 0xc0 };
export const Fcr = { ON: 0x01, CLEAR_RX: 0x02, CLEAR_TX: 0x04 };
export const Lcr = { LENGTH: 0x03, TWO_STOPS: 0x04, PARITY: 0x08, EVEN: 0x10, BREAK: 0x40, DLAB: 0x80 };
export const Mcr = { DTR: 0x01, RTS: 0x02, OUT1: 0x04, OUT2: 0x08, LOOPBACK: 0x10 };
export const Lsr = { DATA: 0x01, OVERRUN: 0x02, PARITY: 0x04, FRAMING: 0x08, BREAK: 0x10, EMPTY: 0x20, ALL_SENT: 0x40 };
export const Msr = { CTS: 0x10, DSR: 0x20, RI: 0x40, DCD: 0x80 };

export const FIFO_SIZE = 16;
/** By the top two bits of FCR: how many bytes make a cause. */
export const TRIGGERS = [1, 4, 8, 14];
/** The speed with a divisor of 1. */
export const TOP_BAUD = 115_200;

export const READ_NAMES = ["RBR", "IER", "IIR", "LCR", "MCR", "LSR", "MSR", "scratch"];
export const WRITE_NAMES = ["THR", "IER", "FCR", "LCR", "MCR", "LSR", "MSR", "scratch"];

const CAUSES: Record<number, string> = { 1: "none", 2: "empty", 4: "data", 6: "line status", 12: "timeout" };
const LSR_BITS = ["data", "overrun", "parity", "framing", "break", "empty"];
const asCharacter = (byte: number): string =>
  byte >= 0x20 && byte < 0x7f ? JSON.stringify(String.fromCharCode(byte)) : "";
const listOf = (...parts: (string | number)[]): string => parts.filter(Boolean).join(", ");

export const BITS = {
  RBR: asCharacter,
  THR: asCharacter,
  IER: ["data", "empty", "line status", "modem"],
  IIR: (value: number): string => listOf(CAUSES[value & 0x0f] ?? "", value & Iir.FIFOS && "FIFOs"),
  FCR: (value: number): string => (value & Fcr.ON ? `FIFOs, trigger at ${TRIGGERS[value >> 6]}` : "no FIFOs"),
  LCR: (value: number): string => {
    const parity = value & Lcr.PARITY ? (value & Lcr.EVEN ? "E" : "O") : "N";
    return listOf(
      `${5 + (value & Lcr.LENGTH)}${parity}${value & Lcr.TWO_STOPS ? 2 : 1}`,
      value & Lcr.BREAK && "break",
      value & Lcr.DLAB && "DLAB",
    );
  },
  MCR: ["DTR", "RTS", "OUT1", "OUT2", "loopback"],
  // "All sent" is set with "empty", except while the last byte goes out. So only that exception is shown.
  LSR: (value: number): string =>
    listOf(...LSR_BITS.map((name, bit) => (value >> bit) & 1 && name), (value & 0x60) === 0x20 ? "still sending" : ""),
  MSR: ["", "", "", "", "CTS", "DSR", "RI", "DCD"],
  divisor: (value: number): string => `${Math.round(TOP_BAUD / (value || 0x10000))} baud`,
};

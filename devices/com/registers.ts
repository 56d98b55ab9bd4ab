// What the driver needs from the 16550A's data sheet.

// The UART's registers, as offsets from its first port.
export const DATA = 0; // the byte that has come, or is to go
export const IER = 1; // which causes may interrupt
export const IIR = 2; // read: the most urgent cause
export const FCR = 2; // write: FIFO control
export const LCR = 3; // the shape of a character
export const MCR = 4; // the modem's signals
export const LSR = 5; // the line's status
/** While LCR has DLAB, these take the place of the first two. */
export const DIVISOR_LOW = 0;
export const DIVISOR_HIGH = 1;

export const IER_DATA = 0x01;
export const IER_EMPTY = 0x02;
export const IER_STATUS = 0x04;
export const IIR_NONE = 0x01;
/** On, with both FIFOs cleared. The top two bits choose among `TRIGGERS`. */
export const FCR_START = 0x07;
export const LCR_TWO_STOPS = 0x04;
export const LCR_PARITY = { none: 0, odd: 0x08, even: 0x18 };
export const LCR_DLAB = 0x80;
/** DTR and RTS, and OUT2, without which no interrupt leaves a PC's card. */
export const MCR_READY = 0x0b;
export const LSR_DATA = 0x01;
export const LSR_OVERRUN = 0x02;
export const LSR_EMPTY = 0x20;
export const LSR_ALL_SENT = 0x40;

export const TRIGGERS = [1, 4, 8, 14];
export const FIFO_SIZE = 16;
export const TOP_BAUD = 115_200;

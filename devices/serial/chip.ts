// The hardware: a UART chip, wired to another. It holds one byte, takes time to send it, and then
// interrupts at both ends. The driver is in driver.ts.

import { type Call, interrupt, settimer } from "../../kernel/calls.ts";
import { TICKS_PER_SECOND } from "../../kernel/constants.ts";
import { bitsPerByte, type LineSettings } from "./settings.ts";

/** What the input interrupt brings when the transmitter is free again. Otherwise it brings a byte. */
export const SENT = "sent";

export class Chip {
  dev = 0;
  peer = 0;
  /** The transmit register. */
  holding: number | undefined = undefined;
  /** The line's time that is not yet used up, in bits, times the ticks in a second. */
  credit = 0;
  isTicking = false;
  private readonly cost: number;

  constructor(readonly settings: LineSettings) {
    this.cost = bitsPerByte(settings) * TICKS_PER_SECOND;
  }

  *load(byte: number): Call {
    this.holding = byte;
    yield* this.shift();
  }

  /**
   * Time comes in whole ticks, and a tick's bytes arrive together. An XOFF that waited for the next
   * tick would be later than any real one, so it goes at once, and its time is paid afterwards.
   */
  *sendAtOnce(byte: number): Call {
    this.credit -= this.cost;
    yield* interrupt(this.peer, byte);
    yield* this.keepTicking(true);
  }

  /** A tick's worth of time has passed. An idle line saves none of it. */
  *tick(): Call {
    this.credit += this.settings.baud;
    if (this.holding !== undefined) return yield* this.shift();
    this.credit = Math.min(this.credit, 0);
    yield* this.keepTicking(this.credit < 0);
  }

  private *shift(): Call {
    const byte = this.holding;
    yield* this.keepTicking(true);
    if (byte === undefined || this.credit < this.cost) return;
    this.credit -= this.cost;
    this.holding = undefined;
    yield* interrupt(this.peer, byte & (2 ** this.settings.dataBits - 1));
    yield* interrupt(this.dev, SENT);
  }

  private *keepTicking(isWanted: boolean): Call {
    if (isWanted !== this.isTicking) yield* settimer(this.dev, Number(isWanted));
    this.isTicking = isWanted;
  }
}

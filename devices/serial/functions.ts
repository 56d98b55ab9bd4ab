import type { ControlFunction } from "../../kernel/calls.ts";

export interface SerialOptions {
  /** XON/XOFF flow control. */
  xonxoff?: boolean;
  /** Of each ring. */
  size?: number;
  /** XOFF goes out when the receive ring holds `high` bytes, and XON when it is down to `low`. */
  high?: number;
  low?: number;
}

export interface SerialInfo extends Required<SerialOptions> {
  baud: number;
  dataBits: number;
  parity: "none" | "even" | "odd";
  stopBits: number;
  /** Bytes in the receive ring, and in the transmit ring. */
  received: number;
  unsent: number;
  /** Bytes that were lost because the receive ring was full. */
  overruns: number;
  /** The other end has said XOFF to this one; this one has said it to the other. */
  isStopped: boolean;
  isStopping: boolean;
}

/** The device at the far end of the line. */
export const SERPEER: ControlFunction = 200;
export const SERINFO: ControlFunction<SerialInfo> = 201;

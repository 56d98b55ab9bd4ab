import type { Call, ControlFunction } from "../../kernel/calls.ts";

/** The BIOS jump table. A status is 0xff for ready, or 0. */
export interface Bios {
  /** Where Ctrl-C jumps. It ends the calling process; if a replacement returns, the BDOS call fails. */
  WBOOT(): Call<unknown>;
  CONSTAT(): Call<number>;
  CONIN(): Call<number>;
  CONOUT(ch: number): Call<unknown>;
  LIST(ch: number): Call<unknown>;
  LISTSTAT(): Call<number>;
  READER(): Call<number>;
  PUNCH(ch: number): Call<unknown>;
}

export interface CpmOptions {
  /** Whether function 6 has the Plu*Perfect patch. */
  patched?: boolean;
  /** Devices. What has none is thrown away, or reads as Ctrl-Z. */
  printer?: number;
  reader?: number;
  punch?: number;
}

export interface CpmInfo {
  /** The BDOS's one-character buffer; 0 if it is empty. */
  lookahead: number;
  column: number;
  /** Ctrl-P. */
  isListing: boolean;
}

/** `(function, argument?)`: 1, 2, 6, 9, 10 or 11. Function 10 takes the buffer's size and returns the line. */
export const BDOS: ControlFunction<number | string> = 400;
/** Returns the jump table itself. Call an entry with `yield*`; to replace one, assign to it. */
export const BIOS: ControlFunction<Bios> = 401;
export const CPMINFO: ControlFunction<CpmInfo> = 402;

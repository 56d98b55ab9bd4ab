import { isWhole, show } from "../../kernel/validate.ts";
import type { SerialInfo, SerialOptions } from "./functions.ts";

export type LineSettings = Pick<SerialInfo, "baud" | "dataBits" | "parity" | "stopBits">;

const MIN_BAUD = 50;
/** Each byte costs two interrupts, and a tick has only so many cycles. */
const MAX_BAUD = 230_400;
export const MAX_RING = 65_536;

/** The article gives only 9 for 9600. The others follow it: the first digits of the rate. */
const SHORT_BAUDS: Record<string, number> = {
  3: 300,
  6: 600,
  1: 1200,
  2: 2400,
  4: 4800,
  9: 9600,
  19: 19_200,
  38: 38_400,
};
const PARITIES = { N: "none", E: "even", O: "odd" } as const;

/** Reads `98N1` or `9600,8N1`, or a rate alone. Returns the reason if it will not do. */
export function parseSettings(text: unknown): LineSettings | string {
  const compact = typeof text === "string" ? text.trim().toUpperCase() : "";
  const short = /^(\d\d?)([5-8])([NEO])([12])$/.exec(compact);
  const match = short ?? /^(\d+)(?:[ ,]+([5-8])[-, ]?([NEO])[-, ]?([12]))?$/.exec(compact);
  const [, rate = "", dataBits = 8, parity = "N", stopBits = 1] = match ?? [];
  const baud = short ? SHORT_BAUDS[rate] : Number(rate);
  if (!match || baud === undefined) return `${show(text)} is not a line's settings, such as "98N1" or "9600,8N1"`;
  if (!isWhole(baud, MIN_BAUD, MAX_BAUD)) return `the baud rate must be from ${MIN_BAUD} to ${MAX_BAUD}, not ${baud}`;
  return { baud, dataBits: Number(dataBits), parity: PARITIES[parity as "N"], stopBits: Number(stopBits) };
}

/** A byte travels with a start bit, perhaps a parity bit, and its stop bits. */
export function bitsPerByte({ dataBits, parity, stopBits }: LineSettings): number {
  return 1 + dataBits + (parity === "none" ? 0 : 1) + stopBits;
}

/** The room above the high water mark is for the bytes that are on their way when XOFF goes out. */
const HEADROOM = 4;

/** As in the article's `open("98N1", 1)`, a 1 alone turns XON/XOFF on. */
export function parseOptions(given: unknown): Required<SerialOptions> | string {
  const options: SerialOptions = typeof given === "object" ? { ...given } : { xonxoff: Boolean(given) };
  const { xonxoff = false, size = 256, high = Math.floor(size * 0.75), low = Math.floor(high / 3), ...rest } = options;
  const [unknown] = Object.keys(rest);
  if (unknown) return `a serial line has no option ${show(unknown)}: use xonxoff, size, high or low`;
  if (!isWhole(size, 4 * HEADROOM, MAX_RING))
    return `the size must be from ${4 * HEADROOM} to ${MAX_RING}, not ${show(size)}`;
  if (!isWhole(high, 1, size - HEADROOM))
    return `the high water mark must be from 1 to ${size - HEADROOM}, not ${show(high)}`;
  if (!isWhole(low, 0, high - 1)) return `the low water mark must be below the high one, ${high}, not ${show(low)}`;
  return { xonxoff: Boolean(xonxoff), size, high, low };
}

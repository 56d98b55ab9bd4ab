// The far end of the UART's cable, as a device: what is written to it comes down the line at the line's speed,
// and what the chip has sent can be read from it.

import {
  type Call,
  type ControlFunction,
  invalid,
  OK,
  type Status,
  SYSERR,
  screate,
  sreset,
  wait,
} from "../../kernel/calls.ts";
import { keepsOnly } from "../../kernel/locals.ts";
import { show } from "../../kernel/validate.ts";
import type { Chip, Socket } from "../chip.ts";
import { withDefaults } from "../options.ts";
import { carry, cyclesOf, type LineSettings } from "./frame.ts";
import { Lsr } from "./registers.ts";
import { settingsOf, type Uart } from "./state.ts";

export interface UartInfo extends LineSettings {
  /** Bytes that the chip has lost because the driver came too late. */
  overruns: number;
  /** Bytes that the far end has still to send, and that it has got and nobody has read. */
  unsent: number;
  received: number;
}

/** The settings are the chip's. */
export const UARTINFO: ControlFunction<UartInfo> = 500;
/** Waits until all that has been written has reached the chip. */
export const UARTDRAIN: ControlFunction = 501;
/** Sends a break, after all that has been written. */
export const UARTBREAK: ControlFunction = 502;

/** Stands for a break among the bytes. */
const BREAK = 0x100;

type Port = Socket<Uart>;

export function checkSettings(given: unknown): LineSettings | string {
  const ranges = { baud: [0, 2, 1_000_000], dataBits: [8, 5, 8], stopBits: [1, 1, 2] } as const;
  if (typeof given === "object" && given && !("baud" in given)) return "far: its own settings need a baud";
  const numbers = withDefaults<Omit<LineSettings, "parity">>(given, ranges, ["parity"]);
  if (typeof numbers === "string") return `far: ${numbers}`;
  const { parity = "none" } = Object(given);
  return ["none", "even", "odd"].includes(parity)
    ? { ...numbers, parity }
    : `far: parity is "none", "even" or "odd", not ${show(parity)}`;
}

function startByte(socket: Port): void {
  const { state: uart } = socket;
  socket.after(cyclesOf(uart.far.settings ?? settingsOf(uart)), "arrival");
}

/** The byte on the wire has arrived. Gives it as the chip has heard it, and starts the next. */
export function nextFromFar(socket: Port): { byte: number; errors: number } {
  const { far } = socket.state;
  const settings = settingsOf(socket.state);
  const byte = far.unsent.shift();
  if (far.unsent.length > 0) startByte(socket);
  if (far.waiting > 0 && (far.unsent.length === 0 || far.unsent.room === far.unsent.size / 2)) socket.notify();
  return byte === BREAK ? { byte: 0, errors: Lsr.BREAK } : carry(byte, far.settings ?? settings, settings);
}

export function toFar(socket: Port, byte: number): void {
  const { received, waiting } = socket.state.far;
  if (received.room === 0) received.shift();
  received.push(byte);
  if (waiting > 0) socket.notify();
}

/** `locals` are what the caller keeps meanwhile. */
function* until({ state: { far } }: Port, holds: () => boolean, ...locals: unknown[]): Call<Status> {
  far.waiting++;
  try {
    while (!holds()) {
      keepsOnly(...locals);
      if ((yield* wait(far.news)) === SYSERR) return SYSERR;
    }
    return OK;
  } finally {
    far.waiting--;
  }
}

function* send(socket: Port, bytes: Uint8Array | number[]): Call<Status> {
  const { unsent } = socket.state.far;
  for (const [index, byte] of bytes.entries()) {
    if (unsent.room === 0 && (yield* until(socket, () => unsent.room > 0, index, byte)) === SYSERR) return SYSERR;
    unsent.push(byte);
    if (unsent.length === 1) startByte(socket);
  }
  return OK;
}

const utf8 = (text: string): Uint8Array => new TextEncoder().encode(text);

export const farEnd: Chip<Uart>["otherSide"] = {
  *init({ name, state: socket }): Call {
    socket.state.far.news = yield* screate(0, `${name}.far`);
  },
  input: ({ state: socket }) => sreset(socket.state.far.news, 0),
  putc: ({ state: socket }, ch) => send(socket, ch > 0xff ? utf8(String.fromCodePoint(ch)) : [ch]),
  write: ({ state: socket }, data) => send(socket, typeof data === "string" ? utf8(data) : data),
  *read({ state: socket }, count): Call<string | typeof SYSERR> {
    const { received } = socket.state.far;
    let text = "";
    for (let left = count || received.length; left > 0; left--) {
      if ((yield* until(socket, () => received.length > 0, left, text)) === SYSERR) return text || SYSERR;
      text += String.fromCharCode(received.shift());
    }
    return text;
  },
  control({ state: socket }, func) {
    const { unsent, received } = socket.state.far;
    if (func === UARTDRAIN) return until(socket, () => unsent.length === 0);
    if (func === UARTBREAK) return send(socket, [BREAK]);
    if (func !== UARTINFO) return invalid(`the far end of a UART has no control function ${show(func)}`);
    return { ...settingsOf(socket.state), overruns: socket.overruns, unsent: unsent.length, received: received.length };
  },
};

// A byte on the wire: a start bit, the data with the lowest bit first, perhaps a parity bit, and the stop bits.

import { Lsr } from "./registers.ts";

export interface LineSettings {
  baud: number;
  dataBits: number;
  parity: "none" | "even" | "odd";
  stopBits: number;
}

const CYCLES_PER_SECOND = 1_000_000;

export function cyclesOf({ baud, dataBits, parity, stopBits }: LineSettings): number {
  return ((1 + dataBits + Number(parity !== "none") + stopBits) * CYCLES_PER_SECOND) / baud;
}

function parityOf(bits: number[], { parity }: LineSettings): number[] {
  return parity === "none" ? [] : [bits.reduce((sum, bit) => sum ^ bit, Number(parity === "odd"))];
}

/** What a receiver makes of a byte, with LSR's bits for what was wrong. It looks at the middle of each of its own bits. */
export function carry(byte: number, sender: LineSettings, receiver: LineSettings): { byte: number; errors: number } {
  if (sender === receiver) return { byte: byte & ((1 << sender.dataBits) - 1), errors: 0 };
  const data = Array.from({ length: sender.dataBits }, (_, bit) => (byte >> bit) & 1);
  const wire = [0, ...data, ...parityOf(data, sender)];
  // After the frame the line rests high.
  const sample = (nth: number): number => wire[Math.floor(((nth + 0.5) * sender.baud) / receiver.baud)] ?? 1;

  const got = Array.from({ length: receiver.dataBits }, (_, bit) => sample(1 + bit));
  const parity = parityOf(got, receiver);
  const isParityWrong = parity.some((bit) => bit !== sample(1 + got.length));
  const hasStop = sample(1 + got.length + parity.length) === 1;
  return {
    byte: got.reduce((sum, bit, place) => sum | (bit << place), 0),
    errors: (isParityWrong ? Lsr.PARITY : 0) | (hasStop ? 0 : Lsr.FRAMING),
  };
}

// Registers and port accesses in words.

import type { TraceEvent } from "../../diagnosis/trace.ts";
import type { Chip } from "../../hardware/chip.ts";
import { hex } from "../../hardware/hex.ts";
import type { Access } from "../../hardware/observer.ts";
import type { Simulator } from "../../machine.ts";

type Bits = Chip<unknown>["bits"];

/** What a register's value means; and if its bits have names, those that are clear. */
export function meaningOf(bits: Bits, register: string, value: number): { words: string; clear: string } {
  const names = bits && Object.hasOwn(bits, register) ? bits[register] : undefined;
  if (typeof names === "function") return { words: String(names(value)), clear: "" };
  const those = (wanted: number): string =>
    (names ?? []).filter((name, bit) => name && ((value >> bit) & 1) === wanted).join(", ");
  return { words: those(1), clear: those(0) };
}

/** `text` is as in `LSR -> 0x61: data, empty` and `THR <- 0x41`. `note` is what a write means. */
export function accessWords(access: Access, bits: Bits): { text: string; note: string } {
  const { port, register = `port ${hex(port)}`, value, isWrite, isWord } = access;
  const number = hex(value, isWord ? 4 : 2);
  const { words } = meaningOf(bits, register, value);
  if (isWrite) return { text: `${register} <- ${number}`, note: words };
  return { text: `${register} -> ${number}${words && `: ${words}`}`, note: "" };
}

/** An access in one phrase, such as `command <- 0x20 (EOI)`. */
export function portText({ bus }: Simulator, event: Extract<TraceEvent, { type: "port" }>): string {
  try {
    const { text, note } = accessWords(event, bus?.ports.get(event.port)?.chip.bits);
    return note ? `${text} (${note})` : text;
  } catch {
    // The chips view tells what is wrong with a chip's `bits`.
    return accessWords(event, undefined).text;
  }
}

// The disk driver's dealings with the chip: all that it needs from the ATA data sheet.

import { inb, inw, outb, outw } from "../../hardware/ports.ts";
import type { Call } from "../../kernel/calls.ts";
import { keepsOnly } from "../../kernel/locals.ts";

export const BLOCK_SIZE = 512;

// Registers, as offsets from the first port.
const DATA = 0;
const COUNT = 2;
const LBA = 3; // three of them, lowest first
const DRIVE = 6;
const COMMAND = 7;
/** Reading this one lowers the line. Reading the other leaves it. */
export const STATUS = 7;
const ALT_STATUS = 0x206;
export const CONTROL = 0x206;

export const ERR = 0x01;
const DRQ = 0x08;
export const BSY = 0x80;
const NO_INTERRUPTS = 0x02;
const FIRST_DRIVE_BY_LBA = 0xe0;

export const COMMANDS = { read: 0x20, write: 0x30, sync: 0xe7, identify: 0xec };
/** Where the answer to `identify` has the number of blocks, in bytes from its start. */
const SIZE_OFFSET = 120;

export function* command(port: number, code: number, block: number): Call {
  yield* outb(port + COUNT, 1);
  for (const byte of [0, 1, 2]) yield* outb(port + LBA + byte, (block >> (8 * byte)) & 0xff);
  yield* outb(port + DRIVE, FIRST_DRIVE_BY_LBA | (block >> 24));
  yield* outb(port + COMMAND, code);
}

/** Polls until the disk is no longer busy, and says whether it wants data moved. It is for short waits only. */
export function* wantsData(port: number): Call<boolean> {
  for (;;) {
    keepsOnly();
    const status = yield* inb(port + ALT_STATUS);
    // With no disk there, every bit is set for ever.
    if (status === 0xff) return false;
    if (!(status & BSY)) return Boolean(status & DRQ);
  }
}

export function* readBlock(port: number, data: Uint8Array): Call {
  const words = new DataView(data.buffer);
  for (let offset = 0; offset < BLOCK_SIZE; offset += 2) words.setUint16(offset, yield* inw(port + DATA), true);
}

export function* writeBlock(port: number, data: Uint8Array): Call {
  const words = new DataView(data.buffer);
  for (let offset = 0; offset < BLOCK_SIZE; offset += 2) yield* outw(port + DATA, words.getUint16(offset, true));
}

/** Asks the disk for its size, by polling. Gives 0 if none answers. */
export function* identify(port: number): Call<number> {
  yield* outb(port + CONTROL, NO_INTERRUPTS);
  yield* command(port, COMMANDS.identify, 0);
  if (!(yield* wantsData(port))) return 0;
  const answer = new Uint8Array(BLOCK_SIZE);
  yield* readBlock(port, answer);
  yield* inb(port + STATUS);
  return new DataView(answer.buffer).getUint32(SIZE_OFFSET, true);
}

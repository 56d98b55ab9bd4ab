// The BIOS: the least that CP/M needs of its hardware, which here is a raw window.

import { type Call, control, getc, getpid, kill, OK, putc, SYSERR } from "../../kernel/calls.ts";
import { SERINFO } from "../serial/functions.ts";
import { TCINFO } from "../tty/functions.ts";
import type { Bios, CpmOptions } from "./functions.ts";
import type { Terminal } from "./terminal.ts";

export const READY = 0xff;
const END_OF_FILE = 0x1a;

/** A window is stalled while Ctrl-S holds it; a serial line, after XOFF or while its ring is full. */
function* isStalled(printer: number): Call<boolean> {
  const window = yield* control(printer, TCINFO);
  if (window !== SYSERR) return Boolean(Object(window).isHeld);
  const { isStopped, unsent, size } = Object(yield* control(printer, SERINFO));
  return Boolean(isStopped) || unsent >= size;
}

export function makeBios(terminal: Terminal, { printer, reader, punch }: CpmOptions): Bios {
  function* output(dev: number | undefined, ch: number): Call<number> {
    return dev === undefined ? OK : yield* putc(dev, ch);
  }

  return {
    *WBOOT(): Call {
      yield* kill(yield* getpid());
    },
    *CONSTAT(): Call<number> {
      return (yield* terminal.waiting()) > 0 ? READY : 0;
    },
    CONIN: () => terminal.get(),
    CONOUT: (ch) => terminal.put(ch),
    LIST: (ch) => output(printer, ch),
    *LISTSTAT(): Call<number> {
      return printer === undefined || (yield* isStalled(printer)) ? 0 : READY;
    },
    *READER(): Call<number> {
      return reader === undefined ? END_OF_FILE : yield* getc(reader);
    },
    PUNCH: (ch) => output(punch, ch),
  };
}

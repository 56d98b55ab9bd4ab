// The BIOS: the least that CP/M needs of its hardware, which here is a raw window.

import { type Call, control, disable, getc, getpid, kill, OK, putc, restore, SYSERR } from "../../kernel/calls.ts";
import { checkWindow } from "../stacked.ts";
import { TCICHARS, TCINFO, type WindowInfo } from "../tty/functions.ts";
import type { Bios, CpmOptions } from "./functions.ts";

export const READY = 0xff;
const END_OF_FILE = 0x1a;

export function makeBios(window: WindowInfo, { printer, reader, punch }: CpmOptions): Bios {
  /** A program may call the BIOS directly, so it cannot count on interrupts being disabled. */
  function* onWindow(call: () => Call<number>): Call<number> {
    const ps = yield* disable();
    const result = (yield* checkWindow(window)) === OK ? yield* call() : SYSERR;
    yield* restore(ps);
    return result;
  }

  function* output(dev: number | undefined, ch: number): Call<number> {
    return dev === undefined ? OK : yield* putc(dev, ch);
  }

  return {
    *WBOOT(): Call {
      yield* kill(yield* getpid());
    },
    *CONSTAT(): Call<number> {
      return (yield* onWindow(() => control(window.dev, TCICHARS))) > 0 ? READY : 0;
    },
    CONIN: () => onWindow(() => getc(window.dev)),
    CONOUT: (ch) => onWindow(() => putc(window.dev, ch)),
    LIST: (ch) => output(printer, ch),
    /** A printer window is off line while Ctrl-S holds it. */
    *LISTSTAT(): Call<number> {
      return printer === undefined || Object(yield* control(printer, TCINFO)).isHeld ? 0 : READY;
    },
    *READER(): Call<number> {
      return reader === undefined ? END_OF_FILE : yield* getc(reader);
    },
    PUNCH: (ch) => output(punch, ch),
  };
}

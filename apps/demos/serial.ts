// A fast sender and a slow reader, twice: without flow control bytes are lost, and with it none is.

import {
  type Call,
  CONSOLE,
  control,
  create,
  fprintf,
  getc,
  open,
  putc,
  resume,
  SERIAL,
  SERINFO,
  SERPEER,
  SYSERR,
  sleept,
  TCSIZE,
} from "xinuwin";
import { caption, openDisplay, split } from "./display.ts";

const RING = { size: 16, high: 12, low: 4 };
const ALPHABET = "abcdefghijklmnopqrstuvwxyz";

function* sender(line: number): Call {
  for (;;) for (const letter of ALPHABET) yield* putc(line, letter);
}

function* reader(win: number, xonxoff: boolean): Call {
  const big = yield* openDisplay(
    win,
    xonxoff ? "XON/XOFF" : "no flow control",
    xonxoff ? "+wht/grn" : "+wht/red",
    4,
    5,
  );
  // 11 letters a second come in, and 6 are read.
  const line = yield* open(SERIAL, "110,8N1", { ...RING, xonxoff });
  yield* resume(yield* create(sender, 20, "sender", yield* control(line, SERPEER)));
  for (let text = ""; ; yield* sleept(16)) {
    const ch = yield* getc(line);
    const [info, size] = [yield* control(line, SERINFO), yield* control(win, TCSIZE)];
    if (ch === SYSERR || info === SYSERR || size === SYSERR) return;
    text = (text + String.fromCharCode(ch)).slice(-Math.max(1, size.cols - 8));
    yield* fprintf(big, "\f%04d", info.overruns % 10_000);
    const ring = "■".repeat(info.received).padEnd(info.size, "·");
    const marks = `${"low^".padStart(info.low)}${"high^".padStart(info.high - info.low)}`.padEnd(info.size);
    const signal = xonxoff ? (info.isStopping ? "XOFF" : "XON ") : "    ";
    yield* caption(
      win,
      "bytes lost to overruns",
      "",
      `ring [${ring}] ${signal}`,
      xonxoff ? marks : "",
      `read: ${text}`,
    );
  }
}

export function* serial(): Call {
  const second = yield* split(CONSOLE);
  if (second === SYSERR) return;
  yield* resume(yield* create(reader, 20, "reader", second, true));
  yield* reader(CONSOLE, false);
}

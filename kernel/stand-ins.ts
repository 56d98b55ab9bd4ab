// A driver needs only one of `getc` and `read`, and one of `putc` and `write`. These stand in for the other.

import type { Call } from "./call.ts";
import { MAX_CODE_POINT, OK, type Status, SYSERR } from "./constants.ts";
import type { Device, Driver, Entry } from "./devtab.ts";
import { codesOf, getc, putc, read, write } from "./io.ts";
import { isWhole } from "./validate.ts";

export function standInFor(driver: Driver<unknown>, entry: Entry): unknown {
  if (entry === "write") return driver.putc && writeByPutc;
  if (entry === "putc") return driver.write && putcByWrite;
  if (entry === "read") return driver.getc && readByGetc;
  return entry === "getc" && driver.read && getcByRead;
}

function* writeByPutc({ dev }: Device, data: string | Uint8Array): Call<Status> {
  for (const ch of codesOf(data)) if ((yield* putc(dev, ch)) === SYSERR) return SYSERR;
  return OK;
}

function* putcByWrite({ dev }: Device, ch: number): Call<Status> {
  return yield* write(dev, String.fromCodePoint(ch));
}

function* readByGetc({ dev }: Device, count: number): Call<string | typeof SYSERR> {
  let text = "";
  for (let done = 0; done < count; done++) {
    const ch = yield* getc(dev);
    if (!isWhole(ch, 0, MAX_CODE_POINT)) return done > 0 ? text : SYSERR;
    text += String.fromCodePoint(ch);
  }
  return text;
}

function* getcByRead({ dev }: Device): Call<number> {
  const text = yield* read(dev, 1);
  return typeof text === "string" ? (text.codePointAt(0) ?? SYSERR) : SYSERR;
}

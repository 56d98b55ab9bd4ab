// The CP/M console's row of the device switch table. `getc` is function 1 and `putc` is function 2.

import {
  type Call,
  control,
  type Driver,
  fail,
  install,
  invalid,
  OK,
  putc,
  type Status,
  SYSERR,
  uninstall,
} from "../../kernel/calls.ts";
import { codesOf } from "../../kernel/io.ts";
import { isWhole, show } from "../../kernel/validate.ts";
import { unicodeOf } from "../../windows/cp437.ts";
import { windowOf } from "../stacked.ts";
import { TCMODER, TCSET } from "../tty/functions.ts";
import type { Undoable } from "../tty/lwcntl.ts";
import { Abort, Bdos } from "./bdos.ts";
import { makeBios } from "./bios.ts";
import { BDOS, BIOS, CPMINFO, type CpmInfo, type CpmOptions } from "./functions.ts";
import { readLine } from "./line.ts";
import { Terminal } from "./terminal.ts";

interface Cpm {
  bdos: Bdos;
  /** Gives the window and the printer the modes that they had before `open`. */
  giveBack(): void;
}

export const cpmOpener: Driver = {
  name: "cpm",
  *open(_, win, given = {}): Call<number> {
    const window = yield* windowOf(win);
    if (window === SYSERR) return SYSERR;
    const { patched = false, printer, reader, punch, ...rest }: CpmOptions = Object(given);
    const [unknown] = Object.keys(rest);
    if (unknown) return yield* invalid(`CP/M has no option ${show(unknown)}: use patched, printer, reader or punch`);
    const wrong = [printer, reader, punch].find((dev) => dev !== undefined && !isWhole(dev));
    if (wrong !== undefined) return yield* invalid(`${show(wrong)} is not a device`);
    // The BDOS does its own cooking, and sends CR and LF apart.
    yield* control(window.dev, TCMODER);
    const onWindow = yield* keepCrAndLfApart(window.dev);
    const onPrinter = printer === undefined ? {} : yield* keepCrAndLfApart(printer);
    const terminal = new Terminal(window);
    return yield* install(cpmDriver, {
      bdos: new Bdos(makeBios(terminal, { printer, reader, punch }), terminal, patched),
      giveBack(): void {
        onPrinter.undo?.();
        onWindow.undo?.(window.mode);
      },
    });
  },
};

/** Only a window has such a setting, and so something to undo. */
function* keepCrAndLfApart(dev: number): Call<Partial<Undoable>> {
  return Object(yield* control(dev, TCSET, { ocrlf: false }));
}

const cpmDriver: Driver<Cpm> = {
  name: "cpm",
  close({ dev, state }) {
    state.giveBack();
    return uninstall(dev);
  },
  getc: ({ state }) => callBdos(state.bdos, 1) as Call<number>,
  *putc({ state }, ch): Call<Status> {
    return (yield* callBdos(state.bdos, 2, ch)) === SYSERR ? SYSERR : OK;
  },
  *write({ dev }, data): Call<Status> {
    for (const ch of typeof data === "string" ? codesOf(data) : Array.from(data, unicodeOf)) {
      if ((yield* putc(dev, ch)) === SYSERR) return SYSERR;
    }
    return OK;
  },
  control({ state: { bdos } }, func, number, arg) {
    if (func === BDOS) return callBdos(bdos, number, arg);
    if (func === BIOS) return bdos.bios;
    return func === CPMINFO ? describe(bdos) : invalid(`CP/M has no control function ${show(func)}`);
  },
  inspect({ state: { bdos } }) {
    const lookahead = bdos.lookahead ? show(String.fromCodePoint(bdos.lookahead)) : "empty";
    return [
      { kind: "values", values: { lookahead, column: bdos.column, printer: bdos.isListing, patched: bdos.isPatched } },
    ];
  },
};

function describe({ lookahead, column, isListing }: Bdos): CpmInfo {
  return { lookahead, column, isListing };
}

function* callBdos(bdos: Bdos, number: unknown, arg?: unknown): Call<unknown> {
  const e = typeof arg === "string" && [...arg].length === 1 ? arg.codePointAt(0) : arg;
  try {
    switch (number) {
      case 1:
        return yield* bdos.input();
      case 2:
        return isWhole(e, 0, 0x10ffff)
          ? yield* bdos.output(e)
          : yield* invalid(`function 2 takes a character, not ${show(arg)}`);
      case 6:
        return isWhole(e, 0, 0xff)
          ? yield* bdos.direct(e)
          : yield* invalid(`function 6 takes one byte, not ${show(arg)}`);
      case 9:
        if (typeof arg !== "string" || !arg.includes("$"))
          return yield* invalid("function 9 takes a string that ends with $");
        for (const char of arg.slice(0, arg.indexOf("$"))) yield* bdos.output(char.codePointAt(0) as number);
        return OK;
      case 10:
        return isWhole(arg, 1, 0xff)
          ? yield* readLine(bdos, arg)
          : yield* invalid(`function 10 takes a size from 1 to 255, not ${show(arg)}`);
      case 11:
        return yield* bdos.lookAhead();
      default:
        return yield* invalid(`the BDOS has functions 1, 2, 6, 9, 10 and 11, not ${show(number)}`);
    }
  } catch (error) {
    if (error instanceof Abort) return yield* fail(error.why);
    throw error;
  }
}

// The BDOS's console functions. They reach the hardware only through the BIOS jump table.

import { type Call, SYSERR } from "../../kernel/calls.ts";
import { widthOf } from "../../windows/characters.ts";
import { READY } from "./bios.ts";
import type { Bios } from "./functions.ts";
import { BS, CR, LF, TAB, type Terminal } from "./terminal.ts";

export const [CTRL_C, SPACE] = [0x03, 0x20];
const CTRL_S = 0x13;

/** Leaves a BDOS call from however deep inside it, as the jump to address 0 does. */
export class Abort {
  constructor(readonly why: string) {}
}

export class Bdos {
  /** The lookahead buffer. 0 means empty, so a NUL that gets here is lost. */
  lookahead = 0;
  column = 0;
  isListing = false;

  constructor(
    readonly bios: Bios,
    private readonly terminal: Terminal,
    readonly isPatched: boolean,
  ) {}

  /** Function 1. */
  *input(): Call<number> {
    const ch = yield* this.next();
    if (ch >= SPACE || [BS, TAB, LF, CR].includes(ch)) yield* this.output(ch);
    return ch;
  }

  /** Function 2, on which 9 and 10 are built. */
  *output(ch: number): Call {
    if (ch === TAB) {
      do yield* this.output(SPACE);
      while (this.column % 8 !== 0);
      return;
    }
    yield* this.lookAhead();
    const { skipped } = this.terminal;
    yield* this.conout(ch);
    if (this.isListing) yield* this.bios.LIST(ch);
    if (ch === CR) this.column = 0;
    else if (ch === BS) this.column = Math.max(0, this.column - 1);
    else this.column += Math.max(0, widthOf(ch)) + this.terminal.skipped - skipped;
  }

  /** Rubs out all that was printed from that column on. */
  *eraseTo(column: number): Call {
    this.terminal.wrapsBack = true;
    try {
      while (this.column > column) for (const ch of [BS, SPACE, BS]) yield* this.output(ch);
    } finally {
      this.terminal.wrapsBack = false;
    }
  }

  /**
   * Function 11, and the flow control before each character of output. The only way to see whether a key
   * is Ctrl-S is to take it from the BIOS, and if it is not, there is nowhere to put it back.
   */
  *lookAhead(): Call<number> {
    if (this.lookahead === 0 && (yield* this.bios.CONSTAT())) {
      const ch = yield* this.conin();
      if (ch !== CTRL_S) this.lookahead = ch;
      else if ((yield* this.conin()) === CTRL_C) yield* this.abort();
    }
    return this.lookahead === 0 ? 0 : READY;
  }

  /** Function 6. The bug is that as shipped it asks only the BIOS, and forgets the lookahead buffer. */
  *direct(e: number): Call<number> {
    const isBuffered = this.isPatched && this.lookahead !== 0;
    const take = (): Call<number> => (isBuffered ? this.next() : this.conin());
    if (e === 0xfd) return yield* take();
    if (e < 0xfd) {
      yield* this.conout(e);
      return 0;
    }
    const status = isBuffered ? READY : yield* this.bios.CONSTAT();
    return e === 0xff && status ? yield* take() : status;
  }

  /** The next key: from the lookahead buffer, or else from the BIOS. */
  *next(): Call<number> {
    const ch = this.lookahead;
    this.lookahead = 0;
    return ch || (yield* this.conin());
  }

  *abort(): Call {
    yield* this.bios.WBOOT();
    throw new Abort("Ctrl-C ended the program");
  }

  private *conin(): Call<number> {
    const ch = yield* this.bios.CONIN();
    if (ch === SYSERR) throw new Abort("the console's window has been closed");
    return ch;
  }

  private *conout(ch: number): Call {
    if ((yield* this.bios.CONOUT(ch)) === SYSERR) throw new Abort("the console's window has been closed");
  }
}

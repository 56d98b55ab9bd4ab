import type { Bios, Call } from "xinuwin";

const CTRL_S = 0x13;

export class Bdos {
  /** A key that has been taken from the BIOS and not yet given to a program; 0 if there is none. */
  lookahead = 0;

  constructor(readonly bios: Pick<Bios, "CONSTAT" | "CONIN" | "CONOUT">) {}

  /** Function 1, without its echo: waits for a key. */
  *input(): Call<number> {
    const ch = this.lookahead;
    this.lookahead = 0;
    return ch || (yield* this.bios.CONIN());
  }

  /** Function 2: prints a character, unless the user has pressed Ctrl-S. */
  *output(ch: number): Call {
    if (this.lookahead === 0 && (yield* this.bios.CONSTAT())) {
      const key = yield* this.bios.CONIN();
      if (key === CTRL_S) yield* this.bios.CONIN();
      else this.lookahead = key;
    }
    yield* this.bios.CONOUT(ch);
  }

  /** Function 6, FE: not 0 if a key is waiting. */
  *rawStatus(): Call<number> {
    return this.lookahead || (yield* this.bios.CONSTAT());
  }

  /** Function 6, FF: a key, or 0 if there is none. */
  *rawInput(): Call<number> {
    return (yield* this.rawStatus()) ? yield* this.input() : 0;
  }
}

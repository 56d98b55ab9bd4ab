import { BIOS, type Bios, type Call, CONSOLE, CPM, control, open, SYSERR, sleept } from "xinuwin";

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

  /** Function 6 with 0xFE: not 0 if a key is waiting. */
  *rawStatus(): Call<number> {
    return yield* this.bios.CONSTAT();
  }

  /** Function 6 with 0xFF: a key, or 0 if there is none. */
  *rawInput(): Call<number> {
    return (yield* this.bios.CONSTAT()) ? yield* this.bios.CONIN() : 0;
  }
}

/** Prints a prompt, and expects the key A. */
export default function* main(): Call {
  const bios = yield* control(yield* open(CPM, CONSOLE), BIOS);
  if (bios === SYSERR) return;
  const bdos = new Bdos(bios);
  yield* bdos.output("?".charCodeAt(0));
  while (!(yield* bdos.rawStatus())) yield* sleept(1);
  const key = String.fromCharCode(yield* bdos.rawInput());
  if (key !== "A") throw new Error(`the first key that was read is ${key}`);
}

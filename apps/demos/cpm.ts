// The case of the missing character. Two CP/M consoles run one program on the same keys; the right
// one has the patch. The keys reach both through replaced entries of their BIOS jump tables.

import {
  BBL,
  BDOS,
  BIOS,
  type Call,
  CONSOLE,
  CPM,
  CPMINFO,
  control,
  create,
  getc,
  open,
  resume,
  SYSERR,
  sleep,
  sleept,
  TCCLEAR,
  TCCOLOR,
  TCTITLE,
  write,
} from "xinuwin";
import { caption, split } from "./display.ts";

/** The rows that the program prints on. The lookahead buffer is shown below them. */
const TEXT_ROWS = 8;
const MAX_KEYS = 12;

class Side {
  /** What has been typed, and is still in the BIOS. */
  keys: number[] = [];
  cpm = SYSERR;
  big = SYSERR;

  constructor(readonly win: number) {}

  *open(patched: boolean): Call {
    const { win, keys } = this;
    yield* control(win, TCTITLE, patched ? "CP/M with the patch" : "CP/M 2.2 as shipped");
    yield* control(win, TCCOLOR, patched ? "+grn/blk" : "+yel/blk");
    this.cpm = yield* open(CPM, win, { patched });
    this.big = yield* open(BBL, win, { fit: { cols: 3, above: TEXT_ROWS, below: 2 } });
    const bios = yield* control(this.cpm, BIOS);
    if (bios === SYSERR) return;
    bios.CONSTAT = function* (): Call<number> {
      yield* sleept(0);
      return keys.length > 0 ? 0xff : 0;
    };
    bios.CONIN = function* (): Call<number> {
      while (keys.length === 0) yield* sleept(5);
      return keys.shift() as number;
    };
  }

  bdos(func: number, arg?: number | string): Call<number | string> {
    return control(this.cpm, BDOS, func, arg);
  }

  *show(): Call {
    const info = yield* control(this.cpm, CPMINFO);
    if (info === SYSERR) return;
    yield* write(this.big, `\f[${String.fromCodePoint(info.lookahead || 0x20)}]`);
    yield* caption(
      this.win,
      "the BDOS lookahead buffer",
      `still in the BIOS: ${String.fromCodePoint(...this.keys) || "nothing"}`,
    );
  }
}

export function* cpm(): Call {
  const second = yield* split(CONSOLE);
  if (second === SYSERR) return;
  const sides = [new Side(CONSOLE), new Side(second)];
  let typed = 0;

  function type(ch: number): void {
    if (ch >= 0x20 && ch < 0x7f && typed++ < MAX_KEYS) for (const { keys } of sides) keys.push(ch);
  }
  function* keyboard(win: number): Call {
    for (let ch = yield* getc(win); ch !== SYSERR; ch = yield* getc(win)) type(ch);
  }
  /** Does one step of the program on both sides, and lets it be seen. */
  function* both(seconds: number, step: (side: Side) => Call<unknown>): Call {
    for (const side of sides) {
      yield* step(side);
      yield* side.show();
    }
    yield* sleep(seconds);
  }
  const print = (seconds: number, text: string): Call => both(seconds, (side) => side.bdos(9, `${text}$`));

  for (const [index, side] of sides.entries()) {
    yield* side.open(index === 1);
    yield* resume(yield* create(keyboard, 20, "keys", side.win));
  }
  for (;;) {
    typed = 0;
    yield* both(0, (side) => control(side.win, TCCLEAR));
    yield* print(0.3, "Type while function 9 prints\r\n");
    for (let dot = 0; dot < 16; dot++) {
      // If nobody types, the demo does.
      if (dot === 10 && typed === 0) for (const char of "HELLO") type(char.charCodeAt(0));
      yield* print(0.3, ".");
    }
    yield* print(0.6, "\r\n\nFunction 6 reads: ");
    for (let count = Math.min(typed, MAX_KEYS); count > 0; count--) {
      yield* both(0.5, function* (side): Call {
        const ch = yield* side.bdos(6, 0xff);
        if (ch !== 0) yield* side.bdos(6, ch);
      });
    }
    yield* print(2, "\r\n\nLater, at the prompt:\r\nA>");
    yield* both(6, function* (side): Call {
      while ((yield* side.bdos(11)) === 0xff) yield* side.bdos(1);
    });
  }
}

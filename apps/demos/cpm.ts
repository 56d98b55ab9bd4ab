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
  TCDRAIN,
  TCDRAW,
  TCINFO,
  TCTITLE,
  write,
} from "xinuwin";
import { caption, explanation, split } from "./display.ts";

/** The rows for what the program prints, and for the reason. The lookahead buffer is shown below them. */
const TEXT_ROWS = 8;
const MAX_KEYS = 12;

/** Why the key went missing, or did not; the longest first. */
function reasons(key: string, isPatched: boolean): string[] {
  if (isPatched)
    return [`With the patch, function 6 looks in the buffer first, and finds "${key}".`, "6 tries the buffer first."];
  return [
    `"${key}" went missing because function 9, looking for Ctrl-S, moved it to the buffer, where 6 never looks.`,
    `9 put "${key}" in the buffer, where 6 never looks.`,
    "6 skips the buffer.",
  ];
}

class Side {
  /** What has been typed, and is still in the BIOS. */
  keys: number[] = [];
  cpm = SYSERR;
  big = SYSERR;

  constructor(
    readonly win: number,
    readonly patched: boolean,
  ) {}

  *open(): Call {
    const { win, keys, patched } = this;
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

  /** Asks for keys, and says how to get the keyboard if it is elsewhere. */
  *invite(): Call {
    const info = yield* control(this.win, TCINFO);
    if (info === SYSERR) return;
    const text = info.hasFocus ? "Type while function 9 prints" : `Press F${info.dev}, type while 9 prints`;
    yield* this.bdos(9, `${text}\r\n$`);
  }

  /** Fills the rows between the program's text and the buffer. */
  *explain(key: string): Call {
    yield* control(this.win, TCDRAIN);
    const info = yield* control(this.win, TCINFO);
    if (info === SYSERR) return;
    const top = info.cursor.row + 1;
    const room = Math.min(TEXT_ROWS, info.rows - 2) - top;
    const lines = explanation(reasons(key, this.patched), info.cols + 2, room);
    yield* control(this.win, TCDRAW, 0, lines.length < room ? top + 1 : top, lines, "+wht");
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
  const sides = [new Side(CONSOLE, false), new Side(second, true)] as const;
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

  for (const side of sides) {
    yield* side.open();
    yield* resume(yield* create(keyboard, 20, "keys", side.win));
  }
  for (;;) {
    typed = 0;
    yield* both(0, (side) => control(side.win, TCCLEAR));
    yield* both(0.3, (side) => side.invite());
    for (let dot = 0; dot < 16; dot++) {
      // If nobody types, the demo does.
      if (dot === 10 && typed === 0) for (const char of "HELLO") type(char.charCodeAt(0));
      yield* print(0.3, ".");
    }
    yield* print(0.6, "\r\nFunction 6 reads: ");
    const info = yield* control(sides[0].cpm, CPMINFO);
    if (info === SYSERR) return;
    const missing = String.fromCodePoint(info.lookahead);
    for (let count = Math.min(typed, MAX_KEYS); count > 0; count--) {
      yield* both(0.5, function* (side): Call {
        const ch = yield* side.bdos(6, 0xff);
        if (ch !== 0) yield* side.bdos(6, ch);
      });
    }
    yield* print(0, "\r\nLater, at the prompt: A>");
    yield* both(2, (side) => side.explain(missing));
    yield* both(9, function* (side): Call {
      while ((yield* side.bdos(11)) === 0xff) yield* side.bdos(1);
    });
  }
}

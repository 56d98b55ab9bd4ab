// The terminal under the BIOS. CP/M knows nothing of its width, so what happens at the edge is seen to here.

import { type Call, control, disable, fail, getc, OK, putc, restore, SYSERR } from "../../kernel/calls.ts";
import { widthOf } from "../../windows/characters.ts";
import { TCCURSOR, TCDRAIN, TCICHARS, TCINFO, type WindowInfo } from "../tty/functions.ts";

export const [BS, TAB, LF, CR] = [0x08, 0x09, 0x0a, 0x0d];

export class Terminal {
  /** While a line is being erased, a backspace at the left edge goes to the end of the row above. */
  wrapsBack = false;
  /** Counts the cells left empty at the right edge, because a wide character did not fit there. */
  skipped = 0;

  constructor(private readonly window: WindowInfo) {}

  waiting(): Call<number> {
    return this.ifOpen(({ dev }) => control(dev, TCICHARS));
  }

  get(): Call<number> {
    return this.ifOpen(({ dev }) => getc(dev));
  }

  put(ch: number): Call<number> {
    return this.ifOpen((now) => {
      if (ch === BS && this.wrapsBack && nextColumn(now) === 0) return backToRowAbove(now.dev);
      if (widthOf(ch) > 1 && nextColumn(now) === now.cols - 1) this.skipped++;
      return putc(now.dev, ch);
    });
  }

  /** A program may call the BIOS directly, so it cannot count on interrupts being disabled. */
  private *ifOpen(call: (now: WindowInfo) => Call<number>): Call<number> {
    const { dev, seq } = this.window;
    const ps = yield* disable();
    const now = yield* control(dev, TCINFO);
    const result = yield* now !== SYSERR && now.seq === seq ? call(now) : fail(`window ${dev} has been closed`);
    yield* restore(ps);
    return result;
  }
}

/** Where the cursor will be once the window's server has caught up. */
function nextColumn({ cursor, undrawn, cols }: WindowInfo): number {
  return undrawn.reduce((col, ch) => {
    if (ch === CR) return 0;
    if (ch === BS) return Math.max(0, col - 1);
    const width = ch === TAB ? 8 - (col % 8) : Math.max(0, widthOf(ch));
    const start = ch !== TAB && col + width > cols ? 0 : col;
    return start + width < cols ? start + width : 0;
  }, cursor.col);
}

/** From the top row there is nowhere to go: what came before has scrolled away. */
function* backToRowAbove(dev: number): Call<number> {
  const now = (yield* control(dev, TCDRAIN)) === SYSERR ? SYSERR : yield* control(dev, TCINFO);
  if (now === SYSERR) return SYSERR;
  return now.cursor.row === 0 ? OK : yield* control(dev, TCCURSOR, now.cols - 1, now.cursor.row - 1);
}

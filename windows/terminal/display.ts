// Frames onto the real terminal. blessed compares each with the last and sends only the difference.

import { createRequire } from "node:module";
import { PassThrough, type Writable } from "node:stream";
import type blessed from "blessed";
import { toAscii } from "../ascii.ts";
import { BLINK, BRIGHT, REVERSE, swapRedAndBlue, UNDERLINE, WHITE_ON_BLACK } from "../attributes.ts";
import { EMPTY } from "../line.ts";
import type { Frame } from "../viewport.ts";

export interface Look {
  ascii: boolean;
  colour: boolean;
}

/** One of blessed's own rows: for each cell, its packed attribute and its text. */
type Row = [attr: number, text: string][] & { dirty: boolean };

/** The parts of blessed's screen that we use, which its published types leave out. */
type BlessedScreen = blessed.Widgets.Screen & {
  lines: Row[];
  program: { cursorHidden: boolean; tput: { brokenACS: boolean } };
};

interface ScreenModule {
  (options: object): BlessedScreen;
  _exceptionHandler(error: Error): void;
}

const require = createRequire(import.meta.url);
const DEFAULT_COLOUR = 0x1ff;
/** Characters about whose width all terminals agree: Latin, Greek, Cyrillic, boxes, blocks and braille. */
const SURELY_NARROW = /^[ -\u02ff\u0370-\u0482\u2500-\u259f\u2800-\u28ff]$/;

export class Display {
  private readonly screen: BlessedScreen;
  /** The Linux console and real VTs have eight colours, and show the bright ones as bold. */
  private readonly hasFewColours = /^(linux|vt\d)/.test(process.env.TERM ?? "");

  constructor(
    output: Writable,
    private readonly look: Look,
  ) {
    // The one module that we use loads in a third of the time that all the widgets take.
    const Screen: ScreenModule = require("blessed/lib/widgets/screen");
    this.screen = Screen({
      // blessed's key decoding loses keys, so it gets none.
      input: new PassThrough(),
      output,
      // It cannot compile the newer terminfo entries, and its own do for every terminal that we know.
      terminal: require.resolve(`blessed/usr/${this.hasFewColours ? "linux" : "xterm-256color"}`),
      forceUnicode: true,
    });
    // At an uncaught error it would leave the screen but exit only later, and a frame could come between.
    process.off("uncaughtException", Screen._exceptionHandler);
    // Otherwise it would send some Unicode characters in the VT100's line-drawing set.
    this.screen.program.tput.brokenACS = true;
  }

  /** Writes cells straight into blessed's rows, so no text is ever read as a tag or an escape sequence. */
  draw({ lines, cursor }: Frame): void {
    const { program } = this.screen;
    for (const [y, row] of this.screen.lines.entries()) {
      const line = lines[y] ?? EMPTY;
      for (let x = 0; x < row.length; x++) {
        const cell = row[x] as Row[number];
        const attr = this.pack(line.attr(x, WHITE_ON_BLACK));
        const text = this.textOf(line.char(x), line.isWide(x), x, y);
        if (cell[0] === attr && cell[1] === text) continue;
        cell[0] = attr;
        cell[1] = text;
        row.dirty = true;
      }
    }
    this.screen.render();
    if (cursor && (program.x !== cursor.col || program.y !== cursor.row)) program.cup(cursor.row, cursor.col);
    if (cursor && program.cursorHidden) program.showCursor();
    if (!cursor && !program.cursorHidden) program.hideCursor();
    program.flush();
  }

  close(): void {
    this.screen.destroy();
  }

  /**
   * blessed takes each cell to move the cursor by one. Terminals disagree on the width of much else,
   * so after such a character the cursor is put where blessed believes it is, and no border shifts.
   */
  private textOf(char: string, isWide: boolean, x: number, y: number): string {
    if (char.length === 1 && char <= "~") return char;
    // The second half of a wide character.
    if (char === "") return this.look.ascii ? "?" : "\x1b[C";
    if (this.look.ascii) return toAscii(char).charAt(0);
    if (SURELY_NARROW.test(char)) return char;
    const goTo = (col: number): string => `\x1b[${y + 1};${col + 1}H`;
    return `${isWide ? `  ${goTo(x)}` : ""}${char}${goTo(x + 1)}`;
  }

  /** blessed's attribute: flags, then nine bits each of foreground and background. */
  private pack(attr: number): number {
    const { colour } = this.look;
    const isBold = (attr & BRIGHT) !== 0 && (this.hasFewColours || !colour);
    const flags = (isBold ? 1 : 0) | (attr & UNDERLINE ? 2 : 0) | (attr & BLINK ? 4 : 0) | (attr & REVERSE ? 8 : 0);
    const foreground = colour ? swapRedAndBlue(attr & (isBold ? 7 : 15)) : DEFAULT_COLOUR;
    const background = colour ? swapRedAndBlue((attr >> 4) & 7) : DEFAULT_COLOUR;
    return (flags << 18) | (foreground << 9) | background;
  }
}

// A VT100 with the VT102's editing functions: bytes in; an image, and now and then a reply, out.

import type { LineSettings } from "../serial/settings.ts";
import { CONTROLS, ESCAPES, SEQUENCES, VT52 } from "./commands.ts";
import type { VtModes, VtStatus } from "./functions.ts";
import { DEFAULT_MODES, Image } from "./image.ts";
import { type Handler, Parser } from "./parser.ts";

export const VT_SIZE = { cols: 80, rows: 24 };

/** For each character set but ASCII, the characters that it shows otherwise. */
type Charset = Map<string, string> | undefined;

function charset(first: string, shown: string): Charset {
  return new Map([...shown].map((char, index) => [String.fromCharCode(first.charCodeAt(0) + index), char]));
}

const CHARSETS: Record<string, Charset> = { 0: charset("_", " ◆▒␉␌␍␊°±␤␋┘┐┌└┼⎺⎻─⎼⎽├┤┴┬│≤≥π≠£·"), A: charset("#", "£") };

const inSet = (text: string, set: Charset): string =>
  set ? Array.from(text, (char) => set.get(char) ?? char).join("") : text;

interface Saved {
  row: number;
  col: number;
  attr: number;
  origin: boolean;
  charsets: Charset[];
  inUse: number;
}

/** A host that asks and never listens gets no more answers than this. */
const MAX_REPLIES = 256;
/** Long enough for a character with its accents. */
const REPEATED = 12;

export class Emulator implements Handler {
  readonly parser = new Parser(this);
  readonly status: VtStatus = { active: false, chars: 0, lfs: 0, crs: 0 };
  image!: Image;
  /** What is waiting to be sent back to the host. */
  replies = "";
  /** What it sends at ENQ, and what it says of its line when asked. */
  answerback = "";
  line: Pick<LineSettings, "baud" | "parity" | "dataBits"> = { baud: 9600, parity: "none", dataBits: 8 };
  /** Those that have not been rung in any window yet. */
  bells = 0;
  isVt52!: boolean;
  hasVt52Graphics!: boolean;
  isReversed!: boolean;
  showsCursor!: boolean;
  /** G0 to G3; which of them is in use; and which is for the next character only. */
  private charsets!: Charset[];
  private inUse!: number;
  private once: number | undefined = undefined;
  /** One for each screen. */
  private saved!: Saved[];
  /** What has just been printed, if nothing else has come since. */
  private printed = "";
  private readonly utf8 = new TextDecoder();

  constructor(
    readonly size = VT_SIZE,
    private readonly setUp: VtModes = DEFAULT_MODES,
  ) {
    this.reset();
  }

  /** The bytes may end anywhere, even inside a character. */
  write(bytes: Uint8Array): void {
    const text = this.utf8.decode(bytes, { stream: true });
    this.status.active ||= bytes.length > 0;
    this.status.chars += bytes.length;
    this.parser.parse(text);
    this.printed = this.printed.slice(-REPEATED);
  }

  /** From 1, as the host sees it. */
  get cursor(): { row: number; col: number } {
    const { row, col, width, home } = this.image;
    return { row: row - home + 1, col: Math.min(col + 1, width) };
  }

  print(text: string): void {
    const { once } = this;
    const [first = ""] = once === undefined ? "" : text;
    const charset = this.isVt52 ? CHARSETS[this.hasVt52Graphics ? "0" : "B"] : this.charsets[this.inUse];
    this.once = undefined;
    const shown = first
      ? inSet(first, this.charsets[once ?? 0]) + inSet(text.slice(first.length), charset)
      : inSet(text, charset);
    this.image.print(shown);
    // An accent may come in a later write than its letter.
    this.printed = shown.length < REPEATED ? this.printed.slice(-REPEATED) + shown : shown;
  }

  /** Beyond a screenful, only where it ends makes a difference. */
  repeat(count: number): void {
    const { cols, rows } = this.image;
    const [last = ""] = /\P{M}\p{M}*$/u.exec(this.printed.slice(-REPEATED)) ?? [];
    this.image.print(last.repeat(Math.min(count, cols * rows + (count % cols))));
  }

  execute(code: number): void {
    if (code === 0x0a) this.status.lfs++;
    if (code === 0x0d) this.status.crs++;
    this.printed = "";
    CONTROLS[code]?.(this);
  }

  escape(name: string): void {
    const slot = "()*+".indexOf(name.charAt(0));
    this.printed = "";
    if (this.isVt52)
      VT52.get(name.charAt(0))?.(
        this,
        [1, 2].map((index) => name.charCodeAt(index) - 0x20),
      );
    else if (slot >= 0) this.charsets[slot] = CHARSETS[name.slice(1)];
    else ESCAPES.get(name)?.(this);
  }

  csi(name: string, parameters: number[]): void {
    SEQUENCES.get(name)?.(this, parameters[0] || 1, parameters);
    this.printed = "";
  }

  useCharset(slot: number, time?: "once"): void {
    if (time) this.once = slot;
    else this.inUse = slot;
  }

  setVt52(isOn: boolean): void {
    [this.isVt52, this.hasVt52Graphics] = [isOn, false];
  }

  reply(text: string): void {
    if (this.replies.length + text.length <= MAX_REPLIES) this.replies += text;
  }

  save(): void {
    const { row, col, attr, modes } = this.image;
    this.saved[Number(this.image.isSecond)] = {
      row,
      col,
      attr,
      origin: modes.origin,
      charsets: [...this.charsets],
      inUse: this.inUse,
    };
  }

  restore(): void {
    const { row, col, attr, origin, charsets, inUse } = this.saved[Number(this.image.isSecond)] as Saved;
    this.image.modes.origin = origin;
    this.image.attr = attr;
    this.image.moveTo(row, col);
    this.charsets = [...charsets];
    this.inUse = inUse;
  }

  reset(): void {
    this.image = new Image(this.size.cols, this.size.rows, { ...this.setUp });
    this.charsets = [];
    this.once = undefined;
    this.setVt52(false);
    this.inUse = 0;
    this.isReversed = false;
    this.showsCursor = true;
    this.saved = [];
    this.save();
    this.saved.push(...this.saved);
  }
}

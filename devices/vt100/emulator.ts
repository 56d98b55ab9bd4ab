// A VT100 with the VT102's editing functions: bytes in; an image, and now and then a reply, out.

import { CONTROLS, ESCAPES, SEQUENCES } from "./commands.ts";
import type { VtModes, VtStatus } from "./functions.ts";
import { DEFAULT_MODES, Image } from "./image.ts";
import { type Handler, Parser } from "./parser.ts";

export const VT_SIZE = { cols: 80, rows: 24 };

/** For each character set but ASCII, the characters that it shows otherwise. */
type Charset = Map<string, string> | undefined;

function charset(first: string, shown: string): Charset {
  return new Map([...shown].map((char, index) => [String.fromCharCode(first.charCodeAt(0) + index), char]));
}

const CHARSETS: Record<string, Charset> = { 0: charset("`", "◆▒␉␌␍␊°±␤␋┘┐┌└┼⎺⎻─⎼⎽├┤┴┬│≤≥π≠£·"), A: charset("#", "£") };

/** A host that asks and never listens gets no more answers than this. */
const MAX_REPLIES = 256;

export class Emulator implements Handler {
  readonly parser = new Parser(this);
  readonly status: VtStatus = { active: false, chars: 0, lfs: 0, crs: 0 };
  image!: Image;
  /** What is waiting to be sent back to the host. */
  replies = "";
  bells = 0;
  isReversed!: boolean;
  showsCursor!: boolean;
  /** G0 and G1, and which of them is in use. */
  private charsets!: Charset[];
  private inUse!: number;
  private saved!: { row: number; col: number; attr: number; origin: boolean; charsets: Charset[]; inUse: number };
  private readonly utf8 = new TextDecoder();

  constructor(
    private readonly size = VT_SIZE,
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
  }

  /** From 1, as the host sees it. */
  get cursor(): { row: number; col: number } {
    const { row, col, cols, home } = this.image;
    return { row: row - home + 1, col: Math.min(col + 1, cols) };
  }

  print(text: string): void {
    const charset = this.charsets[this.inUse];
    this.image.print(charset ? Array.from(text, (char) => charset.get(char) ?? char).join("") : text);
  }

  execute(code: number): void {
    if (code === 0x0a) this.status.lfs++;
    if (code === 0x0d) this.status.crs++;
    CONTROLS[code]?.(this);
  }

  escape(name: string): void {
    const slot = "()".indexOf(name.charAt(0));
    if (slot >= 0) this.charsets[slot] = CHARSETS[name.slice(1)];
    else ESCAPES.get(name)?.(this);
  }

  csi(name: string, parameters: number[]): void {
    SEQUENCES.get(name)?.(this, parameters[0] || 1, parameters);
  }

  useCharset(slot: number): void {
    this.inUse = slot;
  }

  reply(text: string): void {
    if (this.replies.length + text.length <= MAX_REPLIES) this.replies += text;
  }

  save(): void {
    const { row, col, attr, modes } = this.image;
    this.saved = { row, col, attr, origin: modes.origin, charsets: [...this.charsets], inUse: this.inUse };
  }

  restore(): void {
    const { row, col, attr, origin, charsets, inUse } = this.saved;
    this.image.modes.origin = origin;
    this.image.attr = attr;
    this.image.moveTo(row, col);
    this.charsets = [...charsets];
    this.inUse = inUse;
  }

  reset(): void {
    this.image = new Image(this.size.cols, this.size.rows, { ...this.setUp });
    this.charsets = [undefined, undefined];
    this.inUse = 0;
    this.isReversed = false;
    this.showsCursor = true;
    this.save();
  }
}

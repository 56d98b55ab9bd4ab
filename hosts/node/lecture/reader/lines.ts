// From a stream of bytes to lines of clean text. A fast source sends far more lines than anyone can
// see, so they are handed over in batches, and only those that are asked for are decoded.

import { decodeBytes, markedUtf16 } from "../../../../tools/text.ts";

export const MAX_LINE = 64 * 1024;

const [LF, FF, CR] = [0x0a, 0x0c, 0x0d];
const isEnd = (byte: number | undefined): boolean => byte === LF || byte === CR || byte === FF;

/** Colour codes and other escape sequences, then any other control character but the tab. */
const NOISE = /\x1b(?:\[[0-?]*[ -/]*[@-~]|\][^\x07\x1b]*(?:\x07|\x1b\\)?|[ -/]*[0-~])|[^\P{Cc}\t]|\ufeff/gu;
/** A number as an East Asian keyboard types it. */
const FULL_WIDTH = /[＋－]?[０-９][０-９．]*/g;

/** `latin` has a character for each byte. Each line has an encoding of its own. A no-break space that sets no thousands apart is mere padding. */
export function clean(latin: string): string {
  if (!/[^ -~\t]/.test(latin)) return latin;
  return decodeBytes(Buffer.from(latin, "latin1"))
    .replace(NOISE, "")
    .replace(FULL_WIDTH, (chars) => chars.normalize("NFKC"))
    .replace(/(?<!\d)[\u00a0\u202f\u2009]|[\u00a0\u202f\u2009](?!\d{3}(?!\d))/g, " ");
}

/** Serves one stream, from its first byte to its last. */
export class LineSplitter {
  /** Whether the source starts its lines with CR or FF, instead of ending them. */
  isOverwriting = false;
  private partial: Buffer = Buffer.alloc(0);
  private isSkipping = false;
  private isAtStart = true;
  private utf16: InstanceType<typeof TextDecoder> | undefined;

  constructor(
    private readonly onBatch: (batch: Buffer) => void,
    private readonly onSkip: () => void,
  ) {}

  push(chunk: Buffer): void {
    let bytes = chunk;
    if (this.isAtStart) {
      bytes = Buffer.concat([this.partial, chunk]);
      this.partial = bytes.length < 2 ? bytes : Buffer.alloc(0);
      if (bytes.length < 2) return;
      this.isAtStart = false;
      const encoding = markedUtf16(bytes);
      if (encoding) this.utf16 = new TextDecoder(encoding);
    }
    if (this.utf16) bytes = Buffer.from(this.utf16.decode(bytes, { stream: true }));
    for (let start = 0; start < bytes.length; start += MAX_LINE) this.split(bytes.subarray(start, start + MAX_LINE));
  }

  /** The line that has begun and not ended. */
  get unfinished(): string {
    return clean(this.partial.toString("latin1"));
  }

  end(): void {
    this.onBatch(this.partial);
    this.partial = Buffer.alloc(0);
  }

  /** `bytes` is no longer than a line may be, so only the line that it continues can be too long. */
  private split(bytes: Buffer): void {
    const first = bytes.findIndex(isEnd);
    const headLength = first < 0 ? bytes.length : first;
    if (!this.isSkipping && this.partial.length + headLength > MAX_LINE) {
      this.isSkipping = true;
      this.partial = Buffer.alloc(0);
      this.onSkip();
    }
    if (!this.isSkipping) this.partial = Buffer.concat([this.partial, bytes.subarray(0, headLength)]);
    if (first < 0) return;
    const last = bytes.findLastIndex(isEnd);
    this.end();
    this.onBatch(bytes.subarray(first, last));
    this.partial = Buffer.from(bytes.subarray(last + 1));
    this.isSkipping = false;
    this.isOverwriting = bytes[last] !== LF;
  }
}

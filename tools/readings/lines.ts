// From a stream of bytes to lines of clean text. A fast source sends far more lines than anyone can
// see, so they are handed over in batches, and only those that are asked for are decoded.

import { decodeBytes, markedUtf16 } from "../text.ts";

export const MAX_LINE = 64 * 1024;

export const LF = 0x0a;
const [FF, CR] = [0x0c, 0x0d];
export const isEnd = (byte: number | undefined): boolean => byte === LF || byte === CR || byte === FF;

/** Colour codes and other escape sequences, then any other control character but the tab. */
const NOISE = /\x1b(?:\[[0-?]*[ -/]*[@-~]|\][^\x07\x1b]*(?:\x07|\x1b\\)?|[ -/]*[0-~])|[^\P{Cc}\t]|\ufeff/gu;
/** A number as an East Asian keyboard types it. */
const FULL_WIDTH = /[＋－]?[０-９][０-９．]*/g;
/** A no-break space that is not a thousands separator. */
const PADDING = /(?<!\d)[\u00a0\u202f\u2009]|[\u00a0\u202f\u2009](?!\d{3}(?!\d))/g;
const NO_BYTES = new Uint8Array();

/** Always a copy, so the caller may keep it. */
function joined(head: Uint8Array, tail: Uint8Array): Uint8Array {
  const bytes = new Uint8Array(head.length + tail.length);
  bytes.set(head);
  bytes.set(tail, head.length);
  return bytes;
}

/** Decodes one line, and takes out what is not text. Each line may have an encoding of its own. */
export function clean(line: Uint8Array): string {
  const text = decodeBytes(line);
  if (!/[^ -~\t]/.test(text)) return text;
  return text
    .replace(NOISE, "")
    .replace(FULL_WIDTH, (chars) => chars.normalize("NFKC"))
    .replace(PADDING, " ");
}

/** Cuts one stream into batches of whole lines. */
export class LineSplitter {
  /** Whether the source starts its lines with CR or FF, instead of ending them. */
  isOverwriting = false;
  private partial: Uint8Array = NO_BYTES;
  private isSkipping = false;
  private isAtStart = true;
  private utf16: InstanceType<typeof TextDecoder> | undefined;

  constructor(
    private readonly onBatch: (batch: Uint8Array) => void,
    private readonly onSkip: () => void,
  ) {}

  push(chunk: Uint8Array): void {
    let bytes = chunk;
    if (this.isAtStart) {
      bytes = joined(this.partial, chunk);
      this.partial = bytes.length < 2 ? bytes : NO_BYTES;
      if (bytes.length < 2) return;
      this.isAtStart = false;
      const encoding = markedUtf16(bytes);
      if (encoding) this.utf16 = new TextDecoder(encoding);
    }
    if (this.utf16) bytes = new TextEncoder().encode(this.utf16.decode(bytes, { stream: true }));
    for (let start = 0; start < bytes.length; start += MAX_LINE) this.split(bytes.subarray(start, start + MAX_LINE));
  }

  /** The line that has begun and not ended. */
  get unfinished(): string {
    return clean(this.partial);
  }

  end(): void {
    this.onBatch(this.partial);
    this.partial = NO_BYTES;
  }

  /** `bytes` is no longer than a line may be, so only the line that it continues can be too long. */
  private split(bytes: Uint8Array): void {
    const first = bytes.findIndex(isEnd);
    const headLength = first < 0 ? bytes.length : first;
    if (!this.isSkipping && this.partial.length + headLength > MAX_LINE) {
      this.isSkipping = true;
      this.partial = NO_BYTES;
      this.onSkip();
    }
    if (!this.isSkipping) this.partial = joined(this.partial, bytes.subarray(0, headLength));
    if (first < 0) return;
    const last = bytes.findLastIndex(isEnd);
    this.end();
    // These are copies, because the source may fill its buffer again while we still hold them.
    this.onBatch(new Uint8Array(bytes.subarray(first, last)));
    this.partial = new Uint8Array(bytes.subarray(last + 1));
    this.isSkipping = false;
    this.isOverwriting = bytes[last] !== LF;
  }
}

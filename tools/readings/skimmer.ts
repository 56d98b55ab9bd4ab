// A fast source sends far more lines than can be read with care. But a line that differs from a known one only in its
// digits has nothing to teach: of a run of those, only the extremes and the last ones need to be read.

import { isEnd, LF } from "./lines.ts";

const [PLUS, MINUS, ZERO, NINE, SMALL_E] = [0x2b, 0x2d, 0x30, 0x39, 0x65];
/** From here up, a number with an exponent may be an instrument's code for an overload. */
export const HUGE = 9e9;
/** After so many careful readings in one batch, a source whose lines are all different is cut short, if that is allowed. */
const PATIENCE = 100;
const MAX_FORMS = 256;
const MAX_NUMBERS = 64;

const byteAt = (batch: Uint8Array, at: number): number => (at < batch.length ? (batch[at] as number) : LF);
const isDigit = (byte: number): boolean => byte >= ZERO && byte <= NINE;
const mix = (hash: number, value: number): number => (Math.imul(hash ^ value, 0x01000193) + 1) & 0x3fffffff;

/** A line that has been passed over, and the value for which it is kept. `nth` gives the order. */
class Kept {
  value = Number.NaN;
  nth = -1;
  batch: Uint8Array | undefined;
  start = 0;
  end = 0;
}

/** All the lines that are alike but for their digits: the last, and for each number in them its least and its greatest. */
interface Form {
  last: Kept;
  lows: Kept[];
  highs: Kept[];
}

export class Skimmer {
  private readonly forms = new Map<number, Form>();
  /** The parts of the present run, oldest first, each with the number of its first line. */
  private stretches: { nth: number; bytes: Uint8Array }[] = [];
  private nth = 0;
  /** Whether the last line that was read was ordinary. */
  private isCalm = false;
  private point = 0x2e;
  private readonly others = newForm(0);

  // What `scan` has found. The hash is of all but the numbers.
  private batch: Uint8Array = new Uint8Array();
  private start = 0;
  private end = 0;
  private hash = 0;
  private count = 0;
  private readonly numbers = new Float64Array(MAX_NUMBERS);

  /** `read` says whether a line was ordinary data. A run ends with `keep` lines that are all read. */
  constructor(
    private readonly read: (line: Uint8Array) => boolean,
    private readonly keep: number,
    /** Which lines of no known form may be passed over too, when there are very many. */
    private readonly spares: "none" | "those with numbers" | "all",
  ) {}

  /** What was ordinary may no longer be. */
  forget(): void {
    this.forms.clear();
  }

  set decimalMark(mark: string) {
    if (mark.charCodeAt(0) !== this.point) this.forget();
    this.point = mark.charCodeAt(0);
  }

  push(batch: Uint8Array): void {
    let stretch = { start: 0, nth: this.nth };
    let careful = 0;
    this.batch = batch;
    for (this.start = 0; this.start < batch.length; this.start = this.end + 1) {
      this.scan();
      const { start, end, hash, count } = this;
      if (end === start) continue;
      const { spares, isCalm, point } = this;
      const isSpared = careful > PATIENCE && (spares === "all" || (spares !== "none" && isCalm && count > 0));
      const form = (isCalm && this.forms.get(hash)) || (isSpared && this.others);
      if (form) {
        this.note(form);
        continue;
      }
      this.hold(batch.subarray(stretch.start, start), stretch.nth);
      this.flush();
      this.isCalm = this.read(batch.subarray(start, end));
      careful++;
      const isPattern = this.isCalm && point === this.point && count <= MAX_NUMBERS;
      if (isPattern && this.forms.size < MAX_FORMS) this.forms.set(hash, newForm(count));
      stretch = { start: end, nth: this.nth };
    }
    this.hold(batch.subarray(stretch.start), stretch.nth);
  }

  /** Reads what must be read of the present run. */
  flush(): void {
    if (this.stretches.length === 0) return;
    const tail = lastLines(
      this.stretches.splice(0).map(({ bytes }) => bytes),
      this.keep,
    );
    const early = new Map<number, Uint8Array>();
    for (const kept of [...this.forms.values()].flatMap(({ last, lows, highs }) => [last, ...lows, ...highs])) {
      if (kept.batch && kept.nth < this.nth - tail.length)
        early.set(kept.nth, kept.batch.subarray(kept.start, kept.end));
      [kept.value, kept.batch] = [Number.NaN, undefined];
    }
    for (const [, line] of [...early].sort(([a], [b]) => a - b)) this.read(line);
    for (const line of tail) this.isCalm = this.read(line);
  }

  private scan(): void {
    const { batch, numbers, point } = this;
    let at = this.start;
    let hash = 0;
    let count = 0;
    let isInName = false;
    for (let byte = byteAt(batch, at); !isEnd(byte); ) {
      if (isInName || !isDigit(byte)) {
        isInName = byte > 0x40 || isDigit(byte);
        hash = mix(hash, byte);
        byte = byteAt(batch, ++at);
        continue;
      }
      let digits = 0;
      let scale = 0;
      for (; isDigit(byte) || (byte === point && scale === 0); byte = byteAt(batch, ++at)) {
        if (byte !== point) digits = 10 * digits + byte - ZERO;
        scale = byte === point ? 1 : 10 * scale;
      }
      let value = digits / (scale || 1);
      if ((byte | 0x20) === SMALL_E) {
        const { power, length } = exponentAt(batch, at);
        value *= 10 ** power;
        at += length;
        byte = byteAt(batch, at);
        hash = mix(hash, length > 0 ? 0x102 + Number(value >= HUGE) : 0);
      }
      numbers[count++] = value;
      hash = mix(hash, scale ? 0x101 : 0x100);
    }
    this.end = at;
    this.hash = hash;
    this.count = count;
  }

  private note({ last, lows, highs }: Form): void {
    for (let place = 0; place < lows.length; place++) {
      const value = this.numbers[place] as number;
      const low = lows[place] as Kept;
      const high = highs[place] as Kept;
      if (!(value >= low.value)) this.keepAs(low, value);
      if (!(value <= high.value)) this.keepAs(high, value);
    }
    this.keepAs(last, 0);
    this.nth++;
  }

  private keepAs(kept: Kept, value: number): void {
    kept.value = value;
    kept.nth = this.nth;
    kept.batch = this.batch;
    kept.start = this.start;
    kept.end = this.end;
  }

  private hold(bytes: Uint8Array, nth: number): void {
    if (nth === this.nth) return;
    this.stretches.push({ nth, bytes });
    while ((this.stretches[1]?.nth ?? Infinity) <= this.nth - this.keep) this.stretches.shift();
  }
}

/** Reads an exponent such as `e-12`, of up to three digits. `at` is the place of its `e`. With no digit, the length is 0. */
function exponentAt(batch: Uint8Array, at: number): { power: number; length: number } {
  const sign = byteAt(batch, at + 1);
  const first = at + (sign === PLUS || sign === MINUS ? 2 : 1);
  let end = first;
  let power = 0;
  while (end < first + 3 && isDigit(byteAt(batch, end))) power = 10 * power + byteAt(batch, end++) - ZERO;
  return { power: sign === MINUS ? -power : power, length: end > first ? end - at : 0 };
}

function newForm(count: number): Form {
  const some = (): Kept[] => Array.from({ length: count }, () => new Kept());
  return { last: new Kept(), lows: some(), highs: some() };
}

function lastLines(stretches: Uint8Array[], count: number): Uint8Array[] {
  const lines: Uint8Array[] = [];
  for (const bytes of stretches.toReversed()) {
    for (let end = bytes.length, start = end; end > 0 && lines.length < count; end = --start) {
      while (start > 0 && !isEnd(bytes[start - 1])) start--;
      if (end > start) lines.push(bytes.subarray(start, end));
    }
  }
  return lines.reverse();
}

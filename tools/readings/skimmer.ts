// A fast source sends more lines than can be parsed in full. So lines are grouped by template: the line without its
// numbers. In a run of lines with known templates, only the newest and those with a minimum or a maximum are parsed.

import { isEnd, LF } from "./lines.ts";

const [PLUS, MINUS, ZERO, NINE, SMALL_E] = [0x2b, 0x2d, 0x30, 0x39, 0x65];
/** From here up, a number with an exponent may be an instrument's code for an overload. */
export const HUGE = 9e9;
/** After this many lines of one batch have been parsed in full, the `droppable` lines are skimmed too. */
const MAX_FULL_READS = 100;
const MAX_TEMPLATES = 256;
const MAX_NUMBERS = 64;

const byteAt = (batch: Uint8Array, at: number): number => (at < batch.length ? (batch[at] as number) : LF);
const isDigit = (byte: number): boolean => byte >= ZERO && byte <= NINE;
const mix = (hash: number, value: number): number => (Math.imul(hash ^ value, 0x01000193) + 1) & 0x3fffffff;

/** A skipped line that holds a minimum or a maximum, with that value. `nth` is the line's number. */
class Kept {
  value = Number.NaN;
  nth = -1;
  batch: Uint8Array | undefined;
  start = 0;
  end = 0;
}

/** What is kept of the lines with one template: the last line, and for each number the lines with its minimum and maximum. */
interface Template {
  last: Kept;
  lows: Kept[];
  highs: Kept[];
}

export class Skimmer {
  private readonly templates = new Map<number, Template>();
  /** The parts of the present run, oldest first, each with the number of its first line. */
  private stretches: { nth: number; bytes: Uint8Array }[] = [];
  private nth = 0;
  /** Whether the last line that was read was ordinary. */
  private wasOrdinary = false;
  private point = 0x2e;
  private readonly others = newTemplate(0);

  // What `scan` has found. The hash covers all but the numbers, so it identifies the template.
  private batch: Uint8Array = new Uint8Array();
  private start = 0;
  private end = 0;
  private hash = 0;
  private count = 0;
  private readonly numbers = new Float64Array(MAX_NUMBERS);

  /** `read` parses a line, and returns whether it was ordinary data. The last `keep` lines of a run are all parsed. */
  constructor(
    private readonly read: (line: Uint8Array) => boolean,
    private readonly keep: number,
    /** Which lines with an unknown template may be skipped too, when there are very many. */
    private readonly droppable: "none" | "those with numbers" | "all",
  ) {}

  /** Forgets the templates. After a change of format, their lines may no longer be ordinary data. */
  forget(): void {
    this.templates.clear();
  }

  set decimalMark(mark: string) {
    if (mark.charCodeAt(0) !== this.point) this.forget();
    this.point = mark.charCodeAt(0);
  }

  push(batch: Uint8Array): void {
    let stretch = { start: 0, nth: this.nth };
    let fullReads = 0;
    this.batch = batch;
    for (this.start = 0; this.start < batch.length; this.start = this.end + 1) {
      this.scan();
      const { start, end, hash, count } = this;
      if (end === start) continue;
      const { droppable, wasOrdinary, point } = this;
      const isDroppable =
        fullReads > MAX_FULL_READS && (droppable === "all" || (droppable !== "none" && wasOrdinary && count > 0));
      const template = (wasOrdinary && this.templates.get(hash)) || (isDroppable && this.others);
      if (template) {
        this.note(template);
        continue;
      }
      this.hold(batch.subarray(stretch.start, start), stretch.nth);
      this.flush();
      this.wasOrdinary = this.read(batch.subarray(start, end));
      fullReads++;
      const isTemplate = this.wasOrdinary && point === this.point && count <= MAX_NUMBERS;
      if (isTemplate && this.templates.size < MAX_TEMPLATES) this.templates.set(hash, newTemplate(count));
      stretch = { start: end, nth: this.nth };
    }
    this.hold(batch.subarray(stretch.start), stretch.nth);
  }

  /** Ends the present run: parses the lines that were kept, and then the newest lines. */
  flush(): void {
    if (this.stretches.length === 0) return;
    const tail = lastLines(
      this.stretches.splice(0).map(({ bytes }) => bytes),
      this.keep,
    );
    const early = new Map<number, Uint8Array>();
    for (const kept of [...this.templates.values()].flatMap(({ last, lows, highs }) => [last, ...lows, ...highs])) {
      if (kept.batch && kept.nth < this.nth - tail.length)
        early.set(kept.nth, kept.batch.subarray(kept.start, kept.end));
      [kept.value, kept.batch] = [Number.NaN, undefined];
    }
    for (const [, line] of [...early].sort(([a], [b]) => a - b)) this.read(line);
    for (const line of tail) this.wasOrdinary = this.read(line);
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

  private note({ last, lows, highs }: Template): void {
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

function newTemplate(count: number): Template {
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

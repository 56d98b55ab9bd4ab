// A fast source sends far more lines than can be read with care. But a line that differs from a known one only in its
// digits has nothing to teach: of a run of those, only the extremes and the last ones need to be read.

const [LF, FF, CR, POINT, ZERO, NINE] = [0x0a, 0x0c, 0x0d, 0x2e, 0x30, 0x39];
const MAX_FORMS = 256;
const MAX_NUMBERS = 64;

const isEnd = (byte: number): boolean => byte === LF || byte === CR || byte === FF;
const isDigit = (byte: number): boolean => byte >= ZERO && byte <= NINE;
const mix = (hash: number, value: number): number => (Math.imul(hash ^ value, 0x01000193) + 1) & 0x3fffffff;

/** A line that has been passed over, and the value for which it is kept. `nth` gives the order. */
class Kept {
  value = Number.NaN;
  nth = -1;
  batch = "";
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
  private stretches: { nth: number; bytes: string }[] = [];
  private nth = 0;
  /** Whether the last line that was read was ordinary. */
  private isCalm = false;

  // What `scan` has found. The hash is of all but the numbers.
  private batch = "";
  private start = 0;
  private end = 0;
  private hash = 0;
  private count = 0;
  private readonly numbers = new Float64Array(MAX_NUMBERS);

  /** `read` says whether a line was ordinary data. A run ends with `keep` lines that are all read. */
  constructor(
    private readonly read: (line: string) => boolean,
    private readonly keep: number,
  ) {}

  /** What was ordinary may no longer be. */
  forget(): void {
    this.forms.clear();
  }

  /** Each character is a byte. */
  push(batch: string): void {
    let stretch = { start: 0, nth: this.nth };
    this.batch = batch;
    for (this.start = 0; this.start < batch.length; this.start = this.end + 1) {
      this.scan();
      const { start, end, hash, count } = this;
      if (end === start) continue;
      const form = this.isCalm ? this.forms.get(hash) : undefined;
      if (form) {
        this.note(form);
        continue;
      }
      this.hold(batch.slice(stretch.start, start), stretch.nth);
      this.flush();
      this.isCalm = this.read(batch.slice(start, end));
      if (this.isCalm && count <= MAX_NUMBERS && this.forms.size < MAX_FORMS) this.forms.set(hash, newForm(count));
      stretch = { start: end, nth: this.nth };
    }
    this.hold(batch.slice(stretch.start), stretch.nth);
  }

  /** Reads what must be read of the present run. */
  flush(): void {
    if (this.stretches.length === 0) return;
    const tail = lastLines(
      this.stretches.splice(0).map(({ bytes }) => bytes),
      this.keep,
    );
    const early = new Map<number, string>();
    for (const kept of [...this.forms.values()].flatMap(({ last, lows, highs }) => [last, ...lows, ...highs])) {
      if (kept.batch && kept.nth < this.nth - tail.length) early.set(kept.nth, kept.batch.slice(kept.start, kept.end));
      [kept.value, kept.batch] = [Number.NaN, ""];
    }
    for (const [, line] of [...early].sort(([a], [b]) => a - b)) this.read(line);
    for (const line of tail) this.isCalm = this.read(line);
  }

  private scan(): void {
    const { batch, numbers } = this;
    let at = this.start;
    let hash = 0;
    let count = 0;
    let isInName = false;
    for (let byte = batch.charCodeAt(at); !isEnd(byte); ) {
      if (isInName || !isDigit(byte)) {
        isInName = byte > 0x40 || isDigit(byte);
        hash = mix(hash, byte);
        byte = ++at < batch.length ? batch.charCodeAt(at) : LF;
        continue;
      }
      let digits = 0;
      let scale = 0;
      for (; isDigit(byte) || (byte === POINT && scale === 0); byte = ++at < batch.length ? batch.charCodeAt(at) : LF) {
        if (byte !== POINT) digits = 10 * digits + byte - ZERO;
        scale = byte === POINT ? 1 : 10 * scale;
      }
      numbers[count++] = digits / (scale || 1);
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
      if (!(value >= low.value)) this.point(low, value);
      if (!(value <= high.value)) this.point(high, value);
    }
    this.point(last, 0);
    this.nth++;
  }

  private point(kept: Kept, value: number): void {
    kept.value = value;
    kept.nth = this.nth;
    kept.batch = this.batch;
    kept.start = this.start;
    kept.end = this.end;
  }

  private hold(bytes: string, nth: number): void {
    if (nth === this.nth) return;
    this.stretches.push({ nth, bytes });
    while ((this.stretches[1]?.nth ?? Infinity) <= this.nth - this.keep) this.stretches.shift();
  }
}

function newForm(count: number): Form {
  const some = (): Kept[] => Array.from({ length: count }, () => new Kept());
  return { last: new Kept(), lows: some(), highs: some() };
}

function lastLines(stretches: string[], count: number): string[] {
  const lines: string[] = [];
  for (const bytes of stretches.toReversed()) {
    for (let end = bytes.length, start = end; end > 0 && lines.length < count; end = --start) {
      while (start > 0 && !isEnd(bytes.charCodeAt(start - 1))) start--;
      if (end > start) lines.push(bytes.slice(start, end));
    }
  }
  return lines.reverse();
}

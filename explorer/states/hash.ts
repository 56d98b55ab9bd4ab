// A hash of a long list of numbers. It is made of two 32-bit hashes, of which 53 bits are kept, to fit in a number.

const DOUBLE = new Float64Array(1);
const HALVES = new Int32Array(DOUBLE.buffer);

export class Hash {
  private high = 0x243f6a88;
  private low = 0x13198a2e;

  /** Takes in a whole number of 32 bits. */
  int(value: number): void {
    const high = Math.imul(this.high ^ value, 0x9e3779b1);
    const low = Math.imul(this.low + value + high, 0x85ebca6b);
    this.high = high ^ (high >>> 15);
    this.low = low ^ (low >>> 13);
  }

  flags(first: boolean, second: boolean, third = false): void {
    this.int(4 * Number(first) + 2 * Number(second) + Number(third));
  }

  number(value: number): void {
    DOUBLE[0] = value;
    this.int(HALVES[0] as number);
    this.int(HALVES[1] as number);
  }

  /** A character has 16 bits, so two go in at once. */
  text(value: string): void {
    const { length } = value;
    this.int(length);
    for (let index = 1; index < length; index += 2)
      this.int((value.charCodeAt(index - 1) << 16) | value.charCodeAt(index));
    if (length % 2 === 1) this.int(value.charCodeAt(length - 1));
  }

  get value(): number {
    return (this.high >>> 11) * 2 ** 32 + (this.low >>> 0);
  }
}

// Lists of 32-bit numbers, for graphs with millions of states, and the limit on the memory that they take.

/** Two searches may be in memory at once, and looking for cycles takes a third as much again. That stays under 1 GB. */
const MAX_BYTES = 280 * 2 ** 20;
const PAGE_BITS = 12;
const PAGE_SIZE = 1 << PAGE_BITS;

/** The memory that the graphs of one search share. */
export class Room {
  constructor(public bytesLeft = MAX_BYTES) {}
}

/** It grows a page at a time, so it is never copied. */
export class Column {
  length = 0;
  private readonly pages: Int32Array[] = [];

  get(index: number): number {
    return (this.pages[index >> PAGE_BITS] as Int32Array)[index & (PAGE_SIZE - 1)] as number;
  }

  set(index: number, value: number): void {
    (this.pages[index >> PAGE_BITS] as Int32Array)[index & (PAGE_SIZE - 1)] = value;
  }

  push(value: number): void {
    if (this.length === this.pages.length * PAGE_SIZE) this.pages.push(new Int32Array(PAGE_SIZE));
    this.set(this.length++, value);
  }
}

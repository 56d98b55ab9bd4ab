/** A circular buffer of fixed size: items go in at the head and come out at the tail. */
export class Ring<Item = number> {
  /** How many items have gone in and come out, ever. A slot's index is one of these modulo the size. */
  head = 0;
  tail = 0;
  private readonly slots: Item[] = [];

  constructor(readonly size: number) {
    if (!Number.isInteger(size) || size < 1) throw new RangeError(`a ring cannot hold ${size} items`);
  }

  get length(): number {
    return this.head - this.tail;
  }

  get room(): number {
    return this.size - this.length;
  }

  push(item: Item): void {
    if (this.room === 0) throw new RangeError("push onto a full ring");
    this.slots[this.head++ % this.size] = item;
  }

  /** Removes the oldest item. */
  shift(): Item {
    const item = this.peek();
    this.tail++;
    return item;
  }

  /** Takes back the newest item. */
  pop(): Item {
    const item = this.peek(this.length - 1);
    this.head--;
    return item;
  }

  /** The item that is `offset` places behind the oldest. */
  peek(offset = 0): Item {
    if (offset < 0 || offset >= this.length) throw new RangeError("take from an empty ring");
    return this.slots[(this.tail + offset) % this.size] as Item;
  }

  /** The items, oldest first. */
  toArray(): Item[] {
    const items: Item[] = [];
    for (let offset = 0; offset < this.length; offset++) items.push(this.peek(offset));
    return items;
  }
}

// The queues in which processes wait. A process is in at most one, so it carries the links itself,
// and joining or leaving costs the same however long the queue is.

import type { Process } from "./process.ts";

/** First in, first out. */
export class Queue {
  first: Process | undefined = undefined;
  last: Process | undefined = undefined;
  length = 0;

  constructor(readonly key = 0) {}

  add(process: Process): void {
    process.queue = this;
    process.previous = this.last;
    if (this.last) this.last.next = process;
    else this.first = process;
    this.last = process;
    this.length++;
  }

  remove(process: Process): void {
    if (process.previous) process.previous.next = process.next;
    else this.first = process.next;
    if (process.next) process.next.previous = process.previous;
    else this.last = process.previous;
    process.queue = process.previous = process.next = undefined;
    this.length--;
  }

  *[Symbol.iterator](): Iterator<Process> {
    for (let process = this.first; process; process = process.next) yield process;
  }
}

/** One queue for each key in use, so that the highest key is always at hand. */
export class KeyedQueue {
  /** In rising order of key; none is empty. */
  private readonly levels: Queue[] = [];

  get top(): Queue | undefined {
    return this.levels.at(-1);
  }

  add(process: Process, key: number): void {
    const index = this.search(key);
    let level = this.levels[index];
    if (level?.key !== key) {
      level = new Queue(key);
      if (index === this.levels.length) this.levels.push(level);
      else this.levels.splice(index, 0, level);
    }
    level.add(process);
  }

  remove(process: Process): void {
    const level = process.queue;
    level?.remove(process);
    if (!level || level.first) return;
    if (level === this.top) this.levels.pop();
    else this.levels.splice(this.search(level.key), 1);
  }

  /** The queues, highest key first. */
  queues(): Queue[] {
    return this.levels.toReversed();
  }

  /** The index at which `key` is, or belongs. */
  private search(key: number): number {
    let low = 0;
    let high = this.levels.length;
    while (low < high) {
      const middle = (low + high) >> 1;
      if ((this.levels[middle] as Queue).key < key) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}

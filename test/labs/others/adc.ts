// The handler copies the samples out and gives each buffer straight back. When there is no room, the oldest go.

import * as x from "xinuwin";

export const [START, STOP, LOST] = [4, 5, 6];

const [COUNT, ROOM, KEPT] = [4, 16, 128];

export function* openAdc(port: number, irq: number): x.Call<number> {
  const memory = new Uint8Array(COUNT * (8 + 2 * ROOM));
  const base = yield* x.mapdma(memory);
  const bufferAt = (nth: number): number => 8 * COUNT + 2 * ROOM * nth;
  const three = (value: number): number[] => [0, 8, 16].map((shift) => (value >> shift) & 255);
  for (let nth = 0; nth < COUNT; nth++) memory.set([...three(base + bufferAt(nth)), 0x80, ROOM], 8 * nth);
  for (const [index, byte] of [...three(base), COUNT].entries()) yield* x.outb(port + 2 + index, byte);

  const kept: number[] = [];
  const ready = yield* x.screate(0);
  let [next, lost] = [0, 0];

  function* drain(): x.Call {
    const before = kept.length;
    for (; !(Number(memory[8 * next + 3]) & 0x80); next = (next + 1) % COUNT) {
      kept.push(...new Uint16Array(memory.buffer, bufferAt(next), memory[8 * next + 5]));
      memory[8 * next + 3] = 0x80;
    }
    lost += kept.splice(0, kept.length - KEPT).length + (yield* x.inw(port + 7));
    if (kept.length > before) yield* x.signaln(ready, kept.length - before);
  }

  const dev = yield* x.install({
    name: "copier",
    *irq() {
      yield* x.outb(port + 1, 1);
      yield* drain();
      yield* x.outb(0x20, 0x20);
      if (irq > 7) yield* x.outb(0xa0, 0x20);
    },
    *getc() {
      yield* x.wait(ready);
      return Number(kept.shift());
    },
    *control(_, func, period) {
      const isPeriod = typeof period === "number" && period >= 100 && period === (period & 0xffff);
      if (func === LOST) return lost;
      if (func !== STOP && !(func === START && isPeriod)) return x.SYSERR;
      yield* x.outb(port, 0);
      if (func === START) yield* x.outw(port + 6, Number(period));
      if (func === START) yield* x.outb(port, 3);
      else yield* drain();
      return x.OK;
    },
  });
  yield* x.setvector(irq, dev);
  const mask = irq > 7 ? 0xa1 : 0x21;
  yield* x.outb(mask, (yield* x.inb(mask)) & ~(1 << (irq & 7)));
  return dev;
}

export function* meter(adc: number, big: number, count: number): x.Call {
  const samples: number[] = [];
  while (samples.length < 16 * count) {
    if (samples.push(yield* x.getc(adc)) % 16 !== 0) continue;
    const mean = samples.slice(-16).reduce((sum, sample) => sum + sample) >> 4;
    yield* x.write(big, new TextEncoder().encode(`\f${mean}`));
  }
}

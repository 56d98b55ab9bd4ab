// As Pintos does it: the handler goes by LSR and fills the FIFO, and the transmitter's cause is on only while it is needed.

import * as x from "xinuwin";

export const UNREAD = 5;

export function* openUart(port: number, irq: number): x.Call<number> {
  const [input, output]: [number[], number[]] = [[], []];
  const [bytes, places] = [yield* x.screate(0), yield* x.screate(64)];
  let isStopped = false;

  function* pace(): x.Call {
    isStopped = input.length >= 32 || (isStopped && input.length > 16);
    yield* x.outb(port + 4, isStopped ? 0x09 : 0x0b);
  }

  function* serve(): x.Call {
    let [come, gone] = [0, 0];
    while (((yield* x.inb(port + 2)) & 1) === 0) {
      for (; (yield* x.inb(port + 5)) & 0x01; come++) input.push(yield* x.inb(port));
      const batch = (yield* x.inb(port + 5)) & 0x20 ? output.splice(0, 16) : [];
      for (const byte of batch) yield* x.outb(port, byte);
      gone += batch.length;
      if (output.length === 0) yield* x.outb(port + 1, 0x05);
    }
    yield* pace();
    if (irq > 7) yield* x.outb(0xa0, 0x60 + irq - 8);
    yield* x.outb(0x20, 0x60 + (irq > 7 ? 2 : irq));
    if (come > 0) yield* x.signaln(bytes, come);
    if (gone > 0) yield* x.signaln(places, gone);
  }

  const dev = yield* x.install({
    name: "line",
    irq: serve,
    control: (_, func) => (func === UNREAD ? input.length : x.SYSERR),
    *getc() {
      yield* x.wait(bytes);
      const byte = Number(input.shift());
      yield* pace();
      return byte;
    },
    *putc(_, ch) {
      yield* x.wait(places);
      output.push(ch);
      return yield* x.outb(port + 1, 0x07);
    },
  });
  const ps = yield* x.disable();
  const [offsets, values] = [
    [3, 0, 1, 3, 2, 1],
    [0x80, 1, 0, 0x03, 0x47, 0x05],
  ];
  for (const [index, offset] of offsets.entries()) yield* x.outb(port + offset, Number(values[index]));
  yield* pace();
  yield* x.setvector(irq, dev);
  const mask = irq > 7 ? 0xa1 : 0x21;
  yield* x.outb(mask, (yield* x.inb(mask)) & ~(1 << (irq & 7)));
  yield* x.restore(ps);
  return dev;
}

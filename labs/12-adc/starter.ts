import {
  BBL,
  type Call,
  CONSOLE,
  control,
  type Driver,
  fail,
  getc,
  inb,
  install,
  mapdma,
  open,
  outb,
  outw,
  plug,
  write,
} from "xinuwin";
import { ADC } from "./card.ts";

/** `control(dev, START, period)`, `control(dev, STOP)` and `control(dev, LOST)` */
export const [START, STOP, LOST] = [1, 2, 3];

// The card's registers, as offsets from its first port, and their bits. Name the others that you need.
const [CONTROL, STATUS, RING, LENGTH, PERIOD] = [0, 1, 2, 5, 6];
const RUN = 0x01;
const DONE = 0x01;

// A descriptor's bytes.
const DESCRIPTOR_SIZE = 8;
const [FLAGS, ROOM] = [3, 4];
const OWN = 0x80;

interface Adc {
  port: number;
  irq: number;
  descriptors: Uint8Array;
  buffers: Uint8Array;
  // Add what else you need.
}

const bytesOf = (address: number): number[] => [address & 0xff, (address >> 8) & 0xff, address >> 16];

// This ring has one descriptor, with room for one sample, and it is polled.
const driver: Driver<Adc> = {
  name: "sampler",

  *init({ state: adc }): Call {
    adc.descriptors.set(bytesOf(yield* mapdma(adc.buffers)));
    adc.descriptors[ROOM] = 1;
    const ring = bytesOf(yield* mapdma(adc.descriptors));
    for (const [index, byte] of ring.entries()) yield* outb(adc.port + RING + index, byte);
    yield* outb(adc.port + LENGTH, 1);
  },

  *getc({ state: adc }): Call<number> {
    adc.descriptors[FLAGS] = OWN;
    while (!((yield* inb(adc.port + STATUS)) & DONE));
    yield* outb(adc.port + STATUS, DONE);
    return new DataView(adc.buffers.buffer).getUint16(0, true);
  },

  *control({ state: adc }, func, period): Call<number> {
    if (func !== START) return yield* fail("that function is still to be written");
    yield* outw(adc.port + PERIOD, Number(period));
    return yield* outb(adc.port + CONTROL, RUN);
  },
};

/** Sets up the card at `port`, whose line is `irq`, and returns its driver's device. */
export function openAdc(port: number, irq: number): Call<number> {
  return install(driver, { port, irq, descriptors: new Uint8Array(DESCRIPTOR_SIZE), buffers: new Uint8Array(2) });
}

/** Shows `count` readings of the device `adc` on the BBL device `big`. */
export function* meter(adc: number, big: number, count: number): Call {
  for (let shown = 0; shown < count; shown++) yield* write(big, `\f${yield* getc(adc)}`);
}

export default function* main(): Call {
  yield* plug(ADC, { port: 0x300, irq: 5, step: 12 });
  const adc = yield* openAdc(0x300, 5);
  yield* control(adc, START, 4000);
  yield* meter(adc, yield* open(BBL, CONSOLE), 100);
  yield* control(adc, STOP);
}

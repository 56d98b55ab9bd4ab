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
  inw,
  mapdma,
  open,
  outb,
  outw,
  plug,
  SYSERR,
  screate,
  setvector,
  signaln,
  wait,
  write,
} from "xinuwin";
import { ADC } from "./card.ts";

/** `control(dev, START, period)`, `control(dev, STOP)` and `control(dev, LOST)` */
export const [START, STOP, LOST] = [1, 2, 3];

// The card's registers, as offsets from its first port, and their bits.
const [CONTROL, STATUS, RING, LENGTH, PERIOD, MISSED] = [0, 1, 2, 5, 6, 7];
const [RUN, INTERRUPTS] = [0x01, 0x02];
const DONE = 0x01;

// A descriptor's bytes.
const DESCRIPTOR_SIZE = 8;
const [FLAGS, FILLED] = [3, 5];
const OWN = 0x80;

const [MASTER, SLAVE, EOI] = [0x20, 0xa0, 0x20];
const [DESCRIPTORS, BATCH] = [8, 8];
const PER_READING = 16;

interface Adc {
  port: number;
  irq: number;
  descriptors: Uint8Array;
  buffers: Uint8Array;
  /** How many descriptors have come back, and how many of those have been read to the end. */
  returned: number;
  emptied: number;
  /** How many samples have been read from the next. */
  offset: number;
  /** Counts the samples that are still to be read. */
  samples: number;
  lost: number;
}

const bytesOf = (address: number): number[] => [address & 0xff, (address >> 8) & 0xff, address >> 16];

const descriptorOf = ({ descriptors }: Adc, nth: number): Uint8Array =>
  descriptors.subarray(DESCRIPTOR_SIZE * (nth % DESCRIPTORS));

function* collect(adc: Adc): Call {
  while (adc.returned - adc.emptied < DESCRIPTORS && descriptorOf(adc, adc.returned)[FLAGS] !== OWN)
    yield* signaln(adc.samples, descriptorOf(adc, adc.returned++)[FILLED] as number);
}

// Samples stay in the card's buffers until they are read.
const driver: Driver<Adc> = {
  name: "sampler",

  *init({ dev, state: adc }): Call {
    adc.samples = yield* screate(0, "samples");
    const buffers = yield* mapdma(adc.buffers);
    for (let nth = 0; nth < DESCRIPTORS; nth++)
      descriptorOf(adc, nth).set([...bytesOf(buffers + 2 * BATCH * nth), OWN, BATCH]);
    const ring = bytesOf(yield* mapdma(adc.descriptors));
    for (const [index, byte] of ring.entries()) yield* outb(adc.port + RING + index, byte);
    yield* outb(adc.port + LENGTH, DESCRIPTORS);
    yield* setvector(adc.irq, dev);
    const mask = (adc.irq < 8 ? MASTER : SLAVE) + 1;
    yield* outb(mask, (yield* inb(mask)) & ~(1 << (adc.irq % 8)));
  },

  *getc({ state: adc }): Call<number> {
    yield* wait(adc.samples);
    const descriptor = descriptorOf(adc, adc.emptied);
    const at = 2 * (BATCH * (adc.emptied % DESCRIPTORS) + adc.offset++);
    const sample = new DataView(adc.buffers.buffer).getUint16(at, true);
    if (adc.offset === descriptor[FILLED]) {
      adc.offset = 0;
      adc.emptied++;
      descriptor[FLAGS] = OWN;
    }
    return sample;
  },

  *control({ state: adc }, func, given): Call<number> {
    const period = Number(given);
    if (func === LOST) {
      adc.lost += yield* inw(adc.port + MISSED);
      return adc.lost;
    }
    if (func === STOP) return yield* outb(adc.port + CONTROL, INTERRUPTS);
    if (func !== START) return yield* fail("there is no such function");
    if (!Number.isInteger(period) || period < 100 || period > 0xffff) return yield* fail("there is no such period");
    yield* outb(adc.port + CONTROL, INTERRUPTS);
    yield* outw(adc.port + PERIOD, period);
    return yield* outb(adc.port + CONTROL, RUN | INTERRUPTS);
  },

  *irq({ state: adc }): Call {
    // First, so that a descriptor that comes back from now on raises the line again.
    yield* outb(adc.port + STATUS, DONE);
    yield* collect(adc);
    if (adc.irq >= 8) yield* outb(SLAVE, EOI);
    yield* outb(MASTER, EOI);
  },
};

/** Sets up the card at `port`, whose line is `irq`, and returns its driver's device. */
export function openAdc(port: number, irq: number): Call<number> {
  const descriptors = new Uint8Array(DESCRIPTOR_SIZE * DESCRIPTORS);
  const buffers = new Uint8Array(2 * BATCH * DESCRIPTORS);
  const counts = { returned: 0, emptied: 0, offset: 0, samples: SYSERR, lost: 0 };
  return install(driver, { port, irq, descriptors, buffers, ...counts });
}

/** Shows `count` readings of the device `adc` on the BBL device `big`. */
export function* meter(adc: number, big: number, count: number): Call {
  for (let shown = 0; shown < count; shown++) {
    let sum = 0;
    for (let taken = 0; taken < PER_READING; taken++) sum += yield* getc(adc);
    yield* write(big, `\f${Math.floor(sum / PER_READING)}`);
  }
}

export default function* main(): Call {
  yield* plug(ADC, { port: 0x300, irq: 5, step: 12 });
  const adc = yield* openAdc(0x300, 5);
  yield* control(adc, START, 4000);
  yield* meter(adc, yield* open(BBL, CONSOLE), 100);
  yield* control(adc, STOP);
}

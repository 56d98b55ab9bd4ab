import {
  ATA,
  ATAFAIL,
  ATAINFO,
  type AtaInfo,
  type Call,
  type ControlFunction,
  control,
  create,
  type Driver,
  fail,
  inb,
  install,
  inw,
  OK,
  outb,
  outw,
  plug,
  printf,
  resume,
  SYSERR,
  screate,
  signal,
  wait,
} from "xinuwin";

/** `control(dev, READ, sector)`, `control(dev, WRITE, sector, bytes)` and `control(dev, PENDING)` */
export const READ: ControlFunction<Uint8Array> = 1;
export const WRITE: ControlFunction = 2;
export const PENDING: ControlFunction = 3;

const SECTOR_SIZE = 512;

// Registers, as offsets from the first port; their bits; and the commands.
const [DATA, COUNT, LBA, DRIVE, COMMAND, STATUS] = [0, 2, 3, 6, 7, 7];
const BSY = 0x80;
const [READ_SECTOR, WRITE_SECTOR] = [0x20, 0x30];

interface Drive {
  port: number;
  irq: number;
  sectors: number;
  // Add what else you need.
}

function* command(port: number, code: number, sector: number): Call {
  yield* outb(port + COUNT, 1);
  for (const byte of [0, 1, 2]) yield* outb(port + LBA + byte, (sector >> (8 * byte)) & 0xff);
  yield* outb(port + DRIVE, 0xe0 | (sector >> 24));
  yield* outb(port + COMMAND, code);
}

function* takeData(port: number): Call<Uint8Array> {
  const words = new Uint16Array(SECTOR_SIZE / 2);
  for (let index = 0; index < SECTOR_SIZE / 2; index++) words[index] = yield* inw(port + DATA);
  return new Uint8Array(words.buffer);
}

function* giveData(port: number, bytes: Uint8Array): Call {
  for (const word of new Uint16Array(Uint8Array.from(bytes).buffer)) yield* outw(port + DATA, word);
}

const driver: Driver<Drive> = {
  name: "drive",

  *control({ state: { port } }, func, sector, bytes): Call<unknown> {
    if (func !== READ && func !== WRITE) return yield* fail("there is no such function");
    yield* command(port, func === READ ? READ_SECTOR : WRITE_SECTOR, Number(sector));
    if (func === WRITE) yield* giveData(port, bytes as Uint8Array);
    // The whole machine stands still for this.
    while ((yield* inb(port + STATUS)) & BSY);
    return func === READ ? yield* takeData(port) : OK;
  },
};

/** Drives the disk at `port`, whose line is `irq`, and returns its driver's device. */
export function openDrive(port: number, irq: number, sectors: number): Call<number> {
  return install(driver, { port, irq, sectors });
}

export default function* main(): Call {
  const platter = yield* plug(ATA, { sectors: 2048 });
  yield* control(platter, ATAFAIL, 70);
  const dev = yield* openDrive(0x1f0, 14, 2048);
  const done = yield* screate(0, "done");
  function* writer(sector: number): Call {
    yield* control(dev, WRITE, sector, new Uint8Array(SECTOR_SIZE).fill(42));
    yield* signal(done);
  }
  const sectors = [1900, 10, 1700, 200, 2000, 70, 1800, 300];
  for (const sector of sectors) yield* resume(yield* create(writer, 10, `writer${sector}`, sector));
  for (const _ of sectors) yield* wait(done);
  yield* printf("the arm moved by %d tracks\n", ((yield* control(platter, ATAINFO)) as AtaInfo).tracksMoved);
  for (const sector of sectors) {
    const bytes = yield* control(dev, READ, sector);
    yield* printf("sector %4d: %s\n", sector, bytes !== SYSERR && bytes[0] === 42 ? "as written" : "LOST");
  }
}

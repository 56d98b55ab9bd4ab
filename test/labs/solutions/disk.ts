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
  sdelete,
  setvector,
  signal,
  wait,
} from "xinuwin";

/** `control(dev, READ, sector)`, `control(dev, WRITE, sector, bytes)` and `control(dev, PENDING)` */
export const READ: ControlFunction<Uint8Array> = 1;
export const WRITE: ControlFunction = 2;
export const PENDING: ControlFunction = 3;

const SECTOR_SIZE = 512;
const [SPARES, TRIES] = [4, 3];

// Registers, as offsets from the first port; their bits; and the commands.
const [DATA, COUNT, LBA, DRIVE, COMMAND, STATUS] = [0, 2, 3, 6, 7, 7];
const ERR = 0x01;
const [MASTER, SLAVE, EOI] = [0x20, 0xa0, 0x20];
const [READ_SECTOR, WRITE_SECTOR] = [0x20, 0x30];

interface Request {
  sector: number;
  /** Where on the disk it is being tried. */
  place: number;
  /** A read has none. */
  bytes: Uint8Array | undefined;
  failures: number;
  result?: Uint8Array | number;
  done: number;
}

interface Drive {
  port: number;
  irq: number;
  sectors: number;
  current: Request | undefined;
  /** In the order in which they came. */
  waiting: Request[];
  /** The sector that was started last. */
  arm: number;
  moved: Map<number, number>;
  nextSpare: number;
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

/** Upwards, and then from the bottom again. The arm's own sector is the farthest, so nobody can hold it there. */
function takeNext({ waiting, arm, sectors }: Drive): Request | undefined {
  const distances = waiting.map(({ sector }) => (sector - arm - 1 + sectors) % sectors);
  return waiting.splice(distances.indexOf(Math.min(...distances)), 1)[0];
}

function* startNext(drive: Drive): Call {
  const request = takeNext(drive);
  drive.current = request;
  if (!request) return;
  drive.arm = request.sector;
  request.place = drive.moved.get(request.sector) ?? request.sector;
  yield* attempt(drive.port, request);
}

function* attempt(port: number, { place, bytes }: Request): Call {
  yield* command(port, bytes ? WRITE_SECTOR : READ_SECTOR, place);
  if (bytes) yield* giveData(port, bytes);
}

/** After a failure, says whether there is anything left to try. */
function mayTryAgain(drive: Drive, request: Request): boolean {
  if (++request.failures < TRIES) return true;
  if (!request.bytes || drive.nextSpare === drive.sectors) return false;
  request.place = drive.nextSpare++;
  request.failures = 0;
  return true;
}

function* conclude(drive: Drive, request: Request, hasFailed: boolean): Call {
  if (hasFailed) request.result = SYSERR;
  else request.result = request.bytes ? OK : yield* takeData(drive.port);
  if (!hasFailed && request.place !== request.sector) drive.moved.set(request.sector, request.place);
  yield* signal(request.done);
  yield* startNext(drive);
}

function* transfer(drive: Drive, sector: number, bytes: Uint8Array | undefined): Call<unknown> {
  const request: Request = { sector, place: sector, bytes, failures: 0, done: yield* screate(0, "request") };
  drive.waiting.push(request);
  if (!drive.current) yield* startNext(drive);
  yield* wait(request.done);
  yield* sdelete(request.done);
  return request.result;
}

const driver: Driver<Drive> = {
  name: "drive",

  *init({ dev, state: { irq } }): Call {
    yield* setvector(irq, dev);
    const mask = (irq < 8 ? MASTER : SLAVE) + 1;
    yield* outb(mask, (yield* inb(mask)) & ~(1 << (irq % 8)));
  },

  control({ state: drive }, func, given, bytes) {
    const sector = Number(given);
    if (func === PENDING) return drive.waiting.length + (drive.current ? 1 : 0);
    if (func !== READ && func !== WRITE) return fail("there is no such function");
    if (!Number.isInteger(sector) || sector < 0 || sector >= drive.sectors - SPARES) return fail("no such sector");
    return transfer(drive, sector, func === WRITE ? (bytes as Uint8Array) : undefined);
  },

  *irq({ state: drive }): Call {
    const hasFailed = Boolean((yield* inb(drive.port + STATUS)) & ERR);
    const request = drive.current;
    if (request && hasFailed && mayTryAgain(drive, request)) yield* attempt(drive.port, request);
    else if (request) yield* conclude(drive, request, hasFailed);
    if (drive.irq >= 8) yield* outb(SLAVE, EOI);
    yield* outb(MASTER, EOI);
  },
};

/** Drives the disk at `port`, whose line is `irq`, and returns its driver's device. */
export function openDrive(port: number, irq: number, sectors: number): Call<number> {
  const spares = { moved: new Map(), nextSpare: sectors - SPARES };
  return install(driver, { port, irq, sectors, current: undefined, waiting: [], arm: 0, ...spares });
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

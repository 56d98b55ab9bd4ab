// The disk driver. The upper half only queues requests. The handler finishes one and starts the next.

import { inb, outb, setvector } from "../../hardware/ports.ts";
import {
  type Call,
  type Device,
  type Driver,
  fail,
  install,
  invalid,
  OK,
  type Status,
  SYSERR,
  screate,
  sdelete,
  sreset,
  uninstall,
  wait,
} from "../../kernel/calls.ts";
import { keepsOnly } from "../../kernel/locals.ts";
import { isWhole, show } from "../../kernel/validate.ts";
import { endOfInterrupt, setMask } from "../lines.ts";
import * as ata from "./ata.ts";
import { type DiskOptions, DSKINFO, DSKREAD, DSKSYNC, DSKWRITE } from "./functions.ts";
import { enqueue, queuedWrite, type Request } from "./queue.ts";

/** A bad sector often yields to another try. */
const MAX_TRIES = 4;
/** A writer waits while the queue is so long. */
const MAX_REQUESTS = 64;

export interface Disk extends Required<DiskOptions> {
  blocks: number;
  queue: Request[];
  /** Where processes wait until some request has been finished. */
  news: number;
  retries: number;
  /** Nobody waits for a write, so its failure is kept for the next sync. */
  lostWrite: string | undefined;
}

/** Drives an ATA disk that has been plugged in, and returns the driver's device. */
export function* openDisk(options: DiskOptions = {}): Call<number> {
  const { port = 0x1f0, irq = 14, order = "elevator", ...others } = Object(options) as DiskOptions;
  const [unknown] = Object.keys(others);
  if (unknown !== undefined) return yield* invalid(`there is no option ${show(unknown)}; they are port, irq and order`);
  if (order !== "elevator" && order !== "first come")
    return yield* invalid(`order is "elevator" or "first come", not ${show(order)}`);
  if (!isWhole(port, 0, 0xffff - ata.CONTROL)) return yield* invalid(`there is no port ${show(port)}`);
  return yield* install(diskDriver, {
    port,
    irq,
    order,
    blocks: 0,
    queue: [],
    news: SYSERR,
    retries: 0,
    lostWrite: undefined,
  });
}

export const diskDriver: Driver<Disk> = {
  name: "disk",
  init: dsinit,
  close: dsclose,
  control({ state: disk }, func, block, data) {
    const { blocks, queue, retries } = disk;
    if (func === DSKINFO)
      return { blocks, retries, queue: queue.flatMap((each) => (each.kind === "sync" ? [] : each.block)) };
    if (func === DSKSYNC) return dssync(disk);
    if (func !== DSKREAD && func !== DSKWRITE) return invalid(`a disk has no control function ${show(func)}`);
    if (!isWhole(block, 0, blocks - 1)) return invalid(`the disk has blocks 0 to ${blocks - 1}, and no ${show(block)}`);
    return func === DSKREAD ? dsread(disk, block) : dswrite(disk, block, data);
  },
  irq: ({ state }) => dsinter(state),
  inspect: ({ state: { queue, order, retries, news } }) => [
    {
      kind: "values",
      values: {
        order,
        retries,
        queue: queue.map(({ kind, block }) => (kind === "sync" ? kind : kind[0] + String(block))).join(" "),
      },
    },
    { kind: "semaphore", sem: news },
  ],
};

function* dsinit({ dev, name, state: disk }: Device<Disk>): Call<Status> {
  if ((yield* setvector(disk.irq, dev)) === SYSERR) return SYSERR;
  disk.blocks = yield* ata.identify(disk.port);
  if (disk.blocks === 0) return yield* fail("no disk answers at that port");
  disk.news = yield* screate(0, `${name}.news`);
  yield* outb(disk.port + ata.CONTROL, 0);
  yield* setMask(disk.irq, false);
  return OK;
}

/** What has been written must reach the disk first. Others may queue more meanwhile. */
function* dsclose({ dev, state: disk }: Device<Disk>): Call<Status> {
  const status = yield* dssync(disk);
  while (disk.queue.length > 0) yield* wait(disk.news);
  if (disk.blocks === 0) return status;
  disk.blocks = 0;
  yield* setMask(disk.irq, true);
  yield* uninstall(dev);
  yield* sdelete(disk.news);
  return status;
}

// The upper half. A process that is killed leaves its request in the queue, where it does no harm.

const requestOf = (kind: Request["kind"], block: number): Request => ({
  kind,
  block,
  data: new Uint8Array(ata.BLOCK_SIZE),
  failures: 0,
  isDone: false,
});

function* submit(disk: Disk, request: Request): Call {
  if (disk.order === "elevator" && request.kind !== "sync") enqueue(disk.queue, request);
  else disk.queue.push(request);
  if (disk.queue.length === 1) yield* dskstrt(disk);
}

function* submitAndWait(disk: Disk, request: Request): Call {
  yield* submit(disk, request);
  while (!request.isDone) {
    keepsOnly(request);
    yield* wait(disk.news);
  }
}

function* dsread(disk: Disk, block: number): Call<Uint8Array | typeof SYSERR> {
  const written = queuedWrite(disk.queue, block);
  if (written) return written.data.slice();
  const request = requestOf("read", block);
  yield* submitAndWait(disk, request);
  return request.error ? yield* fail(request.error) : request.data;
}

function* dswrite(disk: Disk, block: number, data: unknown): Call<Status> {
  if (!(data instanceof Uint8Array) || data.length > ata.BLOCK_SIZE)
    return yield* invalid(`a block is a Uint8Array of up to ${ata.BLOCK_SIZE} bytes, not ${show(data)}`);
  const request = requestOf("write", block);
  request.data.set(data);
  while (disk.queue.length >= MAX_REQUESTS) yield* wait(disk.news);
  if (disk.blocks === 0) return yield* fail("the disk was closed");
  // The one in progress has gone to the chip already.
  const earlier = queuedWrite(disk.queue.slice(1), block);
  if (earlier) earlier.data = request.data;
  else yield* submit(disk, request);
  return OK;
}

function* dssync(disk: Disk): Call<Status> {
  yield* submitAndWait(disk, requestOf("sync", 0));
  const { lostWrite } = disk;
  disk.lostWrite = undefined;
  return lostWrite ? yield* fail(lostWrite) : OK;
}

// The lower half.

/** Starts the first request. A write gets no interrupt until its data has been given. */
function* dskstrt({ port, queue: [request] }: Disk): Call {
  if (!request) return;
  yield* ata.command(port, ata.COMMANDS[request.kind], request.block);
  if (request.kind === "write" && (yield* ata.wantsData(port))) yield* ata.writeBlock(port, request.data);
}

function* dsinter(disk: Disk): Call {
  const status = yield* inb(disk.port + ata.STATUS);
  const [request] = disk.queue;
  // A request that was left in the controller from before finds nothing to finish.
  if (request && !(status & ata.BSY)) {
    if (status & ata.ERR && ++request.failures < MAX_TRIES) disk.retries++;
    else yield* finish(disk, request, Boolean(status & ata.ERR));
    yield* dskstrt(disk);
  }
  yield* endOfInterrupt(disk.irq);
}

function* finish(disk: Disk, request: Request, hasFailed: boolean): Call {
  if (hasFailed) request.error = `block ${request.block} is bad: ${MAX_TRIES} tries to ${request.kind} it have failed`;
  else if (request.kind === "read") yield* ata.readBlock(disk.port, request.data);
  if (request.kind === "write") disk.lostWrite ??= request.error;
  request.isDone = true;
  disk.queue.shift();
  yield* sreset(disk.news, 0);
}

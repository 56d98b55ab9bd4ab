// The disks on which the checks try a driver.

import { ATA, ATAFAIL, ATAINFO, type AtaInfo, type Call, control, outb, plug, read, seek, write } from "xinuwin";
import { begin, bytesOf, expectOpenLine, type Task } from "../bench.ts";
import { settle } from "../expect.ts";
import type * as Solution from "./starter.ts";

export const SECTOR_SIZE = 512;
export const SECTORS = 2048;
export const SPARES = [2044, 2045, 2046, 2047];

const COUNT = 2;
const SLOW_TURN = 100_000;

export const FIRST = { port: 0x1f0, irq: 14, sectors: SECTORS };
export const SECOND = { port: 0x170, irq: 5, sectors: SECTORS };

/** What a sector holds in the checks. No two seeds below 256 give the same. */
export const dataOf = (seed: number): Uint8Array => bytesOf(SECTOR_SIZE, seed).fill(seed, 300, 303);

/** A disk from both sides: through the driver, and behind its back. */
export class Disk {
  constructor(
    private readonly solution: typeof Solution,
    readonly dev: number,
    private readonly platter: number,
  ) {}

  read(sector: number): Call<unknown> {
    return control(this.dev, this.solution.READ, sector);
  }

  write(sector: number, seed: number): Call<unknown> {
    return control(this.dev, this.solution.WRITE, sector, dataOf(seed));
  }

  pending(): Call<number> {
    return control(this.dev, this.solution.PENDING);
  }

  /** Has a new process read, or with a seed write, and lets it get as far as it can. */
  *ask(sector: number, seed?: number): Call<Task<unknown>> {
    const task = yield* seed === undefined
      ? begin(`reader of ${sector}`, () => this.read(sector))
      : begin(`writer of ${sector}`, () => this.write(sector, seed));
    yield* settle();
    return task;
  }

  *peek(sector: number): Call<unknown> {
    yield* seek(this.platter, sector * SECTOR_SIZE);
    return yield* read(this.platter, SECTOR_SIZE);
  }

  *poke(sector: number, seed: number): Call {
    yield* seek(this.platter, sector * SECTOR_SIZE);
    yield* write(this.platter, dataOf(seed));
  }

  spoil(sector: number, times = Infinity): Call<number> {
    return control(this.platter, ATAFAIL, sector, times);
  }

  *info(): Call<AtaInfo> {
    return (yield* control(this.platter, ATAINFO)) as AtaInfo;
  }
}

/** With a `turn`, the disk is one that takes so many cycles for that. */
export function* plugDisk(solution: typeof Solution, place = FIRST, turn?: number): Call<Disk> {
  const platter = yield* plug(ATA, turn ? { ...place, turn } : place);
  // As someone else's last transfer may have left it.
  yield* outb(place.port + COUNT, 2);
  return new Disk(solution, yield* solution.openDrive(place.port, place.irq, place.sectors), platter);
}

/** A disk so slow that requests pile up. A driver that polls would only run out of steps on it, so it is told at once. */
export function* plugSlowDisk(solution: typeof Solution, place = FIRST): Call<Disk> {
  const disk = yield* plugDisk(solution, place, SLOW_TURN);
  yield* expectOpenLine(place);
  return disk;
}

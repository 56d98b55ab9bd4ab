// An ATA disk's registers, by their offsets from its first port; their bits; and what the disk remembers.

import type { Geometry } from "./geometry.ts";

export const DATA = 0;
export const ERROR = 1;
export const COUNT = 2; // 0 stands for 256
const LBA_LOW = 3; // the sector's number, in this and the next two, and the low four bits of DRIVE
export const DRIVE = 6;
export const STATUS = 7; // read
export const COMMAND = 7; // write
/** The port that stands apart. Read: the status, without lowering the line. */
export const CONTROL = 8;

export const Status = { ERR: 0x01, DRQ: 0x08, SEEK_DONE: 0x10, DRDY: 0x40, BSY: 0x80 };
export const Errors = { ABORTED: 0x04, UNREADABLE: 0x40 };
export const Command = { READ: 0x20, WRITE: 0x30, FLUSH: 0xe7, IDENTIFY: 0xec };
export const Control = { NO_INTERRUPTS: 0x02, RESET: 0x04 };
/** In the drive register. */
export const LBA_MODE = 0x40;
export const SECOND_DRIVE = 0x10;

export const IDLE = Status.DRDY | Status.SEEK_DONE;
export const SECTOR_SIZE = 512;

export const READ_NAMES = ["data", "error", "count", "LBA low", "LBA mid", "LBA high", "drive", "status", "alt status"];
export const WRITE_NAMES = [
  "data",
  "features",
  "count",
  "LBA low",
  "LBA mid",
  "LBA high",
  "drive",
  "command",
  "control",
];

const STATUS_BITS = ["ERR", "", "", "DRQ", "seek done", "", "DRDY", "BSY"];
export const BITS = {
  status: STATUS_BITS,
  "alt status": STATUS_BITS,
  error: ["", "", "aborted", "", "", "", "unreadable"],
  control: ["", "no interrupts", "reset"],
  command: (value: number): string =>
    Object.entries(Command)
      .find(([, code]) => code === value)?.[0]
      .toLowerCase() ?? "",
};

export interface Disk {
  geometry: Geometry;
  size: number;
  /** The sectors that have been written. All others are zeros. */
  sectors: Map<number, Uint8Array>;
  /** For a bad sector, how many more times it will fail. */
  bad: Map<number, number>;
  /** When the platter began to turn. */
  epoch: number;
  track: number;

  /** The registers from COUNT to DRIVE, at their offsets. */
  task: number[];
  status: number;
  error: number;
  control: number;
  isInterrupting: boolean;

  /** The command that is under way, its sector, and how many it has left with that one. */
  command: number;
  sector: number;
  left: number;
  /** When the last sector passed the head. */
  passed: number;
  buffer: Uint8Array;
  offset: number;

  /** For the other side: where it reads and writes, and what the disk has done. */
  position: number;
  transfers: number;
  tracksMoved: number;
}

export function newDisk(size: number, geometry: Geometry): Disk {
  return {
    ...{ geometry, size, sectors: new Map(), bad: new Map(), epoch: 0, track: 0 },
    ...{ task: [0, 0, 1, 1, 0, 0, 0xa0], status: IDLE, error: 0, control: 0, isInterrupting: false },
    ...{ command: 0, sector: 0, left: 0, passed: 0, buffer: new Uint8Array(SECTOR_SIZE), offset: 0 },
    ...{ position: 0, transfers: 0, tracksMoved: 0 },
  };
}

export function lbaOf({ task }: Disk): number {
  const [low = 0, mid = 0, high = 0, drive = 0] = task.slice(LBA_LOW);
  return low | (mid << 8) | (high << 16) | ((drive & 0x0f) << 24);
}

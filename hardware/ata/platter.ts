// The disk's other side, as a device: its bytes, to be read and written in no time and behind the driver's back.

import { type ControlFunction, fail, invalid, OK } from "../../kernel/calls.ts";
import { isWhole, show } from "../../kernel/validate.ts";
import type { Chip } from "../chip.ts";
import { type Disk, SECTOR_SIZE } from "./state.ts";

export interface AtaInfo {
  sectors: number;
  sectorsPerTrack: number;
  /** Where the arm is, or is going; and how far it has gone in all. */
  track: number;
  tracksMoved: number;
  /** How many sectors have been read or written. */
  transfers: number;
  /** The cycles since it was plugged in. */
  time: number;
}

export const ATAINFO: ControlFunction<AtaInfo> = 600;
/** `control(platter, ATAFAIL, sector, times)`: so many reads or writes of it will fail; with no number, all. */
export const ATAFAIL: ControlFunction = 601;

const MAX_READ = 2 ** 24;

const isPastEnd = ({ position, size }: Disk, count: number): boolean => position + count > size * SECTOR_SIZE;

export const platter: Chip<Disk>["otherSide"] = {
  init({ state: socket }) {
    socket.state.epoch = socket.now;
  },
  seek({ state: { state: disk } }, position) {
    if (position > disk.size * SECTOR_SIZE) return fail(`the disk has only ${disk.size * SECTOR_SIZE} bytes`);
    disk.position = position;
    return OK;
  },
  read({ state: { state: disk } }, count) {
    if (count > MAX_READ || isPastEnd(disk, count)) return fail("that is past the end of the disk, or more than 16 MB");
    let text = "";
    for (const end = disk.position + count; disk.position < end; disk.position++)
      text += String.fromCharCode(
        disk.sectors.get(Math.floor(disk.position / SECTOR_SIZE))?.[disk.position % SECTOR_SIZE] ?? 0,
      );
    return text;
  },
  write({ state: { state: disk } }, data) {
    const bytes = typeof data === "string" ? new TextEncoder().encode(data) : data;
    if (isPastEnd(disk, bytes.length)) return fail("that is past the end of the disk");
    for (const byte of bytes) {
      const number = Math.floor(disk.position / SECTOR_SIZE);
      const sector = disk.sectors.get(number) ?? new Uint8Array(SECTOR_SIZE);
      sector[disk.position++ % SECTOR_SIZE] = byte;
      disk.sectors.set(number, sector);
    }
    return OK;
  },
  control({ state: socket }, func, sector, times = Infinity) {
    const { size, geometry, track, tracksMoved, transfers, epoch, bad } = socket.state;
    if (func === ATAINFO)
      return {
        sectors: size,
        sectorsPerTrack: geometry.sectorsPerTrack,
        track,
        tracksMoved,
        transfers,
        time: socket.now - epoch,
      };
    if (func !== ATAFAIL) return invalid(`a platter has no control function ${show(func)}`);
    if (!isWhole(sector, 0, size - 1)) return invalid(`the disk has no sector ${show(sector)}`);
    if (times !== Infinity && !isWhole(times)) return invalid(`a sector cannot fail ${show(times)} times`);
    bad.set(sector, times as number);
    return OK;
  },
};

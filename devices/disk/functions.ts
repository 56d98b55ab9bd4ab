import type { ControlFunction } from "../../kernel/calls.ts";

export interface DiskOptions {
  port?: number;
  irq?: number;
  /** Requests are served in PC-Xinu's order, which spares the arm, or as they come. */
  order?: "elevator" | "first come";
}

export interface DiskInfo {
  blocks: number;
  /** The blocks of the requests in the queue, from the one in progress on. */
  queue: number[];
  /** How many transfers have been tried again. */
  retries: number;
}

/** `control(disk, DSKREAD, block)` waits for its 512 bytes. */
export const DSKREAD: ControlFunction<Uint8Array> = 700;
/** `control(disk, DSKWRITE, block, bytes)` queues a copy of up to 512 bytes, and does not wait for the disk. */
export const DSKWRITE: ControlFunction = 701;
/** Waits until all that has been written is on the disk. Fails if a write has been given up since the last time. */
export const DSKSYNC: ControlFunction = 702;
export const DSKINFO: ControlFunction<DiskInfo> = 703;

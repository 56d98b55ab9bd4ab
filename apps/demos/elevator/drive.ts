// A slow disk with its driver, and what the two tell of a round of requests.

import {
  ATA,
  ATAINFO,
  type Call,
  close,
  control,
  type DiskOptions,
  DSKINFO,
  DSKWRITE,
  disable,
  openDisk,
  plug,
  restore,
  SYSERR,
  uninstall,
} from "xinuwin";

export const TRACKS = 30;
/** Slow enough to watch. */
export const TICKS_PER_TRACK = 3;
/** With one sector to a track, a block's number is its track. */
const GEOMETRY = { sectors: TRACKS, sectorsPerTrack: 1, seek: TICKS_PER_TRACK * 10_000, turn: 60_000 };

export class Drive {
  /** The tracks of this round's requests: as they came, and as the driver has queued them. */
  asked: number[] = [];
  queued: number[] = [];
  /** How many of them are done, and how many tracks the arm has crossed for them. */
  served = 0;
  moved = 0;
  /** The track that the arm is over. The chip tells only where it is going. */
  arm = 0;
  isIdle = true;
  isGoingHome = false;
  private movedBefore = 0;
  private platter: number = SYSERR;
  private disk: number = SYSERR;

  constructor(private readonly options: Required<DiskOptions>) {}

  *plugIn(): Call<boolean> {
    const { port, irq } = this.options;
    this.platter = yield* plug(ATA, { port, irq, ...GEOMETRY });
    if (this.platter !== SYSERR) this.disk = yield* openDisk(this.options);
    return this.disk !== SYSERR;
  }

  /** `close` would first finish the queue, and keep the ports for seconds. Nothing on this disk is worth that. */
  *unplug(): Call {
    const ps = yield* disable();
    yield* uninstall(this.disk);
    yield* close(this.platter);
    yield* restore(ps);
  }

  /** A write does not wait for the disk, so all are in the queue at once. */
  *serve(tracks: number[]): Call {
    const chip = yield* control(this.platter, ATAINFO);
    for (const track of tracks) yield* this.request(track);
    const driver = yield* control(this.disk, DSKINFO);
    if (chip === SYSERR || driver === SYSERR) return;
    [this.asked, this.queued, this.movedBefore, this.isGoingHome] = [tracks, driver.queue, chip.tracksMoved, false];
  }

  /** The way back to track 0 is not counted. */
  *goHome(): Call {
    this.isGoingHome = true;
    yield* this.request(0);
  }

  /** To be called every `TICKS_PER_TRACK`. Returns false if a device has been closed. */
  *look(): Call<boolean> {
    const chip = yield* control(this.platter, ATAINFO);
    const driver = yield* control(this.disk, DSKINFO);
    if (chip === SYSERR || driver === SYSERR) return false;
    this.arm += Math.sign(chip.track - this.arm);
    this.isIdle = driver.queue.length === 0 && this.arm === chip.track;
    if (this.isGoingHome) return true;
    this.served = this.queued.length - driver.queue.length;
    // The chip counts a whole seek as it begins.
    this.moved = chip.tracksMoved - this.movedBefore - Math.abs(chip.track - this.arm);
    return true;
  }

  private request(track: number): Call<unknown> {
    return control(this.disk, DSKWRITE, track, new Uint8Array(1));
  }
}

// Two disks get the same requests. One serves them as they come, and the other takes what lies on the arm's way.

import {
  ATA,
  ATAINFO,
  BBLFIT,
  type Call,
  CONSOLE,
  chprio,
  close,
  control,
  type DiskOptions,
  DSKINFO,
  DSKWRITE,
  disable,
  getpid,
  openDisk,
  plug,
  random,
  restore,
  SYSERR,
  sleept,
  TCDRAW,
  TCNOECHO,
  TCSIZE,
  uninstall,
} from "xinuwin";
import { caption, explanation, openDisplay, sayTaken, split } from "./display.ts";

const TRACKS = 30;
/** Each request has a letter, in the order of their coming. */
const LETTERS = "abcdefghijkl";
/** The arm takes so long for one track, which is slow enough to watch. */
const FRAME_TICKS = 3;
/** With one sector to a track, a block's number is its track. */
const GEOMETRY = { sectors: TRACKS, sectorsPerTrack: 1, seek: FRAME_TICKS * 10_000, turn: 60_000 };
const REST_FRAMES = 80;
/** Above ordinary programs, so that the drawing keeps pace with the arm. */
const PRIORITY = 40;

interface Kind extends Required<DiskOptions> {
  colours: string;
  sentences: string[];
}

/** The ports and lines are spare ones, which leaves the usual two disks to your own programs. */
const KINDS: Kind[] = [
  {
    order: "first come",
    port: 0x160,
    irq: 10,
    colours: "+wht/red",
    sentences: ["The arm serves the requests as they came, from a to l.", "serves a to l in turn"],
  },
  {
    order: "elevator",
    port: 0x168,
    irq: 11,
    colours: "+wht/blu",
    sentences: ["The same requests, but the arm takes those that lie on its way.", "serves them on its way"],
  },
];

class Side {
  platter = SYSERR;
  disk = SYSERR;
  win = SYSERR;
  big = SYSERR;
  /** The track over which the arm is drawn. The chip tells only where it is going. */
  arm = 0;
  /** The chip's count of tracks when this round began. */
  movedBefore = 0;

  constructor(readonly kind: Kind) {}

  *plugIn(): Call<boolean> {
    const { port, irq, order } = this.kind;
    this.platter = yield* plug(ATA, { port, irq, ...GEOMETRY });
    if (this.platter !== SYSERR) this.disk = yield* openDisk({ port, irq, order });
    return this.disk !== SYSERR;
  }

  /** `close` would first finish the queue, and keep the ports for seconds. Nothing on this disk is worth that. */
  *unplug(): Call {
    const ps = yield* disable();
    yield* uninstall(this.disk);
    yield* close(this.platter);
    yield* restore(ps);
  }

  *dress(win: number): Call {
    this.win = win;
    this.big = yield* openDisplay(win, this.kind.order, this.kind.colours, 3);
    yield* control(win, TCNOECHO);
  }

  /** A write does not wait for the disk, so all are in the queue at once. */
  *submit(tracks: number[]): Call {
    const info = yield* control(this.platter, ATAINFO);
    if (info !== SYSERR) this.movedBefore = info.tracksMoved;
    for (const track of tracks) yield* control(this.disk, DSKWRITE, track, new Uint8Array(1));
  }

  /** Draws one frame, and returns how many requests wait; or `SYSERR`, if a window or a device has been closed. */
  *show(tracks: number[]): Call<number> {
    const { win } = this;
    const size = yield* control(win, TCSIZE);
    const chip = yield* control(this.platter, ATAINFO);
    const driver = yield* control(this.disk, DSKINFO);
    if (size === SYSERR || chip === SYSERR || driver === SYSERR) return SYSERR;
    this.arm += Math.sign(chip.track - this.arm);
    const moved = Math.max(0, chip.tracksMoved - this.movedBefore - Math.abs(chip.track - this.arm));

    const width = Math.max(1, size.cols - 2);
    const colOf = (track: number): number => 1 + Math.round((track * (width - 1)) / (TRACKS - 1));
    const platter = [..." ".padEnd(width + 1, "·").padEnd(size.cols)];
    for (const track of driver.queue) platter[colOf(track)] = LETTERS.charAt(tracks.indexOf(track)) || "·";
    const arm = [..."▲║║".slice(0, Math.max(1, Math.floor(size.rows / 6)))];
    const picture = [platter.join(""), ...arm.map((part) => part.padStart(colOf(this.arm) + 1).padEnd(size.cols))];
    const isRoomy = size.rows >= 12;
    const sentence = explanation(this.kind.sentences, size.cols, isRoomy ? 2 : size.rows - 4);
    const lines = ["tracks moved", ...(isRoomy ? [""] : []), ...sentence];

    yield* control(
      this.big,
      BBLFIT,
      { cols: 3, above: picture.length, below: lines.length },
      String(moved).padStart(3, "0"),
    );
    yield* control(win, TCDRAW, 0, 0, picture, "+yel");
    yield* caption(win, ...lines);
    return driver.queue.length;
  }
}

export function* elevator(): Call {
  const sides = KINDS.map((kind) => new Side(kind));
  try {
    for (const side of sides) if (!(yield* side.plugIn())) return yield* sayTaken("elevator");
    const second = yield* split(CONSOLE);
    if (second === SYSERR) return;
    for (const [index, side] of sides.entries()) yield* side.dress(index === 0 ? CONSOLE : second);
    yield* chprio(yield* getpid(), PRIORITY);
    // Both arms go back to track 0, so that each round is a fair one.
    while ((yield* serve(sides, yield* pickTracks(), REST_FRAMES)) && (yield* serve(sides, [0], 1)));
  } finally {
    for (const side of sides) yield* side.unplug();
  }
}

/** All different, for the driver would make one of two writes to the same block. */
function* pickTracks(): Call<number[]> {
  const tracks = new Set<number>();
  while (tracks.size < LETTERS.length) tracks.add(yield* random(TRACKS));
  return [...tracks];
}

/** Draws until both disks have been idle for `restFrames`. Returns false if the demo cannot go on. */
function* serve(sides: Side[], tracks: number[], restFrames: number): Call<boolean> {
  for (const side of sides) yield* side.submit(tracks);
  for (let idle = 0; idle < restFrames; yield* sleept(FRAME_TICKS)) {
    const waiting: number[] = [];
    for (const side of sides) waiting.push(yield* side.show(tracks));
    if (waiting.includes(SYSERR)) return false;
    if (waiting.every((count) => count === 0)) idle++;
  }
  return true;
}

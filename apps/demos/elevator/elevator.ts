// Two disks get the same requests. One serves them as they come, and the other takes what lies on the arm's way.

import { type Call, CONSOLE, chprio, control, getpid, random, SYSERR, sleept, TCNOECHO } from "xinuwin";
import { openDisplay, sayTaken, split } from "../display.ts";
import { Drive, TICKS_PER_TRACK, TRACKS } from "./drive.ts";
import { DIGITS, LETTERS, type Panel, show } from "./picture.ts";

/** How many frames the result of a round stays. A frame is as long as the arm takes for one track. */
const REST_FRAMES = 80;
/** Above ordinary programs, so that the drawing keeps pace with the arm. */
const PRIORITY = 40;

/** The ports and lines are spare ones, which leaves the usual two disks to your own programs. */
const KINDS = [
  {
    options: { order: "first come", port: 0x160, irq: 10 },
    colours: "+wht/red",
    sentences: ["A disk's arm serves requests a to l in the order in which they came.", "serves a to l in turn"],
  },
  {
    options: { order: "elevator", port: 0x168, irq: 11 },
    colours: "+wht/blu",
    sentences: ["The same requests, but the arm takes those that lie on its way.", "serves them on its way"],
  },
] as const;

interface Side extends Panel {
  drive: Drive;
}

export function* elevator(): Call {
  const drives = KINDS.map(({ options }) => new Drive(options));
  try {
    for (const drive of drives) if (!(yield* drive.plugIn())) return yield* sayTaken("elevator");
    const second = yield* split(CONSOLE);
    if (second === SYSERR) return;
    const sides: Side[] = [];
    for (const [index, { options, colours, sentences }] of KINDS.entries()) {
      const win = index === 0 ? CONSOLE : second;
      const big = yield* openDisplay(win, options.order, colours, DIGITS);
      yield* control(win, TCNOECHO);
      sides.push({ win, big, sentences, drive: drives[index] as Drive });
    }
    yield* chprio(yield* getpid(), PRIORITY);
    while (yield* playRound(sides));
  } finally {
    for (const drive of drives) yield* drive.unplug();
  }
}

/** Returns false if the demo cannot go on. Both arms end on track 0, so that the next round is a fair one too. */
function* playRound(sides: Side[]): Call<boolean> {
  const tracks = yield* pickTracks();
  for (const { drive } of sides) yield* drive.serve(tracks);
  if (!(yield* watch(sides, REST_FRAMES))) return false;
  for (const { drive } of sides) yield* drive.goHome();
  return yield* watch(sides, 1);
}

/** All different, for the driver would make one of two writes to the same block. */
function* pickTracks(): Call<number[]> {
  const tracks = new Set<number>();
  while (tracks.size < LETTERS.length) tracks.add(yield* random(TRACKS));
  return [...tracks];
}

/** Draws until both disks have been idle for `restFrames`. Returns false if a window or a device has been closed. */
function* watch(sides: Side[], restFrames: number): Call<boolean> {
  for (let idle = 0; idle < restFrames; yield* sleept(TICKS_PER_TRACK)) {
    for (const side of sides) if (!(yield* side.drive.look()) || !(yield* show(side, side.drive))) return false;
    if (sides.every(({ drive }) => drive.isIdle)) idle++;
  }
  return true;
}

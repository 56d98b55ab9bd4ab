// The lecture display, as a Xinu program: it waits for news, and shows it through BBL.

import {
  type Call,
  CONSOLE,
  control,
  create,
  getpid,
  open,
  receive,
  resume,
  sendf,
  sleep,
  TCPLACE,
  uptime,
} from "xinuwin";
import { installFeed } from "../feed.ts";
import type { Size } from "../layout.ts";
import { cornersOf, visibleSize } from "../layout.ts";
import { Panel, type PanelOptions, type Verdict } from "./panel.ts";
import type { Reading, Snapshot } from "./snapshot.ts";
import { isQuitKey, listen } from "./windows.ts";

const SECOND = 100;
/** A source is silent after this long, or after two and a half of its own intervals if that is longer. */
const LEAST_SILENCE = 3 * SECOND;

export interface DisplayOptions {
  panels: PanelOptions[];
  first: Snapshot;
  /** A text that is no reading, and never grows old. */
  isFixed: boolean;
}

/** Returns when the user quits. */
export function* display({ panels: options, first, isFixed }: DisplayOptions): Call {
  const self = yield* getpid();
  const wake = (): Call<unknown> => sendf(self, 0);
  let latest = first;
  let frozen: Snapshot | undefined;
  let isOver = false;
  /** When the last three updates came. */
  let arrivals = [0];

  yield* installFeed(function* (snapshot: Snapshot): Call {
    if (snapshot.updates !== latest.updates) arrivals = [...arrivals.slice(-2), yield* uptime()];
    latest = snapshot;
    yield* wake();
  });
  const panels: Panel[] = [];
  for (const panel of options) panels.push(new Panel(yield* open(CONSOLE, "0,0:0,0"), panel));

  function onKey(key: string): Call<unknown> {
    if (isQuitKey(key) || (latest.hasEnded && !frozen)) isOver = true;
    else frozen = frozen ? undefined : latest;
    return wake();
  }
  function* ticker(): Call {
    for (; !latest.hasEnded; yield* wake()) yield* sleep(1);
  }
  yield* listen(
    panels.map(({ win }) => win),
    onKey,
    wake,
  );
  yield* resume(yield* create(ticker));

  while (!isOver) {
    const now = yield* uptime();
    const borders = layOut(panels.length, yield* visibleSize());
    for (const [index, panel] of panels.entries()) {
      const reading = (frozen ?? latest).readings[index] as Reading;
      const verdict = isFixed
        ? { isLive: true, notes: undefined }
        : judge(reading, latest, Boolean(frozen), silence(arrivals, now));
      yield* control(panel.win, TCPLACE, borders[index]);
      yield* panel.show(reading, verdict, now);
    }
    yield* receive();
  }
}

/** For how many seconds the source has been silent, if that is longer than is usual for it. */
function silence(arrivals: number[], now: number): number {
  const gaps = arrivals.slice(1).map((time, index) => time - (arrivals[index] as number));
  const usual = gaps.length < 2 ? 0 : Math.min(...gaps);
  const quiet = now - (arrivals.at(-1) as number);
  return quiet >= Math.max(LEAST_SILENCE, 2.5 * usual) ? Math.floor(quiet / SECOND) : 0;
}

function judge(
  { text, isOld, message }: Reading,
  { trouble, notice, hasEnded }: Snapshot,
  isFrozen: boolean,
  quiet: number,
): Verdict {
  const notes: string[] = [];
  if (isFrozen) notes.push("FROZEN: press a key to go on");
  if (isOld) notes.push(`${text === undefined ? "no number for this field yet" : "OLD"}: ${message}`);
  if (trouble) notes.push(trouble);
  else if (hasEnded) notes.push(text === undefined && !isOld ? "input ended with no reading" : "input has ended");
  else if (text === undefined && !isOld)
    notes.push(quiet ? "waiting; does the source flush each line?" : "waiting for a reading");
  else if (quiet) notes.push(`OLD: no reading for ${quiet} s`);
  return { isLive: notes.length === 0, notes: notice ? [...notes, notice] : notes };
}

/** Border strings for the grid of windows in which a number of six characters comes out largest. */
function layOut(count: number, { cols, rows }: Size): string[] {
  const letterSize = (across: number): number =>
    Math.min((cols / across - 2) / 48, (rows / Math.ceil(count / across) - 3) / 4);
  const across = Array.from({ length: count }, (_, index) => index + 1).reduce((best, n) =>
    letterSize(n) > letterSize(best) ? n : best,
  );
  const down = Math.ceil(count / across);
  return Array.from({ length: count }, (_, index) => {
    const [x, y] = [index % across, Math.floor(index / across)];
    const inRow = Math.min(across, count - y * across);
    const [col, row] = [Math.floor((cols * x) / inRow), Math.floor((rows * y) / down)];
    const size = {
      cols: Math.max(1, Math.floor((cols * (x + 1)) / inRow) - col),
      rows: Math.max(1, Math.floor((rows * (y + 1)) / down) - row),
    };
    const hasBorder = count > 1 && Math.min(size.cols, size.rows) >= 3;
    return (hasBorder ? "#" : "") + cornersOf({ col, row, ...size });
  });
}

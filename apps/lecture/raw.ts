// `--raw`: the input goes to the BBL driver as it is, on the manual's grid of 3 lines by 10.

import {
  BBL,
  type Call,
  CONSOLE,
  control,
  type Font,
  getpid,
  open,
  receive,
  sendf,
  TCCOLOR,
  TCFOCUS,
  TCPLACE,
  write,
} from "xinuwin";
import { installFeed } from "../feed.ts";
import { cornersOf, visibleSize } from "../layout.ts";
import { isQuitKey, listen } from "./windows.ts";

const GRID = { cols: 10, rows: 3 };
/** The pixels across and down that share a cell. */
const DENSITIES = { full: [1, 1], half: [1, 2], quad: [2, 2], braille: [2, 4] } as const;
/** Largest first. With a zoom, the manual's modes still scale the letters by 1, 2 and 3. */
const SIZES = [
  ...[
    ["full", 4],
    ["full", 3],
    ["full", 2],
    ["half", 3],
    ["quad", 3],
    ["half", 2],
  ],
  ...[
    ["full", 1],
    ["half", 1],
    ["quad", 1],
    ["braille", 1],
  ],
] as [keyof typeof DENSITIES, number][];

export interface RawOptions {
  colour: string;
  font?: Font;
  /** Called when all that was fed has been drawn, so that the host can hold a fast source back. */
  onDrawn(): void;
}

/** Returns when the user quits. The feed brings bytes, and then nothing when they have ended. */
export function* rawDisplay({ colour, font, onDrawn }: RawOptions): Call {
  const self = yield* getpid();
  const queue: Uint8Array[] = [];
  let [hasEnded, isOver] = [false, false];
  yield* installFeed((bytes: Uint8Array | undefined) => {
    if (bytes) queue.push(bytes);
    else hasEnded = true;
    return sendf(self, 0);
  });

  const { width = 8, height = 8 } = font ?? {};
  const visible = yield* visibleSize();
  const choices = SIZES.map(([pixels, zoom]) => {
    const [across, down] = DENSITIES[pixels];
    return {
      pixels,
      zoom,
      cols: GRID.cols * Math.ceil((zoom * width) / across),
      rows: GRID.rows * Math.ceil((zoom * height) / down),
    };
  });
  const chosen = choices.find(({ cols, rows }) => cols <= visible.cols && rows <= visible.rows);
  const { pixels, zoom, cols, rows } = chosen ?? {
    zoom: 1,
    pixels: "braille",
    cols: Math.min(80, GRID.cols * Math.ceil(width / 2)),
    rows: GRID.rows * Math.ceil(height / 4),
  };
  function* middle(): Call<string> {
    const room = yield* visibleSize();
    return cornersOf({ col: Math.max(0, room.cols - cols) >> 1, row: Math.max(0, room.rows - rows) >> 1, cols, rows });
  }

  yield* control(CONSOLE, TCCOLOR, colour);
  const win = yield* open(CONSOLE, yield* middle(), colour);
  const big = yield* open(BBL, win, { pixels, font, zoom });
  yield* control(win, TCFOCUS);
  function onKey(key: string): Call<unknown> {
    isOver = hasEnded || isQuitKey(key);
    return sendf(self, 0);
  }
  yield* listen([win], onKey, function* (): Call {
    yield* control(win, TCPLACE, yield* middle());
  });

  for (; !isOver; yield* receive()) {
    for (let bytes = queue.shift(); bytes; bytes = queue.shift()) yield* write(big, bytes);
    onDrawn();
  }
}

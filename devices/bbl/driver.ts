// BBL, the big block letter device. It is stacked on a window, which it reaches only through the
// device switch, and it makes no kernel call that a student's driver could not make.

import {
  type Call,
  control,
  create,
  type Device,
  type Driver,
  disable,
  fail,
  getc,
  install,
  invalid,
  kill,
  OK,
  read,
  ready,
  type Status,
  SYSERR,
  uninstall,
  write,
} from "../../kernel/calls.ts";
import { isWhole, show } from "../../kernel/validate.ts";
import { checkWindow, windowOf } from "../stacked.ts";
import { TCDRAIN, TCDRAW, TCSIZE, TCWAITSIZE, type WindowInfo } from "../tty/functions.ts";
import { Board } from "./board.ts";
import { encode } from "./charset.ts";
import * as F from "./functions.ts";
import { Interpreter } from "./interpreter.ts";
import { fillOf, MAX_SCALE, type Style, whyNoRoom } from "./layout.ts";
import { toFill, toFit, toStyle, toTables } from "./options.ts";

/** Just below the window's own server. */
const REDRAW_PRIORITY = 99;

export interface Bbl {
  /** The window as it was at the open. Its sequence number tells it from later ones in that slot. */
  window: WindowInfo;
  board: Board;
  interpreter: Interpreter;
  server: number;
}

/** Device `BBL` itself only makes others. */
export const bblOpener: Driver = {
  name: "bbl",
  *open(_, win, options = {}): Call<number> {
    const window = yield* windowOf(win);
    if (window === SYSERR) return SYSERR;
    const style = toStyle(options);
    if (typeof style === "string") return yield* invalid(style);
    const tables = toTables(options);
    if (typeof tables === "string") return yield* invalid(tables);
    const size = { cols: window.cols, rows: window.rows };
    const why = whyNoRoom(style, size);
    if (why) return yield* fail(why);
    return yield* install(bblDriver, {
      window,
      board: new Board(style, size),
      interpreter: new Interpreter(tables),
      server: 0,
    });
  },
};

export const bblDriver: Driver<Bbl> = {
  name: "bbl",
  *init(device): Call<Status> {
    device.state.server = yield* create(redraw, REDRAW_PRIORITY, device.name, device);
    if (device.state.server === SYSERR) return SYSERR;
    yield* ready(device.state.server);
    return OK;
  },
  *close({ dev, state }): Call<Status> {
    yield* uninstall(dev);
    return yield* kill(state.server);
  },
  write: ({ state }, data) => bblwrite(state, typeof data === "string" ? codesFor(state, data) : data),
  putc: ({ state }, ch) => bblwrite(state, codesFor(state, String.fromCodePoint(ch))),
  *read({ state }, count): Call<string | typeof SYSERR> {
    return (yield* checkWindow(state.window)) === SYSERR ? SYSERR : yield* read(state.window.dev, count);
  },
  *getc({ state }): Call<number> {
    return (yield* checkWindow(state.window)) === SYSERR ? SYSERR : yield* getc(state.window.dev);
  },
  control: ({ state }, func, ...args) => bblcntl(state, func, args),
  inspect: ({ state: { window, board, interpreter } }) => [
    { kind: "values", values: { window: window.dev, ...describe(board) } },
    ...interpreter.inspect(),
  ],
};

const codesFor = ({ board }: Bbl, text: string): number[] => encode(text, fillOf(board.style) !== undefined);

/** Does all the waiting that a change needs. From here to `paint` nobody else can touch the board. */
function* prepare(bbl: Bbl): Call<number> {
  return (yield* checkWindow(bbl.window)) === SYSERR ? SYSERR : yield* control(bbl.window.dev, TCDRAIN);
}

function* paint({ window, board }: Bbl): Call {
  const picture = board.takePicture();
  if (picture) yield* control(window.dev, TCDRAW, picture.col, picture.row, picture.lines);
}

function* bblwrite(bbl: Bbl, codes: Iterable<number>): Call<Status> {
  if ((yield* prepare(bbl)) === SYSERR) return SYSERR;
  const beeps = bbl.interpreter.run(bbl.board, codes);
  yield* paint(bbl);
  return beeps > 0 ? yield* write(bbl.window.dev, "\x07".repeat(beeps)) : OK;
}

const COMMANDS: Record<number, (board: Board, arg: unknown) => boolean> = {
  [F.BBLCLEAR]: (board) => board.clear(),
  [F.BBLBACK]: (board) => board.back(),
  [F.BBLRETURN]: (board) => board.goToColumn(0),
  [F.BBLFEED]: (board) => board.lineFeed(),
  [F.BBLLINE]: (board, line) => board.goToLine(line),
  [F.BBLCOLUMN]: (board, column) => board.goToColumn(column),
  [F.BBLMODE]: (board, mode) => board.setMode(mode),
  [F.BBLSCALE]: (board, scale) => isWhole(scale, 1, MAX_SCALE) && board.setSize(scale),
};

function* bblcntl(bbl: Bbl, func: number, args: unknown[]): Call<unknown> {
  const { board, window } = bbl;
  if (func === F.BBLFIT) return yield* refit(bbl, toFit(args[0]), args[1] ?? "");
  if (func === F.BBLFILL) return yield* refit(bbl, toFill(args[0] ?? {}), args[1] ?? "");
  const command = isWhole(func) ? COMMANDS[func] : undefined;
  if (!command) {
    if ((yield* checkWindow(bbl.window)) === SYSERR) return SYSERR;
    return func === F.BBLINFO ? describe(board) : yield* control(window.dev, func, ...args);
  }
  if ((yield* prepare(bbl)) === SYSERR) return SYSERR;
  if (!command(board, args[0])) {
    const { cols, rows } = board.text;
    return yield* fail(`this window has no line, column, mode or scale ${show(args[0])}; its grid is ${cols}x${rows}`);
  }
  return yield* paint(bbl);
}

function* refit(bbl: Bbl, fit: Style["size"] | string, text: unknown): Call<Status> {
  if (typeof fit === "string") return yield* invalid(fit);
  if (typeof text !== "string") return yield* invalid(`the text must be a string, not ${show(text)}`);
  if ((yield* prepare(bbl)) === SYSERR) return SYSERR;
  bbl.board.setSize(fit);
  return yield* bblwrite(bbl, codesFor(bbl, text));
}

function describe({ text, layout }: Board): F.BblInfo {
  return { cols: text.cols, rows: text.rows, ...text.cursor, scale: layout.typeface.scale };
}

/** The server: draws the text again whenever the window's size changes, and goes when the window does. */
export function* redraw({ dev, state: bbl }: Device<Bbl>): Call {
  yield* disable();
  let { resizes } = bbl.window;
  while ((yield* checkWindow(bbl.window)) === OK) {
    resizes = yield* control(bbl.window.dev, TCWAITSIZE, resizes);
    if (resizes === SYSERR || (yield* prepare(bbl)) === SYSERR) break;
    const size = yield* control(bbl.window.dev, TCSIZE);
    if (size !== SYSERR) bbl.board.resize(size);
    yield* paint(bbl);
  }
  yield* uninstall(dev);
}

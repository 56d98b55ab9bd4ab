// `control` for the console and the windows: a table with one routine for each function.

import { type Call, fail, invalid, OK, type Status, SYSERR, send, wait } from "../../kernel/calls.ts";
import { isWhole, show } from "../../kernel/validate.ts";
import { ALL_BITS } from "../../windows/attributes.ts";
import { MAX_SIZE } from "../../windows/screen.ts";
import { change } from "../settings.ts";
import { focus, place, zoom } from "./arrange.ts";
import { releaseLine } from "./discipline.ts";
import * as TC from "./functions.ts";
import { peek, readable } from "./input.ts";
import { lwattr } from "./lwattr.ts";
import { failBorder, lwbord } from "./lwbord.ts";
import { drain } from "./output.ts";
import { closedMeanwhile, notOpen, type Tty, WAKE_UP } from "./tty.ts";

/** These need no kernel call, but wait for earlier output. Each returns the reason if it fails. */
const DRAWING: Record<number, (tty: Tty, ...args: unknown[]) => string | undefined> = {
  [TC.TCDRAIN]: () => undefined,
  [TC.TCCLEAR]: ({ window }) => void window.surface.clear(),
  [TC.TCCURSOR]({ window: { surface } }, col, row) {
    if (!isWhole(col, 0, surface.cols - 1) || !isWhole(row, 0, surface.rows - 1)) {
      return `${show(col)},${show(row)} is outside a window of ${surface.cols}x${surface.rows}`;
    }
    Object.assign(surface.cursor, { col, row });
    return undefined;
  },
  [TC.TCATTR](tty, attributes) {
    const attr = lwattr(attributes, tty.window.surface.blank);
    if (typeof attr === "string") return attr;
    tty.pen = attr;
    return undefined;
  },
  [TC.TCCOLOR](tty, attributes) {
    const attr = lwattr(attributes, tty.window.surface.blank);
    if (typeof attr === "string") return attr;
    tty.pen = attr;
    tty.window.surface.recolour(attr);
    return undefined;
  },
  [TC.TCDRAW]({ window: { surface }, pen }, col, row, text, attributes) {
    const lines: unknown[] = Array.isArray(text) ? text : [text];
    const attr = isWhole(attributes, 0, ALL_BITS) ? attributes : lwattr(attributes, pen);
    if (typeof attr === "string") return attr;
    if (!isWhole(col) || !isWhole(row)) return `cannot draw at ${show(col)},${show(row)}`;
    if (!lines.every((line) => typeof line === "string")) return "TCDRAW takes a string or an array of strings";
    for (const [offset, line] of lines.entries()) {
      if (row + offset < surface.rows) surface.line(row + offset).print(col, line, attr, surface.cols);
    }
    return undefined;
  },
};

/** What TCSET returns also has this, for the `close` of a driver that is stacked on the window. */
export interface Undoable {
  /** Takes the change back, and sets the mode if one is given. It does nothing once the window is closed. */
  undo(mode?: TC.InputMode): void;
}

export function* lwcntl(tty: Tty, func: number, args: unknown[]): Call<unknown> {
  if (!tty.isOpen) return yield* notOpen(tty);
  const drawing = isWhole(func) ? DRAWING[func] : undefined;
  if (drawing) {
    if ((yield* drain(tty)) === SYSERR) return SYSERR;
    const why = drawing(tty, ...args);
    // A cursor's place may have been right until the window was resized.
    const mayBeRight = func === TC.TCCURSOR && args.length > 1 && args.every((each) => isWhole(each));
    return why ? yield* (mayBeRight ? fail : invalid)(why) : OK;
  }

  const { window } = tty;
  const [arg] = args;
  switch (func) {
    case TC.TCNEXTC:
      return yield* peek(tty);
    case TC.TCICHARS:
      return yield* readable(tty);
    case TC.TCMODER:
      return yield* setMode(tty, "raw");
    case TC.TCMODEK:
      return yield* setMode(tty, "cbreak");
    case TC.TCMODEC:
      return yield* setMode(tty, "cooked");
    case TC.TCECHO:
    case TC.TCNOECHO:
      tty.echoes = func === TC.TCECHO;
      return OK;
    case TC.TCSET:
      return yield* set(tty, arg);
    case TC.TCHOLD:
      tty.isHeld = arg !== false;
      return void (yield* send(tty.server, WAKE_UP));
    case TC.TCSIZE:
      return { cols: window.surface.cols, rows: window.surface.rows };
    case TC.TCINFO:
      return describe(tty);
    case TC.TCTITLE:
      if (typeof arg !== "string") return yield* invalid(`a title must be a string, not ${show(arg)}`);
      // No border is longer than this.
      window.title = arg.slice(0, MAX_SIZE.cols);
      return OK;
    case TC.TCSHOWCURSOR:
      window.showsCursor = arg !== false;
      return OK;
    case TC.TCMOUSE:
      tty.wantsClicks = arg !== false;
      return OK;
    case TC.TCPLACE: {
      const border = lwbord(arg, tty.desk.screen);
      if (typeof border === "string") return yield* failBorder(arg, border);
      window.hasBorder = border.hasBorder;
      return yield* place(tty, border.frame);
    }
    case TC.TCZOOM:
      return yield* zoom(tty, arg !== false);
    case TC.TCRAISE:
      return tty.desk.screen.raise(window);
    case TC.TCFOCUS:
      return yield* focus(tty);
    case TC.TCWAITSIZE:
      return yield* waitForSize(tty, arg ?? tty.resizes);
    default:
      return yield* invalid(`a window has no control function ${show(func)}`);
  }
}

function* setMode(tty: Tty, mode: TC.InputMode): Call<Status> {
  tty.mode = mode;
  if (mode !== "cooked") yield* releaseLine(tty);
  return OK;
}

/** The result is fit to be given to TCSET again, so its `undo` is not listed among the settings. */
function* set(tty: Tty, changes: unknown): Call<TC.TtySettings | typeof SYSERR> {
  const { seq, settings } = tty;
  const before = Object.entries(settings).filter(([name]) => name in Object(changes));
  if ((yield* change(settings, changes)) === SYSERR) return SYSERR;
  const undo: Undoable["undo"] = (mode) => {
    if (tty.seq !== seq) return;
    Object.assign(settings, Object.fromEntries(before));
    // A line that is being edited stays in cooked mode, where it can be ended.
    if (mode && tty.line.length === 0) tty.mode = mode;
  };
  return Object.defineProperty({ ...settings }, "undo", { value: undo });
}

function* waitForSize(tty: Tty, known: unknown): Call<number> {
  const seq = tty.seq;
  if (tty.resizes === known) yield* wait(tty.resized);
  return tty.seq === seq ? tty.resizes : yield* closedMeanwhile(tty);
}

function describe({ window, desk: { screen }, seq, isHeld, mode, resizes, output }: Tty): TC.WindowInfo {
  const { id, title, frame, hasBorder, surface, unzoomed } = window;
  return {
    dev: id,
    seq,
    title,
    cols: surface.cols,
    rows: surface.rows,
    frame: { ...frame },
    hasBorder,
    hasFocus: screen.focus === window,
    isZoomed: unzoomed !== undefined,
    isHeld,
    mode,
    resizes,
    attr: surface.blank,
    cursor: { ...surface.cursor },
    undrawn: output.toArray(),
    visible: { ...screen.visible },
  };
}

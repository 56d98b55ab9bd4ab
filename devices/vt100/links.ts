// The Links handheld: a screen of 12 rows by 20 columns that one can touch. It pans over a VT100's
// image, if it is given one, and shows its touch areas on top.

import {
  type Call,
  control,
  create,
  type Driver,
  disable,
  install,
  invalid,
  kill,
  OK,
  ready,
  type Status,
  SYSERR,
  uninstall,
} from "../../kernel/calls.ts";
import { isWhole, show } from "../../kernel/validate.ts";
import { REVERSE } from "../../windows/attributes.ts";
import { Line } from "../../windows/line.ts";
import { checkWindow, windowOf } from "../stacked.ts";
import { TCCLEAR, TCDRAW, TCMODER, TCMOUSE, TCSHOWCURSOR, type WindowInfo } from "../tty/functions.ts";
import { readKey } from "../tty/readkey.ts";
import { LINKSPAN, VTCURSOR, VTPAINT, VTWAIT, type VtView } from "./functions.ts";

const [COLS, ROWS] = [20, 12];
/** A row has this many touch columns. */
const TOUCH_COLS = 8;
const SERVER_PRIORITY = 90;

interface Area {
  row: number;
  from: number;
  end: number;
  text: string;
}

interface Links {
  window: WindowInfo;
  vt: number | undefined;
  view: VtView;
  /** By name, which is also the key that a touch sends. */
  areas: Map<string, Area>;
  server: number;
  /** The rest of a key that takes several characters. */
  pending: string[];
}

export const linksOpener: Driver = {
  name: "links",
  *open(_, win, vt): Call<number> {
    const window = yield* windowOf(win);
    if (window === SYSERR) return SYSERR;
    if (window.cols < COLS || window.rows < ROWS)
      return yield* invalid(
        `the Links needs ${COLS}x${ROWS} cells, and the window has ${window.cols}x${window.rows} inside`,
      );
    if (vt !== undefined && !Object(yield* control(vt as number, VTCURSOR)).col)
      return yield* invalid(`device ${show(vt)} is not a VT100`);
    yield* control(window.dev, TCMODER);
    yield* control(window.dev, TCMOUSE, true);
    yield* control(window.dev, TCSHOWCURSOR, false);
    const view = { col: 0, row: 0, followsCursor: true, size: { cols: COLS, rows: ROWS } };
    return yield* install(linksDriver, {
      window,
      vt: vt as number | undefined,
      view,
      areas: new Map(),
      server: SYSERR,
      pending: [],
    });
  },
};

const linksDriver: Driver<Links> = {
  name: "links",
  *init({ name, state: links }): Call<Status> {
    if (links.vt === undefined) return OK;
    links.server = yield* create(follow, SERVER_PRIORITY, name, links, links.vt);
    if (links.server === SYSERR) return SYSERR;
    yield* ready(links.server);
    return OK;
  },
  *close({ dev, state: links }): Call {
    yield* uninstall(dev);
    yield* kill(links.server);
  },
  write: ({ state }, data) => command(state, typeof data === "string" ? data : new TextDecoder().decode(data)),
  getc: ({ state }) => nextKey(state),
  *control({ state: links }, func, cols, rows): Call<Status> {
    if (func !== LINKSPAN) return yield* invalid(`the Links has no control function ${show(func)}`);
    if (!isWhole(cols, -1e6) || !isWhole(rows, -1e6))
      return yield* invalid(`cannot pan by ${show(cols)},${show(rows)}`);
    links.view = { ...links.view, col: links.view.col + cols, row: links.view.row + rows, followsCursor: false };
    return yield* repaint(links);
  },
  inspect: ({
    state: {
      view: { size: _, ...view },
      areas,
    },
  }) => [{ kind: "values", values: { ...view, areas: [...areas.keys()].join(" ") } }],
};

/** One write is one command: `D1 A18;text` defines area 1 on row A, touch columns 1 to 8; `P1text` prints in it. */
function* command(links: Links, text: string): Call<Status> {
  const [, defined, row = "", first, last, label = ""] = /^D(\S) ?([A-L])([1-8])([1-8]);(.*)$/su.exec(text) ?? [];
  const [, printed, message = ""] = /^P(\S)(.*)$/su.exec(text) ?? [];
  const area = links.areas.get(printed ?? "");
  if (defined && Number(first) <= Number(last)) {
    const edge = (touchCol: number): number => Math.floor((touchCol * COLS) / TOUCH_COLS);
    links.areas.set(defined, {
      row: row.charCodeAt(0) - 0x41,
      from: edge(Number(first) - 1),
      end: edge(Number(last)),
      text: label,
    });
  } else if (area) area.text = message;
  else
    return yield* invalid(
      printed
        ? `the Links has no area ${show(printed)}`
        : `${show(text)} is not a command such as "D1 A18;text" or "P1text"`,
    );
  return yield* repaint(links);
}

function* repaint({ window, vt, view, areas }: Links): Call<Status> {
  if ((yield* checkWindow(window)) === SYSERR) return SYSERR;
  if ((yield* vt === undefined ? control(window.dev, TCCLEAR) : control(vt, VTPAINT, window.dev, view)) === SYSERR)
    return SYSERR;
  for (const { row, from, end, text } of areas.values()) {
    const cells = new Line();
    cells.fill(cells.print(0, text, 0, end - from), end - from, " ", 0);
    yield* control(window.dev, TCDRAW, from, row, cells.toString(), window.attr | REVERSE);
  }
  return OK;
}

/** A click inside an area gives its name. Keys that are typed come through as they are. */
function* nextKey(links: Links): Call<number> {
  while (links.pending.length === 0) {
    const key = (yield* checkWindow(links.window)) === OK ? yield* readKey(links.window.dev) : undefined;
    if (key === undefined) return SYSERR;
    const [col = 0, row] = (/^\x1b\[<0;(\d+);(\d+)M$/.exec(key) ?? []).slice(1).map((number) => Number(number) - 1);
    const touched = [...links.areas].findLast(([, area]) => area.row === row && col >= area.from && col < area.end);
    links.pending.push(...(row === undefined ? key : (touched?.[0] ?? "")));
  }
  return links.pending.shift()?.codePointAt(0) as number;
}

/** The server. After a pan by hand, the view stays put until the cursor moves. */
function* follow(links: Links, vt: number): Call {
  yield* disable();
  let last = "";
  for (let version = -1; ; ) {
    version = yield* control(vt, VTWAIT, version);
    const cursor = JSON.stringify(yield* control(vt, VTCURSOR));
    if (cursor !== last) links.view.followsCursor = true;
    last = cursor;
    if (version === SYSERR || (yield* repaint(links)) === SYSERR) return;
  }
}

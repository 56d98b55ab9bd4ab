// The VT100 device. In the background it moves bytes from a serial line into its image; programs
// look at the image when they like, and what they write to the device is typed on its keyboard.

import {
  type Call,
  close,
  control,
  type Driver,
  disable,
  fail,
  install,
  invalid,
  OK,
  putc,
  read,
  restore,
  type Status,
  SYSERR,
  screate,
  sdelete,
  sreset,
  uninstall,
  wait,
  write,
} from "../../kernel/calls.ts";
import { isWhole, show } from "../../kernel/validate.ts";
import { MAX_SIZE } from "../../windows/screen.ts";
import { SERINFO } from "../serial/functions.ts";
import { change } from "../settings.ts";
import { background } from "./background.ts";
import { Emulator, VT_SIZE } from "./emulator.ts";
import * as F from "./functions.ts";
import { DEFAULT_MODES } from "./image.ts";
import { codeOfKey } from "./keyboard.ts";
import { paint } from "./paint.ts";

interface Terminal {
  line: number;
  vt: Emulator;
  background: number;
  /** Goes up when bytes have come. Those who wait for that wait on `changed`. */
  version: number;
  changed: number;
  isClosed: boolean;
}

export const isAnswerback = (text: unknown): boolean => typeof text === "string" && /^[\0-\x7f]{0,20}$/.test(text);

function withBooleans(modes: unknown): unknown {
  if (typeof modes !== "object" || modes === null) return modes;
  return Object.fromEntries(
    Object.entries(modes).map(([name, value]) => [name, value === 0 || value === 1 ? value === 1 : value]),
  );
}

export const vt100Opener: Driver = {
  name: "vt100",
  *open(_, line, options = {}): Call<number> {
    const info = yield* control(line as number, SERINFO);
    if (info === SYSERR || !info.baud) return yield* invalid(`device ${show(line)} is not a serial line`);
    const { cols = VT_SIZE.cols, rows = VT_SIZE.rows, answerback = "", ...given }: F.VtOptions = Object(options);
    if (!isWhole(cols, 1, MAX_SIZE.cols) || !isWhole(rows, 1, MAX_SIZE.rows))
      return yield* invalid(`an image cannot be ${show(cols)}x${show(rows)}`);
    const modes = { ...DEFAULT_MODES };
    if ((yield* change(modes, withBooleans(given))) === SYSERR) return SYSERR;
    if (!isAnswerback(answerback))
      return yield* invalid(`an answerback is up to 20 ASCII characters, not ${show(answerback)}`);
    const vt = Object.assign(new Emulator({ cols, rows }, modes), { answerback, line: info });
    return yield* install(vt100Driver, {
      line: line as number,
      vt,
      background: 0,
      version: 0,
      changed: 0,
      isClosed: false,
    });
  },
};

const vt100Driver: Driver<Terminal> = {
  name: "vt100",
  *init({ name, state: terminal }): Call<Status> {
    terminal.changed = yield* screate(0, `${name}.changed`);
    if (terminal.changed === SYSERR) return SYSERR;
    terminal.background = yield* background(processInput, terminal);
    if (terminal.background !== SYSERR) return OK;
    yield* sdelete(terminal.changed);
    return SYSERR;
  },
  *close({ dev, state: terminal }): Call<Status> {
    terminal.isClosed = true;
    yield* close(terminal.background);
    yield* uninstall(dev);
    return yield* sdelete(terminal.changed);
  },
  putc: ({ state }, ch) => press(state, String.fromCodePoint(ch)),
  control: ({ state }, func, ...args) => vtcntl(state, func, args),
  inspect: ({ state: { vt } }) => [{ kind: "values", values: { ...vt.cursor, ...vt.status } }, ...vt.parser.inspect()],
};

/** The background routine. It takes only what has come, and sends only what there is room for: it must not wait. */
function* processInput(terminal: Terminal): Call {
  const { line, vt } = terminal;
  const text = yield* read(line, 0);
  if (text === SYSERR) return;
  if (text) {
    vt.write(Uint8Array.from(text, (char) => char.charCodeAt(0)));
    terminal.version++;
    yield* sreset(terminal.changed, 0);
  }
  if (!vt.replies) return;
  const ps = yield* disable();
  const info = yield* control(line, SERINFO);
  const room = info === SYSERR ? 0 : info.size - info.unsent;
  for (const char of vt.replies.slice(0, room)) if ((yield* putc(line, char)) === OK) vt.replies = vt.replies.slice(1);
  yield* restore(ps);
}

function* press({ line, vt: { image, isVt52 } }: Terminal, key: unknown): Call<Status> {
  const code = typeof key === "string" ? codeOfKey(key, image.modes, isVt52) : undefined;
  if (code === undefined) return yield* invalid(`a VT100 has no key ${show(key)}`);
  return image.modes.kblock ? yield* fail("the keyboard is locked") : yield* write(line, code);
}

function* vtcntl(terminal: Terminal, func: number, [first, second, third]: unknown[]): Call<unknown> {
  const { vt } = terminal;
  const { image } = vt;
  switch (func) {
    case F.VTREAD: {
      const count = third ?? image.cols;
      if (isWhole(first, 1, image.rows) && isWhole(second, 1, image.cols) && isWhole(count))
        return image.text(first - 1, second - 1, count);
      return yield* invalid(
        `cannot read ${show(count)} at row ${show(first)}, column ${show(second)} of ${image.rows} by ${image.cols}`,
      );
    }
    case F.VTSIZE:
      return { cols: image.cols, rows: image.rows };
    case F.VTCURSOR:
      return vt.cursor;
    case F.VTSTATUS: {
      const status = { ...vt.status };
      return (yield* change(vt.status, first)) === SYSERR ? SYSERR : status;
    }
    case F.VTMODES:
      if ((yield* change(image.modes, withBooleans(first))) === SYSERR) return SYSERR;
      if (Object(first).origin !== undefined) image.moveTo(image.home, 0);
      return { ...image.modes };
    case F.VTKEY:
      return yield* press(terminal, first);
    case F.VTPAINT:
      return yield* paint(vt, first, (second ?? { col: 0, row: 0, followsCursor: true }) as F.VtView);
    case F.VTWAIT:
      if ((first ?? terminal.version) === terminal.version) yield* wait(terminal.changed);
      return terminal.isClosed ? yield* fail("the VT100 was closed") : terminal.version;
    default:
      return yield* invalid(`a VT100 has no control function ${show(func)}`);
  }
}

// The application of the article's Listing Fourteen: a background driver keeps the VT100 image, and
// the program only copies the corner of it to three touch areas. A touch goes back to the host.

import {
  type Call,
  CONSOLE,
  control,
  create,
  fprintf,
  getc,
  LINKS,
  open,
  printf,
  read,
  readKey,
  reason,
  resume,
  SERIAL,
  SERPEER,
  SYSERR,
  sleep,
  TCFOCUS,
  TCINFO,
  TCMODEK,
  TCNOECHO,
  TCPLACE,
  TCTITLE,
  VT100,
  VTPAINT,
  VTREAD,
  VTSTATUS,
  VTWAIT,
  write,
} from "xinuwin";
import { borderOf, HANDHELD } from "../layout.ts";

const PARTS = ["bolts", "nuts", "washers"];

/** The far end of the line: a stock program that knows only that it has a VT100. */
function* host(line: number): Call {
  const stock = PARTS.map(() => 0);
  const rule = (left: string, right: string): string => `\x1b(0${left}${"q".repeat(44)}${right}\x1b(B`;
  const side = "\x1b(0x\x1b(B";
  const notes = [
    "A host sends this at 9600 baud, and the",
    "clock interrupt turns it into the image.",
    "Click a row of the Links, or type 1, 2, 3.",
  ];
  yield* fprintf(line, "\x1b[2J\x1b[5;2H%s", rule("l", "k"));
  for (const note of notes) yield* fprintf(line, "\r\n %s %-42s %s", side, note, side);
  yield* fprintf(line, "\r\n %s", rule("m", "j"));
  for (let seconds = 0; ; seconds += 0.25) {
    for (const key of String(yield* read(line, 0)))
      if (/[1-3]/.test(key)) stock[Number(key) - 1] = (stock[Number(key) - 1] ?? 0) + 1;
    for (const [index, part] of PARTS.entries()) {
      yield* fprintf(
        line,
        "\x1b[%d;1H%d \x1b[1;3%dm%-10s\x1b[m%7d   is past the Links' edge",
        index + 1,
        index + 1,
        index + 2,
        part,
        stock[index],
      );
    }
    yield* fprintf(line, "\x1b[11;3H\x1b[7m up %d s \x1b[m", seconds);
    yield* sleep(0.25);
  }
}

export function* links(): Call {
  const info = yield* control(CONSOLE, TCINFO);
  if (info === SYSERR) return;
  const { frame } = info;
  const cols = Math.max(3, frame.cols - HANDHELD.cols);
  const win = yield* open(CONSOLE, borderOf({ col: frame.col + cols, row: frame.row, ...HANDHELD }), "blk/grn");
  const handheld = win === SYSERR ? SYSERR : yield* open(LINKS, win);
  if (handheld === SYSERR) return void (yield* printf("There is no room for the handheld: %s.\n", yield* reason()));
  yield* control(win, TCTITLE, "Links");
  yield* control(CONSOLE, TCPLACE, borderOf({ ...frame, cols }));
  yield* control(CONSOLE, TCTITLE, "VT100 image");
  yield* control(CONSOLE, TCMODEK);
  yield* control(CONSOLE, TCNOECHO);
  yield* control(CONSOLE, TCFOCUS);

  const line = yield* open(SERIAL, "98N1", 1);
  const vt = yield* open(VT100, line);
  yield* resume(yield* create(host, 20, "host", yield* control(line, SERPEER)));
  function* touches(): Call {
    for (let ch = yield* getc(handheld); ch !== SYSERR; ch = yield* getc(handheld))
      yield* write(vt, String.fromCodePoint(ch));
  }
  function* keys(): Call {
    for (let key = yield* readKey(); key !== undefined; key = yield* readKey())
      if (key.length === 1) yield* write(vt, key);
  }
  yield* resume(yield* create(touches));
  yield* resume(yield* create(keys));

  for (const area of ["D1 A18;", "D2 B18;", "D3 C18;", "D= L18;"]) yield* write(handheld, area);
  for (let version = 0; version !== SYSERR; version = yield* control(vt, VTWAIT, version)) {
    for (const row of [1, 2, 3]) yield* write(handheld, `P${row}${yield* control(vt, VTREAD, row, 1, 20)}`);
    const status = yield* control(vt, VTSTATUS);
    if (status !== SYSERR) yield* write(handheld, `P=${status.chars} received`);
    yield* control(vt, VTPAINT, CONSOLE, { col: 0, row: 0, followsCursor: false });
  }
}

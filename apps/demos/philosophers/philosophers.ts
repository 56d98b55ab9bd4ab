// The dining philosophers. A key changes the order in which they take their forks.

import {
  type Call,
  CONSOLE,
  control,
  create,
  readKey,
  resume,
  SYSERR,
  sleept,
  TCCLEAR,
  TCCOLOR,
  TCDRAW,
  TCINFO,
  TCMODEK,
  TCNOECHO,
  TCSHOWCURSOR,
  TCTITLE,
} from "xinuwin";
import { picture } from "./picture.ts";
import { Table } from "./table.ts";

const TICKS_PER_FRAME = 10;
/** Above the philosophers, so that none of them moves while the table is drawn or cleared. */
const WAITER_PRIORITY = 21;

export function* philosophers(): Call {
  yield* control(CONSOLE, TCTITLE, "dining philosophers");
  yield* control(CONSOLE, TCCOLOR, "+wht/blk");
  yield* control(CONSOLE, TCSHOWCURSOR, false);
  yield* control(CONSOLE, TCMODEK);
  yield* control(CONSOLE, TCNOECHO);
  const table = new Table();
  yield* table.lay();
  yield* resume(yield* create(paint, WAITER_PRIORITY, "painter", table));
  yield* resume(yield* create(listen, WAITER_PRIORITY, "keys", table));
}

function* listen(table: Table): Call {
  for (let key = yield* readKey(); key !== undefined; key = yield* readKey()) {
    if (key.toLowerCase() === "d") yield* table.switchOrder();
  }
}

function* paint(table: Table): Call {
  for (let shown = ""; ; yield* sleept(TICKS_PER_FRAME)) {
    const info = yield* control(CONSOLE, TCINFO);
    if (info === SYSERR) return;
    const labels = picture(table, info, info.hasFocus ? "d" : `F${info.dev}, then d`);
    const wanted = JSON.stringify(labels);
    if (wanted === shown) continue;
    shown = wanted;
    yield* control(CONSOLE, TCCLEAR);
    for (const { col, row, text, colours } of labels) yield* control(CONSOLE, TCDRAW, col, row, text, colours);
  }
}

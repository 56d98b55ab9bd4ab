// The life of a window: free, allocated, in limbo, and free again.

import {
  type Call,
  CONSOLE,
  create,
  type Device,
  fail,
  invalid,
  kill,
  OK,
  ready,
  type Status,
  SYSERR,
  screate,
  sdelete,
} from "../../kernel/calls.ts";
import { WHITE_ON_BLACK } from "../../windows/attributes.ts";
import { Window } from "../../windows/window.ts";
import { KEYBOARD_PRIORITY, ttyiproc } from "./keyboard.ts";
import { lwattr } from "./lwattr.ts";
import { failBorder, lwbord } from "./lwbord.ts";
import { lwoproc, SERVER_PRIORITY } from "./lwoproc.ts";
import { notOpen, OUTPUT_SIZE, type Tty, WINDOW_SLOTS } from "./tty.ts";

/** Runs at boot for each tty. A window's slot stays free; the console opens at once, for good. */
export function lwinit(device: Device<Tty>): Call<Status> | Status {
  const tty = device.state;
  tty.device = device;
  tty.desk.ttys[device.minor] = tty;
  return device.dev === CONSOLE ? ttyinit(tty) : OK;
}

function* ttyinit(tty: Tty): Call<Status> {
  const { desk } = tty;
  desk.keyboardServer = yield* create(ttyiproc, KEYBOARD_PRIORITY, "keyboard", desk);
  yield* ready(desk.keyboardServer);
  return yield* allocate(tty, desk.screen.console);
}

/** Opening the console makes a window in the lowest free slot, and returns the window's device. */
export function* ttyopen({ desk, device }: Tty, border: unknown, attributes: unknown): Call<number> {
  if (device.dev !== CONSOLE) return yield* invalid("a window is made by opening CONSOLE");
  if (border === undefined || border === null || border === "") return CONSOLE;
  const place = lwbord(border, desk.screen);
  if (typeof place === "string") return yield* failBorder(border, place);
  const attr = lwattr(attributes, WHITE_ON_BLACK);
  if (typeof attr === "string") return yield* invalid(attr);
  const tty = desk.ttys.find((slot) => slot.wstate === "free");
  if (!tty) return yield* fail(`all ${WINDOW_SLOTS} windows are in use`);

  const window = new Window(tty.device.dev, place.frame, place.hasBorder, attr);
  if ((yield* allocate(tty, window)) === SYSERR) return SYSERR;
  desk.screen.raise(window);
  return window.id;
}

/** Nothing here reschedules, so nobody can see the window half made or take its slot. */
function* allocate(tty: Tty, window: Window): Call<Status> {
  const { name, minor } = tty.device;
  tty.server = yield* create(lwoproc, SERVER_PRIORITY, `lwoproc${minor}`, tty);
  tty.isem = yield* screate(0, `${name}.isem`);
  tty.osem = yield* screate(OUTPUT_SIZE, `${name}.osem`);
  tty.drained = yield* screate(0, `${name}.drained`);
  tty.resized = yield* screate(0, `${name}.resized`);
  if (tty.server === SYSERR || tty.resized === SYSERR) {
    yield* release(tty);
    return yield* fail("there is no process or semaphore left for a window");
  }
  tty.reset(window);
  tty.wstate = "allocated";
  tty.seq++;
  yield* ready(tty.server);
  return OK;
}

/** Deleting a semaphore reschedules, so others run while the window is half closed: hence limbo. */
export function* lwclose(tty: Tty): Call<Status> {
  if (tty.device.dev === CONSOLE) return yield* invalid("the console cannot be closed");
  if (!tty.isOpen) return yield* notOpen(tty);
  tty.wstate = "limbo";
  tty.seq++;
  tty.desk.screen.remove(tty.window);
  let isReleased = false;
  try {
    yield* release(tty);
    isReleased = true;
  } finally {
    // One of those others may kill this process. The slot must not stay in limbo for ever.
    if (!isReleased) yield* release(tty);
    tty.wstate = "free";
  }
  return OK;
}

function* release(tty: Tty): Call {
  yield* kill(tty.server);
  if (tty.paste) yield* kill(tty.paste.feeder);
  for (const sem of [tty.isem, tty.osem, tty.drained, tty.resized]) yield* sdelete(sem);
}

// The tty driver's row of the device switch table.

import { type Call, type Driver, install, Ring, type View } from "../../kernel/calls.ts";
import type { Screen } from "../../windows/screen.ts";
import { lwgetc, lwread } from "./input.ts";
import { ttyiin } from "./keyboard.ts";
import { lwcntl } from "./lwcntl.ts";
import { lwclose, lwinit, ttyopen } from "./open.ts";
import { lwputc, lwwrite } from "./output.ts";
import { type ConsoleEvent, type Desk, Tty, WINDOW_SLOTS } from "./tty.ts";

/** How many keys can wait for the keyboard server. */
const TYPE_AHEAD = 256;

export const ttyDriver: Driver<Tty> = {
  name: "tty",
  init: lwinit,
  open: ({ state }, border, attributes) => ttyopen(state, border, attributes),
  close: ({ state }) => lwclose(state),
  read: ({ state }, count) => lwread(state, count),
  write: ({ state }, data) => lwwrite(state, data),
  getc: ({ state }) => lwgetc(state),
  putc: ({ state }, ch) => lwputc(state, ch),
  control: ({ state }, func, ...args) => lwcntl(state, func, args),
  input: ({ state }, event) => ttyiin(state.desk, event as ConsoleEvent),
  inspect: ({ state }) => inspect(state),
};

function inspect(tty: Tty): View[] {
  const { wstate, seq, mode, isHeld, odsend } = tty;
  if (!tty.isOpen) return [{ kind: "values", values: { state: wstate, seq } }];
  return [
    { kind: "values", values: { state: wstate, seq, mode, held: isHeld, odsend } },
    { kind: "ring", name: "input", ring: tty.input },
    { kind: "semaphore", sem: tty.isem },
    { kind: "ring", name: "output", ring: tty.output },
    { kind: "semaphore", sem: tty.osem },
    { kind: "ring", name: "echo", ring: tty.echo },
  ];
}

export function makeDesk(screen: Screen): Desk {
  return { screen, ttys: [], events: new Ring(TYPE_AHEAD), keyboardServer: 0 };
}

/** Makes devices 0 to 9. They must be the first in the table. */
export function* installTtys(desk: Desk): Call {
  for (let minor = 0; minor <= WINDOW_SLOTS; minor++) yield* install(ttyDriver, new Tty(desk));
}

// The windows' part of a state hash. No kernel call gives back a window's cells, so they are never in it.
// The cursor and the queued text are in it only for a program that asks for them.

import { TCNEXTC } from "../../../devices/tty/functions.ts";
import type { Desk, Tty } from "../../../devices/tty/tty.ts";
import type { Rect } from "../../../windows/window.ts";
import { type DriverModel, itemsOf, nothing, oldestOf } from "./model.ts";

/** All ten ttys share a desk, so the state of each is that of all. */
export const TTY: DriverModel<Tty> = {
  state: ({ desk }, seesScreen) => deskState(desk, seesScreen),
  // Each entry also copies `seq`. That shows in its calls, because each open makes new semaphores.
  copies: {
    write: nothing,
    putc: nothing,
    read: (tty) => (tty.isOpen ? itemsOf(tty.input) : []),
    getc: (tty) => (tty.isOpen ? oldestOf(tty.input) : []),
    control: (tty, [func]) => (tty.isOpen && func === TCNEXTC ? oldestOf(tty.input) : []),
    input: nothing,
  },
};

function deskState({ screen, ttys, events, keyboardServer, grip }: Desk, seesScreen: boolean): unknown[] {
  const { cols, rows, visible, consoleIsPlaced, focus, windows } = screen;
  const values: unknown[] = [cols, rows, visible.cols, visible.rows, consoleIsPlaced, focus.id, windows.length];
  for (const { id } of windows) values.push(id);
  values.push(keyboardServer, ...itemsOf(events), grip && [grip.tty.device.dev, grip.seq, grip.part, grip.from]);
  for (const tty of ttys) {
    // A slot that has never been opened has no other state.
    if (tty.seq === 0) continue;
    addBehaviour(values, tty);
    if (seesScreen) addAppearance(values, tty);
  }
  return values;
}

/** All that decides what a call returns, and how long it waits. Only TCINFO shows more. */
function addBehaviour(values: unknown[], tty: Tty): void {
  const { device, window, settings, line } = tty;
  values.push(device.dev, device.job?.id, tty.wstate, tty.seq, tty.server, ...Object.values(settings));
  values.push(tty.isem, tty.mode, tty.wantsClicks, tty.paste, ...itemsOf(tty.input), line.length, ...line);
  values.push(tty.osem, tty.output.length, tty.odsend, tty.isHeld, tty.echoes, tty.echo.length);
  values.push(tty.drained, tty.resized, tty.resizes, window.hasBorder, window.surface.cols, window.surface.rows);
  values.push(...rectOf(window.frame), ...rectOf(window.unzoomed));
}

/** What TCINFO shows of the screen, and all that may yet move the cursor. */
function addAppearance(values: unknown[], { window, output, echo, drawn }: Tty): void {
  const { blank, linesAbove, scrolled, cursor } = window.surface;
  values.push(window.title, blank, linesAbove, cursor.col, cursor.row, ...itemsOf(output), ...itemsOf(echo));
  values.push(drawn.length);
  for (const { from, to } of drawn) values.push(from.col, from.row - scrolled, to.col, to.row - scrolled);
}

function rectOf(rect: Rect | undefined): unknown[] {
  return rect ? [rect.col, rect.row, rect.cols, rect.rows] : [undefined];
}

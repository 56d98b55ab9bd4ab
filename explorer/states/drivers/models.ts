// Finds the model of a device or a server. There is none for the VT100, the Links, CP/M or `background`.

import { type Bbl, bblDriver, bblOpener, redraw } from "../../../devices/bbl/driver.ts";
import { comDriver } from "../../../devices/com/driver.ts";
import { type Disk, diskDriver } from "../../../devices/disk/driver.ts";
import { serialOpener, uartDriver } from "../../../devices/serial/driver.ts";
import { ttyDriver } from "../../../devices/tty/driver.ts";
import { ttyiproc } from "../../../devices/tty/keyboard.ts";
import { lwoproc } from "../../../devices/tty/lwoproc.ts";
import type { Desk, Tty } from "../../../devices/tty/tty.ts";
import { platter } from "../../../hardware/ata/platter.ts";
import { Plugged } from "../../../hardware/socket.ts";
import { farEnd } from "../../../hardware/uart/far.ts";
import { CONSOLE } from "../../../kernel/constants.ts";
import type { Device, DeviceTable } from "../../../kernel/devtab.ts";
import type { Process } from "../../../kernel/process.ts";
import { BBL } from "./bbl.ts";
import { type Copies, type DriverModel, nothing } from "./model.ts";
import { COM, FAR_END, SERIAL } from "./serial.ts";
import { TTY } from "./tty.ts";

const STATELESS: DriverModel<unknown> = { state: nothing };

/** A request is hashed as an object, because the process that waits for it has it too. */
const DISK: DriverModel<Disk> = {
  state: ({ port, irq, order, blocks, queue, news, retries, lostWrite }) => [
    ...[port, irq, order, blocks, news, retries, lostWrite, queue.length],
    ...queue,
  ],
  copies: { control: nothing, close: nothing, irq: nothing },
};

const MODELS = new Map<unknown, DriverModel<never>>([
  [ttyDriver, TTY],
  [bblOpener, STATELESS],
  [bblDriver, BBL],
  [serialOpener, STATELESS],
  [uartDriver, SERIAL],
  [comDriver, COM],
  [diskDriver, DISK],
  // The other sides of chips. A chip may have none. Only the far end ever waits.
  [undefined, STATELESS],
  [platter, STATELESS],
  [farEnd, FAR_END],
]);

export function modelOf({ driver, state }: Device): DriverModel<unknown> | undefined {
  return MODELS.get(state instanceof Plugged ? state.chip.otherSide : driver) as DriverModel<unknown> | undefined;
}

/** If the process is one of our servers: its device, and what it copies, as for an entry. */
export function serverOf({ body, args: [arg] }: Process): { device: Device; copies?: Copies<unknown> } | undefined {
  if (body === lwoproc) return { device: (arg as Tty).device, copies: nothing };
  if (body === ttyiproc) return { device: ((arg as Desk).ttys[CONSOLE] as Tty).device };
  return body === redraw ? { device: arg as Device, copies: nothing } : undefined;
}

/** Whether the process is a server of ours that has not begun, and will find nothing to do. */
export function isNewServer({ body, args: [arg], frames }: Process, devtab: DeviceTable): boolean {
  if (frames[0]?.iterator) return false;
  if (body === lwoproc) return (arg as Tty).output.length + (arg as Tty).echo.length === 0;
  if (body !== redraw) return false;
  // BBL may be stacked on a driver of the program's, or on a window that has changed.
  const { window } = (arg as Device<Bbl>).state;
  const below = devtab.get(window.dev);
  const tty = below?.driver === ttyDriver ? (below.state as Tty) : undefined;
  return tty?.seq === window.seq && tty.resizes === window.resizes;
}

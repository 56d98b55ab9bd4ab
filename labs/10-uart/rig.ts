// The UARTs on which the checks try a driver.

import { type Call, control, inb, outb, plug, read, UART, UARTDRAIN, UARTINFO, type UartInfo, write } from "xinuwin";
import type { Stopwatch } from "../bench.ts";
import { expect } from "../expect.ts";
import type * as Solution from "./starter.ts";

export const COM1 = { port: 0x3f8, irq: 4 };
/** This one comes through the slave controller. */
export const COM2 = { port: 0x2f8, irq: 11 };
/** The lines at the edges of each controller, with the slave's first. */
export const EDGES = [15, 8, 7, 3].map((irq, nth) => ({ port: 0x200 + 8 * nth, irq }));

/** In cycles: a byte on the wire; and time enough for the FIFO's timeout and the handler. */
export const BYTE = 87;
export const SETTLED = 12 * BYTE;

const [THR, DIVISOR_HIGH, LCR, MCR] = [0, 1, 3, 4];
const DLAB = 0x80;
const [DTR, RTS] = [0x01, 0x02];

export interface Line {
  dev: number;
  far: number;
  port: number;
}

export function* openLine({ openUart }: typeof Solution, com = COM1, chip = UART): Call<Line> {
  const { port, irq } = com;
  const far = yield* plug(chip, { port, irq, far: { baud: 115_200 } });
  // The chip is left at a low speed, so both bytes of the divisor matter.
  yield* outb(port + LCR, DLAB);
  yield* outb(port + DIVISOR_HIGH, 1);
  yield* outb(port + LCR, 0);
  return { far, port, dev: yield* openUart(port, irq) };
}

/** A UART that finishes no byte while the `jam` is on. It counts those that it is `given`. */
export function jammedBy(jam: { isOn: boolean; given: number }): typeof UART {
  return {
    ...UART,
    write(socket, offset, value) {
      if (offset === THR && !(UART.read(socket, LCR) & DLAB)) jam.given++;
      UART.write(socket, offset, value);
    },
    timer: (socket, name) => (name === "sent" && jam.isOn ? socket.after(BYTE, name) : UART.timer?.(socket, name)),
  };
}

/** The line works both ways only if the handler has left it low. */
export function* expectAlive({ dev, far }: Line): Call {
  yield* write(dev, "yz");
  expect("the next bytes out", yield* read(far, 2), "yz");
  yield* write(far, "b");
  expect("the next byte in", yield* read(dev, 1), "b");
}

export function* infoOf({ far }: Line): Call<UartInfo> {
  return (yield* control(far, UARTINFO)) as UartInfo;
}

/** Sends bytes from the far end, and waits until the handler must have taken them. */
export function* deliver(watch: Stopwatch, { far }: Line, bytes: string | Uint8Array): Call {
  yield* write(far, bytes);
  yield* control(far, UARTDRAIN);
  yield* watch.pause(SETTLED);
}

/** Those of DTR and RTS that are set, in words. */
export function* signalsOf({ port }: Line): Call<string> {
  const mcr = yield* inb(port + MCR);
  return [mcr & DTR && "DTR", mcr & RTS && "RTS"].filter(Boolean).join(" and ");
}

/** Sends as a far end that looks at RTS only before each 16 bytes. */
export function* sendObeyingRts(watch: Stopwatch, line: Line, bytes: Uint8Array): Call {
  for (let sent = 0; sent < bytes.length; sent += 16) {
    while (!((yield* inb(line.port + MCR)) & RTS)) yield* watch.pause(4 * BYTE);
    yield* write(line.far, bytes.subarray(sent, sent + 16));
    yield* control(line.far, UARTDRAIN);
  }
}

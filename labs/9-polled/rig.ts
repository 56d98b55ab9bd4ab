// The UARTs on which the checks try a driver.

import { type Call, control, plug, UART, UARTINFO, type UartInfo, type UartOptions } from "xinuwin";
import type * as Solution from "./starter.ts";

export const [COM1, COM2, COM3] = [0x3f8, 0x2f8, 0x3e8];
export const [IER, LCR] = [1, 3];
const ALL_SENT = 0x40;
const LINES = { [COM1]: 4, [COM2]: 3, [COM3]: 5 } as Record<number, number>;

/** It tells of a change of speed that would garble a byte. */
const WATCHED: typeof UART = {
  ...UART,
  write(socket, offset, value) {
    const before = UART.registers?.(socket) ?? {};
    UART.write(socket, offset, value);
    if (UART.registers?.(socket).divisor !== before.divisor && !((before.LSR ?? 0) & ALL_SENT))
      socket.mistake("the speed was changed while a byte was still being sent");
  },
};

export interface Line {
  dev: number;
  far: number;
}

export function plugUart(port: number, far?: UartOptions["far"]): Call<number> {
  return plug(WATCHED, { port, irq: LINES[port], far });
}

export function* openLine({ openPolled }: typeof Solution, port = COM1, baud = 115_200): Call<Line> {
  const far = yield* plugUart(port);
  return { far, dev: yield* openPolled(port, baud) };
}

/** Such as "9600 8N1". */
export function* settingsAt(far: number): Call<string> {
  const { baud, dataBits, parity, stopBits } = (yield* control(far, UARTINFO)) as UartInfo;
  return `${baud} ${dataBits}${parity.charAt(0).toUpperCase()}${stopBits}`;
}

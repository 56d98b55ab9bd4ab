// What can keep a cause in the UART from reaching its line.

import type { Link, Socket, Wanted } from "../chip.ts";
import { BITS, IER, Ier, LCR, Lcr, MCR, Mcr } from "./registers.ts";
import { causeOf, type Uart } from "./state.ts";

export function linksOf({ state: uart, ports }: Socket<Uart>, wanted: Wanted): Link[] {
  const hasDlab = Boolean(uart.lcr & Lcr.DLAB);
  const hasOut2 = Boolean(uart.mcr & Mcr.OUT2);
  const disabled = disabledCause(uart, wanted);
  const aside =
    uart.ier === 0 && uart.divisor > 0xff ? "; while DLAB is set, a write to that port goes to the divisor" : "";
  return [
    { name: "cause", state: BITS.IIR(causeOf(uart)) },
    {
      name: "DLAB",
      state: hasDlab ? "set" : "clear",
      fault: hasDlab
        ? "DLAB was left set, so the first two ports are still the divisor: clear bit 0x80 of LCR"
        : undefined,
      port: ports[LCR],
      stopsPolling: true,
    },
    ...(uart.mcr & Mcr.LOOPBACK ? [loopback(uart, ports[MCR])] : []),
    { name: "IER", state: uart.ier ? "on" : "off", fault: disabled && disabled + aside, port: ports[IER] },
    {
      name: "OUT2",
      state: hasOut2 ? "set" : "clear",
      fault: hasOut2 ? undefined : "OUT2 is clear, and on a PC the line passes through it: set bit 0x08 of MCR",
      port: ports[MCR],
    },
  ];
}

/** A driver may well talk to itself, so this is a fault only if the cable is in use. */
function loopback({ far }: Uart, port: number | undefined): Link {
  const isInUse = far.wasIgnored || far.waiting > 0;
  const fault = isInUse ? "loopback was left on, which cuts the cable off: clear bit 0x10 of MCR" : undefined;
  return { name: "loopback", state: "on", fault, port, stopsPolling: true };
}

/** A driver with nothing to send is right to turn that cause off, so it is named only if output is awaited. */
function disabledCause({ ier, rx, tx }: Uart, wanted: Wanted): string | undefined {
  if (!(ier & Ier.EMPTY) && wanted === "output" && tx.length === 0)
    return "the transmitter is empty, but that cause is not enabled: set bit 0x02 of IER";
  if (!(ier & Ier.DATA) && wanted !== "output" && (rx.length > 0 || wanted === "input"))
    return "the cause for a byte that has come is not enabled: set bit 0x01 of IER";
  return ier === 0
    ? "the cause is not enabled, because IER is 0x00: set 0x01 for data, and 0x02 for an empty transmitter"
    : undefined;
}

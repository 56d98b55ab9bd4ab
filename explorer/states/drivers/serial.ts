// The serial lines' part of a state hash: `SERIAL`, the COM port, and the far end of a UART's cable.

import type { Com } from "../../../devices/com/driver.ts";
import type { Uart } from "../../../devices/serial/driver.ts";
import type { Plugged } from "../../../hardware/socket.ts";
import type { Uart as UartChip } from "../../../hardware/uart/state.ts";
import { type DriverModel, itemsOf, nothing, oldestOf } from "./model.ts";

export const SERIAL: DriverModel<Uart> = {
  state: ({ chip, options, rx, tx, isem, osem, isSending, isStopped, isStopping, isClosed, overruns }) => [
    ...[...Object.values(options), ...Object.values(chip.settings), ...itemsOf(rx), ...itemsOf(tx)],
    ...[isem, osem, isSending, isStopped, isStopping, isClosed, overruns],
    ...[chip.dev, chip.peer, chip.holding, chip.credit, chip.isTicking],
  ],
  copies: { read: ({ rx }) => oldestOf(rx), getc: ({ rx }) => oldestOf(rx), write: nothing, putc: nothing },
};

/** What `transmit` remembers while it fills the FIFO. */
const toTransmit = ({ tx, isSending }: Com): unknown[] => [tx.length, isSending];

export const COM: DriverModel<Com> = {
  state: ({ port, irq, trigger, line, rx, tx, isem, osem, drained, isSending, isClosed, overruns }) => [
    ...[port, irq, trigger, ...Object.values(line), ...itemsOf(rx), ...itemsOf(tx)],
    ...[isem, osem, drained, isSending, isClosed, overruns],
  ],
  copies: { read: nothing, getc: nothing, control: nothing, write: toTransmit, putc: toTransmit, irq: toTransmit },
};

/** The bus hashes a chip. This state is for a process that is still in the far end when the chip has been taken out. */
export const FAR_END: DriverModel<Plugged<UartChip>> = {
  state: ({ state: { far } }) => [far.news, far.unsent.length, ...itemsOf(far.received)],
  copies: { read: nothing, getc: nothing, write: nothing, putc: nothing, control: nothing, input: nothing },
};

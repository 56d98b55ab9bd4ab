export { type BootOptions, boot } from "./boot.ts";
export type { Font } from "./devices/bbl/font.ts";
export * from "./devices/bbl/functions.ts";
export type { BblTables } from "./devices/bbl/tables.ts";
export { type ComOptions, openCom } from "./devices/com/open.ts";
export * from "./devices/cpm/functions.ts";
export { openDisk } from "./devices/disk/driver.ts";
export * from "./devices/disk/functions.ts";
export * from "./devices/numbers.ts";
export * from "./devices/serial/functions.ts";
export * from "./devices/tty/functions.ts";
export { readKey } from "./devices/tty/readkey.ts";
export { background } from "./devices/vt100/background.ts";
export * from "./devices/vt100/functions.ts";
export type { MachineFault } from "./diagnosis/faults.ts";
export { invariant } from "./diagnosis/invariants.ts";
export { eventually } from "./diagnosis/obligations.ts";
export {
  type DeviceInfo,
  devtab,
  type JobInfo,
  jobtab,
  type ProcessInfo,
  proctab,
  type SemaphoreInfo,
  semtab,
} from "./diagnosis/tables.ts";
export type { TraceEvent } from "./diagnosis/trace.ts";
export { type Check, type ExploreOptions, type ExploreResult, explore, type Lab } from "./explorer/explore.ts";
export { ATA, type AtaOptions } from "./hardware/ata/chip.ts";
export { ATAFAIL, ATAINFO, type AtaInfo } from "./hardware/ata/platter.ts";
export type { Chip, Link, Socket, Wanted, Wiring } from "./hardware/chip.ts";
export * from "./hardware/ports.ts";
export { UART, type UartOptions } from "./hardware/uart/chip.ts";
export { UARTBREAK, UARTDRAIN, UARTINFO, type UartInfo } from "./hardware/uart/far.ts";
export * from "./kernel/calls.ts";
export type { Machine } from "./machine.ts";
export { textWidth, wrapText } from "./windows/characters.ts";

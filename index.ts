export { type BootOptions, boot } from "./boot.ts";
export type { Font } from "./devices/bbl/font.ts";
export * from "./devices/bbl/functions.ts";
export * from "./devices/tty/functions.ts";
export * from "./kernel/calls.ts";
export type { MachineFault } from "./kernel/faults.ts";
export type { TraceEvent } from "./kernel/trace.ts";
export type { Machine } from "./machine.ts";

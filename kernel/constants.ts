export const OK = 1;
export const SYSERR = -1;
export type Status = typeof OK | typeof SYSERR;

/** Device 0. `printf` writes to it, and opening it makes a window. */
export const CONSOLE = 0;

export const TICKS_PER_SECOND = 100;
export const MAIN_PRIORITY = 20;
export const MAX_PRIORITY = 32_767;
export const MAX_CODE_POINT = 0x10ffff;

// Far above what a program needs, and low enough to stop a runaway loop before memory runs out.
export const MAX_PROCESSES = 100_000;
export const MAX_SEMAPHORES = 100_000;
export const MAX_DEVICES = 1_000;
export const MAX_DEVICE_DEPTH = 100;
/** The ids of semaphores start high, so that a pid or an OK is not mistaken for one. */
export const FIRST_SEMAPHORE = 1001;

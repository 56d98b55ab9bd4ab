// What a chip is. Ours are made of nothing but this, so a teacher can write another.

import type { Driver } from "../kernel/devtab.ts";

export interface Chip<State, Options = void> {
  name: string;
  /** Gives a new chip's ports, line and state; or in words, what is wrong with the options. */
  make(options: Options): Wiring<State> | string;
  /** `index` is the port's place in `ports`. */
  read(socket: Socket<State>, index: number): number;
  write(socket: Socket<State>, index: number, value: number): void;
  /** Is called when the time that was given to `after` has come. */
  timer?(socket: Socket<State>, name: string): void;
  /** Whether a process may be slow until that time, with no data lost by it. Without this, it may while the line is low. */
  mayHurry?(socket: Socket<State>, name: string): boolean;
  /** The entries of the device that `plug` returns. */
  otherSide?: Omit<Driver<Socket<State>>, "name" | "close">;

  // The rest is for the inspector and for reports, and must change nothing.

  registers?(socket: Socket<State>): Record<string, number>;
  /** The register that an access to this port would reach. */
  registerAt?(socket: Socket<State>, index: number, isWrite: boolean): string;
  /** For a register, the names of its bits from the lowest up, or a way to put its value in words. */
  bits?: Record<string, string[] | ((value: number) => string)>;
  /** All that must hold inside the chip for a cause to raise its line. */
  links?(socket: Socket<State>, wanted: Wanted): Link[];
}

export interface Wiring<State> {
  ports: number[];
  /** Those of them that take 16 bits at once. At any other, a word is two bytes at two ports. */
  wordPorts?: number[];
  line?: number;
  /** All that the chip remembers. It is kept here, as plain data, so that the explorer can see it. */
  state: State;
}

/** A chip's hold on the machine. */
export interface Socket<State> {
  readonly state: State;
  readonly ports: readonly number[];
  /** In cycles, which are microseconds. */
  readonly now: number;
  /** How many times `overrun` has been called. */
  readonly overruns: number;
  setLine(isHigh: boolean): void;
  /** Has `timer` called with this name after so many cycles, in place of any such call that is still to come. */
  after(cycles: number, name?: string): void;
  cancel(name?: string): void;
  /** DMA: a byte of memory that a driver has mapped with `mapdma`. */
  readMemory(address: number): number;
  writeMemory(address: number, byte: number): void;
  /** Names a mistake of the driver's, at the line of its access. The machine goes on. */
  mistake(text: string): void;
  /** Counts data that was lost because the driver came too late. */
  overrun(): void;
  /** Runs the `input` entry of the other side, as an interrupt. */
  notify(): void;
}

/** What a blocked process seems to be waiting for, as far as the call that it is in can tell. */
export type Wanted = "input" | "output" | undefined;

/** One step on the way from a cause to its handler. */
export interface Link {
  /** A word or two, such as `OUT2`. */
  name: string;
  /** How it stands now, in a word or two. */
  state: string;
  /** If no interrupt can get past it: why, and what to do. */
  fault?: string;
  /** The port whose last write is to blame. */
  port?: number;
  /** The line whose handler is to blame, if it is not the chip's own. */
  line?: number;
  /** The fault stops a driver that polls, too. */
  stopsPolling?: boolean;
}

/** What stands between the lines and the processor. It answers at its ports as any chip does. */
export interface Controller<State> extends Chip<State> {
  lines: number;
  /** Why no chip may use this line, if none may. */
  reserved(line: number): string | undefined;
  setLine(state: State, line: number, isHigh: boolean): void;
  isRequesting(state: State): boolean;
  /** The processor takes the request. Gives its line, unless it has gone meanwhile. */
  take(state: State): number | undefined;
  /** The chip on this line has been taken out. */
  release(state: State, line: number): void;
  path(state: State, line: number, isHigh: boolean): Link[];
}
